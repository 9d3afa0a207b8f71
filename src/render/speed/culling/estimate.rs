//! Roughly what a view will draw, from a sample of the instances. The cull pass knows exactly, but only afterwards, and
//! a frame's passes must not depend on the frames before it.

use std::f32::consts::PI;

use crate::{render::core::Frame, scene::bounds::Sphere};

const MAX_SAMPLES: u32 = 1024;

#[derive(Clone, Copy, Debug, Default)]
pub struct Estimate {
    pub triangles: u64,
    /// How many instances' bounding spheres cover a pixel, on average.
    pub depth_complexity: f32,
}

impl Estimate {
    /// Makes the estimate for the opaque batches.
    pub fn new(frame: &Frame) -> Self {
        let (world, view, camera) = (frame.world, &frame.cull_view, &frame.desc.camera);
        // An odd stride keeps the sample from following one column of a grid.
        let stride = (world.instance_count / MAX_SAMPLES) | 1;
        let picture_area = 4.0 * camera.half_size().element_product();
        let mut estimate = Self::default();
        let mut next = 0;
        for batch in world.opaque_batches() {
            for group in &world.groups[batch.groups.clone()] {
                while next < group.instances() {
                    let sphere = Sphere { center: group.sphere.center + group.offset(next), ..group.sphere };
                    next += stride;
                    let lod = view.select_lod(&batch.mesh, group, sphere.center);
                    if view.frustum.touches(sphere) && view.draws(batch, group, lod) {
                        let area = PI * sphere.radius.powi(2) / sphere.center.distance_squared(camera.position);
                        estimate.triangles += u64::from(stride) * u64::from(batch.mesh.draws[lod].index_count / 3);
                        estimate.depth_complexity += stride as f32 * (area / picture_area).min(1.0);
                    }
                }
                next -= group.instances();
            }
        }
        estimate
    }
}
