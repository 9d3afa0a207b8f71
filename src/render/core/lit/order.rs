//! The order of the opaque batches. What is drawn first hides what comes later, whose fragments then go unshaded.

use crate::render::{core::world::RenderScene, speed::culling::CullView};

/// The opaque batches that the camera may see, as places in `world.batches`. Cut-outs come last, since a GPU cannot
/// write their depth until it has shaded them.
pub fn near_to_far(world: &RenderScene, view: &CullView) -> Vec<usize> {
    let mut visible = Vec::new();
    for (index, batch) in world.opaque_batches().iter().enumerate() {
        if view.may_see(batch) {
            // Batches are sorted by their farthest corner, so that a floor or a wall comes after the things in front of
            // it.
            let to_far_corner = (batch.bounds.min - view.position).abs().max((batch.bounds.max - view.position).abs());
            visible.push((world.material(batch).constants.alpha, to_far_corner.length_squared(), index));
        }
    }
    visible.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    visible.into_iter().map(|(_, _, index)| index).collect()
}
