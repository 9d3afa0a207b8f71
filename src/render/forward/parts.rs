//! The lit pass is usually recorded in one part. Occlusion culling and heavy frames put other work between several.

use ash::vk;

use crate::render::culling::Round;

#[derive(Clone, Debug, PartialEq)]
pub enum Division {
    Whole,
    /// One part before the occlusion pass, and one after it.
    AroundOcclusion,
    /// A part for each of these, after each round that culls for the camera.
    Scissors(Vec<vk::Rect2D>),
}

/// One stretch from `vkCmdBeginRendering` to `vkCmdEndRendering`.
#[derive(Clone, Copy)]
pub struct LitPart {
    /// The first part clears the attachments, and the others load them.
    pub is_first: bool,
    /// The last part resolves the samples.
    pub is_last: bool,
    /// The camera's place among the views that were just culled. `None` draws no opaque batch.
    pub opaque_from: Option<usize>,
    /// Whether it draws the background, the markers and the transparent instances.
    pub draws_the_rest: bool,
    pub scissor: Option<vk::Rect2D>,
}

impl LitPart {
    /// The occlusion pass has just culled for the camera alone.
    pub const AFTER_OCCLUSION: Self =
        Self { is_first: false, is_last: true, opaque_from: Some(0), draws_the_rest: true, scissor: None };
}

impl Division {
    /// There are none after a round that has culled only for shadow maps.
    pub fn parts_after(&self, round: &Round) -> Vec<LitPart> {
        let Some(camera) = round.camera else { return Vec::new() };
        let whole = LitPart {
            is_first: true,
            is_last: true,
            opaque_from: Some(camera.place),
            draws_the_rest: true,
            scissor: None,
        };
        match self {
            Self::Whole => vec![whole],
            Self::AroundOcclusion => vec![LitPart { is_last: false, draws_the_rest: false, ..whole }],
            Self::Scissors(scissors) => parts_within(scissors, round, camera.place),
        }
    }
}

fn parts_within(scissors: &[vk::Rect2D], round: &Round, camera_place: usize) -> Vec<LitPart> {
    let empty = LitPart { is_first: false, is_last: false, opaque_from: None, draws_the_rest: false, scissor: None };
    let mut parts = Vec::new();
    for &scissor in scissors {
        parts.push(LitPart { opaque_from: Some(camera_place), scissor: Some(scissor), ..empty });
    }
    if round.has_last_instances {
        for &scissor in scissors {
            parts.push(LitPart { draws_the_rest: true, scissor: Some(scissor), ..empty });
        }
        parts.push(LitPart { is_last: true, ..empty });
    }
    parts[0].is_first = round.has_first_instances;
    parts
}
