//! Reads one of a file's animations as a [`Clip`].

use std::{collections::HashMap, path::Path, sync::Arc};

use super::{
    accessor::Accessor,
    file::File,
    json,
    list::{Checked, within},
    nodes::{Tree, local_matrix, scale_rotation_translation},
};
use crate::{
    Result,
    import::warnings::quoted,
    limits,
    scene::animation::{
        clip::{Clip, FARTHEST, Node, Transform},
        curve::{Curve, Interpolation},
    },
};

/// What a scene may name in a glTF file.
pub struct Names {
    pub clips: Vec<Option<String>>,
    pub nodes: Vec<Option<String>>,
}

pub fn read_names(path: &Path) -> Result<Names> {
    let root = File::open(path)?.root;
    Ok(Names { nodes: root.node_names(), clips: root.clip_names })
}

/// The curves of one node.
#[derive(Clone, Default)]
struct Curves {
    scale: Option<Arc<Curve>>,
    rotation: Option<Arc<Curve>>,
    translation: Option<Arc<Curve>>,
    weights: Option<Arc<Curve>>,
}

/// Its `extents` are left empty, since they depend on the meshes.
pub fn read_clip(file: &File, tree: &Tree, index: usize) -> Checked<Clip> {
    let json = file.root.animations.get(index)?;
    let (curves, duration) = read_curves(file, json).map_err(within("animations", index))?;
    let mut nodes: Vec<Node> = Vec::new();
    for placed in &tree.placed {
        let Curves { scale, rotation, translation, weights } = curves.get(&placed.index).cloned().unwrap_or_default();
        let (local_at_rest, at_rest) = (local_matrix(placed.node), scale_rotation_translation(placed.node));
        let is_negative = |curve: &Arc<Curve>| (0..3).any(|axis| curve.values(axis).any(|value| value < 0.0));
        let mirrors = at_rest.0.min_element() < 0.0 || scale.as_ref().is_some_and(is_negative);
        let has_curves = scale.is_some() || rotation.is_some() || translation.is_some();
        let transform = Transform {
            scale: (at_rest.0, scale),
            rotation: (at_rest.1, rotation),
            translation: (at_rest.2, translation),
        };
        let parent = placed.parent.map(|parent| &nodes[parent]);
        nodes.push(Node {
            parent: placed.parent,
            local_at_rest,
            world_at_rest: placed.world,
            transform: has_curves.then(|| Box::new(transform)),
            weights,
            moves: has_curves || parent.is_some_and(|parent| parent.moves),
            may_mirror: mirrors || parent.is_some_and(|parent| parent.may_mirror),
        });
    }
    Ok(Clip { duration, nodes, node_names: file.root.node_names(), places: tree.places.clone(), ..Clip::default() })
}

/// Returns the curves of each node that has any, and the time of the last key.
fn read_curves(file: &File, json: &json::Animation) -> Checked<(HashMap<usize, Curves>, f32)> {
    let mut of_nodes = HashMap::<usize, Curves>::new();
    let (mut duration, mut numbers) = (0.0_f32, 0);
    let mut read_channel = |channel: &json::Channel| {
        // Without a node, an extension says what the channel changes.
        let Some(index) = channel.target.node else { return Ok(()) };
        let node = file.root.nodes.get(index)?;
        let own = of_nodes.entry(index).or_default();
        let (slot, width, accessor_width) = match channel.target.path.as_str() {
            "scale" => (&mut own.scale, 3, 3),
            "rotation" => (&mut own.rotation, 4, 4),
            "translation" => (&mut own.translation, 3, 3),
            "weights" => (&mut own.weights, target_count(file, node)?, 1),
            "pointer" => return Ok(()),
            other => return Err(format!("{} is not a property that can be animated", quoted(other))),
        };
        if width == 0 {
            return Ok(());
        }
        let missing = || format!("there is no samplers[{}]: the clip has {}", channel.sampler, json.samplers.len());
        let sampler = json.samplers.get(channel.sampler).ok_or_else(missing)?;
        let curve = read_curve(file, sampler, width, accessor_width).map_err(within("samplers", channel.sampler))?;
        numbers += curve.times.len() + curve.numbers.len();
        if numbers > limits::CLIP_NUMBERS {
            return Err(format!("it takes the clip past the limit of {} numbers", limits::CLIP_NUMBERS));
        }
        duration = duration.max(curve.times[curve.times.len() - 1]);
        *slot = Some(Arc::new(curve));
        Ok(())
    };
    for (number, channel) in json.channels.iter().enumerate() {
        read_channel(channel).map_err(within("channels", number))?;
    }
    Ok((of_nodes, duration))
}

fn target_count(file: &File, node: &json::Node) -> Checked<usize> {
    let Some(mesh) = node.mesh else { return Ok(0) };
    Ok(file.root.meshes.get(mesh)?.primitives.iter().map(|primitive| primitive.targets.len()).max().unwrap_or(0))
}

/// Each value has `width` numbers. Weights are stored one by one, and so have an `accessor_width` of 1.
fn read_curve(file: &File, sampler: &json::AnimationSampler, width: usize, accessor_width: usize) -> Checked<Curve> {
    let (interpolation, values_in_key) = match sampler.interpolation.as_deref().unwrap_or("LINEAR") {
        "STEP" => (Interpolation::Step, 1),
        "LINEAR" => (Interpolation::Linear, 1),
        "CUBICSPLINE" => (Interpolation::CubicSpline, 3),
        other => return Err(format!("{} is not a kind of interpolation", quoted(other))),
    };
    let (times, numbers) = (read_numbers(file, sampler.input, 1)?, read_numbers(file, sampler.output, accessor_width)?);
    if times.is_empty() || !times.is_sorted() {
        return Err("its times are missing, or are not in order".into());
    }
    let needed = times.len() * values_in_key * width;
    if numbers.len() != needed {
        return Err(format!("its {} times need {needed} numbers, but it has {}", times.len(), numbers.len()));
    }
    Ok(Curve { interpolation, times, numbers, width })
}

fn read_numbers(file: &File, index: usize, width: usize) -> Checked<Vec<f32>> {
    let accessor = Accessor::new(file, index, &[width])?;
    let elements = (0..accessor.count).map(|element| accessor.vector(element).to_array());
    let numbers = Vec::from_iter(elements.flat_map(|element| element.into_iter().take(width)));
    match numbers.iter().all(|number| f64::from(number.abs()) < FARTHEST) {
        true => Ok(numbers),
        false => Err(format!("accessors[{index}] has a number that is huge, or not finite")),
    }
}
