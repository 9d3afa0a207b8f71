//! Where a clip takes a model's parts. A camera frames all those places, and a light may follow their middle.

use glam::{DAffine3, DVec3, Vec3};
use rayon::prelude::*;

use super::list::Checked;
use crate::{
    import::Part,
    scene::{
        animation::clip::{Clip, FARTHEST},
        bounds::Aabb,
    },
};

const TIMES_PER_SECOND: f32 = 10.0;
const FEWEST_EVEN_TIMES: usize = 48;
const MOST_EVEN_TIMES: usize = 400;
/// A quick move may begin and end between two of the even times, so some of the keys are looked at too.
const MOST_KEY_TIMES: usize = 64;
/// Beyond this many, in all the poses together, only some vertices and some times are looked at.
const MOST_POINTS: usize = 4_000_000;

/// `origin` leads from the model's space to the file's coordinates.
pub fn extents(clip: &Clip, parts: &[Part], origin: DVec3) -> Checked<Vec<(f64, Aabb)>> {
    let moving = Vec::from_iter(parts.iter().filter(|part| part.is_animated()));
    if moving.is_empty() {
        return Ok(Vec::new());
    }
    let times = times(clip, clip.nodes.len() + moving.iter().map(|part| part.instances.len()).sum::<usize>());
    let vertex_count: usize = moving.iter().map(|part| part.mesh.vertices.len()).sum();
    let stride = (vertex_count * times.len()).div_ceil(MOST_POINTS);

    let mut extents = Vec::new();
    for time in times {
        let boxes: Option<Vec<Aabb>> =
            moving.par_iter().map(|part| bounds_at(part, clip, time, origin, stride)).collect();
        let boxes = boxes.ok_or_else(|| format!("at {time:.2} s a mesh is too far away, or is not finite"))?;
        let bounds = boxes.into_iter().fold(Aabb::EMPTY, Aabb::union);
        extents.extend((!bounds.is_empty()).then_some((time, bounds)));
    }
    Ok(extents)
}

/// `work` is what each time costs, beside its vertices.
fn times(clip: &Clip, work: usize) -> Vec<f64> {
    let count = ((clip.duration * TIMES_PER_SECOND) as usize).clamp(FEWEST_EVEN_TIMES, MOST_EVEN_TIMES);
    let mut times = Vec::from_iter((0..=count).map(|step| clip.duration * (step as f32 / count as f32)));
    let mut key_times = Vec::from_iter(clip.curves().flat_map(|curve| curve.times.iter().map(|time| time.max(0.0))));
    sort_without_repeats(&mut key_times);
    times.extend(key_times.iter().step_by(1 + key_times.len() / MOST_KEY_TIMES));
    sort_without_repeats(&mut times);
    let stride = (times.len() * work).div_ceil(MOST_POINTS);
    times.into_iter().step_by(stride).map(f64::from).collect()
}

fn sort_without_repeats(times: &mut Vec<f32>) {
    times.sort_unstable_by(f32::total_cmp);
    times.dedup();
}

/// A box around the part's instances that the clip changes. `None` if they cannot be drawn.
fn bounds_at(part: &Part, clip: &Clip, time: f64, origin: DVec3, stride: usize) -> Option<Aabb> {
    let is_near = |point: &Vec3| point.abs().cmplt(Vec3::splat(FARTHEST as f32)).all();
    let numbers = (0..part.mesh.vertices.len()).step_by(stride);
    let points: Vec<Vec3> = match &part.deformation {
        Some(deformation) => {
            let pose = Some(deformation.pose(clip, time)).filter(|pose| pose.bounds.corners().iter().all(is_near))?;
            numbers.map(|number| deformation.vertex(&pose, number).position).collect()
        }
        None => numbers.map(|number| part.mesh.vertices[number].position).collect(),
    };
    // A mesh that stands in many places is taken as its box.
    let points = if part.instances.len() > 1 { Aabb::around(points).corners().into() } else { points };

    let nodes = clip.matrices_at(time);
    let mut bounds = Aabb::EMPTY;
    for (at_rest, carrier) in part.instances.iter().zip(&part.carriers) {
        let matrix = match carrier {
            Some(carrier) => DAffine3::from_translation(-origin) * nodes[carrier.node as usize] * carrier.mesh_to_node,
            None if part.deformation.is_some() => *at_rest,
            None => continue,
        };
        let matrix = matrix.as_affine3a();
        for &point in &points {
            bounds = bounds.union(Aabb::around([Some(matrix.transform_point3(point)).filter(is_near)?]));
        }
    }
    Some(bounds)
}
