//! Where the surfaces are, and how sharp their highlights are. A sharper highlight needs a finer cut.

use crate::{Scene, render::core::RenderScene, scene::bounds::Aabb};

const MAX_GLOSSY_BOUNDS: usize = 16;

/// A box around some surfaces, with the sharpness of their glossiest material.
#[derive(Clone, Copy, PartialEq)]
pub struct GlossyBounds {
    pub bounds: Aabb,
    pub sharpness: f32,
}

impl GlossyBounds {
    /// A few boxes that between them hold every surface, and the fog.
    pub fn of(scene: &Scene, world: &RenderScene) -> Vec<Self> {
        let batches_per_box = world.batches.len().div_ceil(MAX_GLOSSY_BOUNDS).max(1);
        let mut boxes = Vec::new();
        for batches in world.batches.chunks(batches_per_box) {
            let mut glossy = Self { bounds: Aabb::EMPTY, sharpness: 1.0 };
            for batch in batches {
                glossy.bounds = glossy.bounds.union(batch.bounds);
                glossy.sharpness = glossy.sharpness.max(world.material(batch).material.sharpness());
            }
            boxes.push(glossy);
        }
        boxes.extend(
            scene
                .visible_fog()
                .map(|fog| Self { bounds: fog.bounds(scene, world.framing, &world.poses), sharpness: 1.0 }),
        );
        boxes
    }
}
