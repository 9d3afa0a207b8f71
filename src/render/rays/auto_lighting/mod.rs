//! Most models are lit for a rasteriser: their lights shine through walls, and no light bounces. Under traced light they
//! may go black or wash out. A few thousand rays on the CPU find that out. A scene with `auto_lighting` is then mended,
//! and any other scene gets a warning.

mod caster;
mod enclosures;
mod meter;

use self::{caster::Caster, enclosures::Enclosure, meter::Meter};
use super::bvh::MeshTrees;
use crate::{
    Scene,
    render::{
        core::{Batch, RenderScene},
        resources::CubeMap,
    },
    text,
};

const MOST_WARNINGS: usize = 3;

/// The batches that only the camera sees, by their surfaces. They cast no shadow, and no light bounces off them.
#[derive(Clone, Default, PartialEq)]
pub struct CameraOnly(Vec<usize>);

impl CameraOnly {
    /// A chunk has the surface of its whole mesh.
    pub fn holds(&self, batch: &Batch) -> bool {
        self.0.contains(&batch.surface)
    }
}

#[derive(Default)]
pub struct AutoLighting {
    pub camera_only: CameraOnly,
    /// The version of the meshes, and the number of lights, for which the warnings were given.
    warned_for: Option<(u64, usize)>,
}

impl AutoLighting {
    /// Returns the scene that is to be drawn in place of `scene`, if that differs.
    pub fn adapt(
        &mut self,
        scene: &Scene,
        world: &RenderScene,
        environment: Option<&CubeMap>,
        is_path_traced: bool,
        trees: &mut MeshTrees,
    ) -> Option<Scene> {
        self.camera_only = CameraOnly::default();
        if !is_path_traced && !scene.render.indirect_light {
            return None;
        }
        trees.update(world);
        let subject = Some((trees.version, scene.lights.len()));
        if !scene.render.auto_lighting && self.warned_for == subject {
            return None;
        }
        self.warned_for = subject;
        let (enclosures, gain) = measure(scene, world, environment, trees).unwrap_or((Vec::new(), 1.0));
        if !scene.render.auto_lighting {
            // Several meshes of one model would each give the same words.
            let mut warnings = Vec::from_iter(enclosures.iter().map(|enclosure| warning_of(enclosure, scene)));
            warnings.dedup();
            warnings.iter().take(MOST_WARNINGS).for_each(|warning| log::warn!("{warning}"));
            return None;
        }

        let batches = enclosures.iter().map(|enclosure| &world.batches[enclosure.blocker.batch]);
        self.camera_only = CameraOnly(batches.map(|batch| batch.surface).collect());
        let mut adapted = scene.clone();
        adapted.render.exposure *= gain;
        // The lights that follow the camera are the viewer's, and not the model's own.
        for light in adapted.lights.iter_mut().filter(|light| !light.attach_to_camera) {
            if scene.render.indirect_light && !light.shadows {
                // The path tracer ignores the radius of a light that does not ask for shadows, and must go on doing so.
                (light.shadows, light.radius) = (true, 0.0);
            }
        }
        Some(adapted)
    }
}

/// What shuts the light in or out, and the factor for the exposure. `None` if the scene is too large to measure.
fn measure(
    scene: &Scene,
    world: &RenderScene,
    environment: Option<&CubeMap>,
    trees: &MeshTrees,
) -> Option<(Vec<Enclosure>, f32)> {
    let mut meter = Meter::new(scene, world, environment, Caster::new(world, trees)?);
    let enclosures = enclosures::find_and_open(&mut meter);
    let gain = if scene.render.auto_lighting { meter.exposure_gain() } else { 1.0 };
    meter.caster.has_work_left().then_some((enclosures, gain))
}

fn warning_of(&Enclosure { blocker, light }: &Enclosure, scene: &Scene) -> String {
    let object = &scene.objects[blocker.object];
    let name = object.name.as_ref().or(object.mesh.as_ref()).map_or("", String::as_str);
    let object = format!("object {} (`{name}`)", blocker.object + 1);
    let fault = match light.map(|light| (light + 1, &scene.lights[light].name)) {
        Some((number, Some(name))) => {
            format!("light {number} (`{name}`) is inside {object}, which traced light cannot leave")
        }
        Some((number, None)) => format!("light {number} is inside {object}, which traced light cannot leave"),
        None => format!("{object} keeps nearly all traced light from what the camera sees"),
    };
    format!("{}; `auto_lighting = true` in [render] lets the light through", text::escaped(fault))
}
