//! The lit pass is usually recorded in one part. Occlusion culling and heavy frames split it into several parts, and
//! put other work between them.

use ash::vk;

use crate::render::speed::culling::{CameraInRound, Round};

#[derive(Clone, Debug, PartialEq)]
pub enum Division {
    Whole,
    /// One part before the occlusion pass, and one after each time that it runs.
    AroundOcclusion,
    /// A part for each of these areas, after each round that culls for the camera.
    Pieces(Vec<vk::Rect2D>),
}

/// One stretch from `vkCmdBeginRendering` to `vkCmdEndRendering`.
#[derive(Clone, Copy, Debug)]
pub struct LitPart {
    /// The pixels that the part loads, draws to and stores. `None` stands for the whole picture.
    pub area: Option<vk::Rect2D>,
    /// The camera's place among the views that were just culled. `None` draws no opaque batch.
    pub opaque_from: Option<usize>,
    /// Whether this is the first part in its area. The first part clears the attachments there, and later parts load
    /// them.
    pub clears: bool,
    /// Whether this is the last part in its area. The last part draws the background, the markers and the transparent
    /// instances, and resolves the samples.
    pub completes: bool,
    pub comes_after: Neighbour,
    pub comes_before: Neighbour,
}

/// What uses the attachments just before a part, or just after it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Neighbour {
    AnotherFrame,
    AnotherPart,
    /// The depth prepass, which has cleared depth and drawn it.
    Prepass,
    /// The occlusion pass, which samples depth.
    Occlusion,
    /// The pass that has taken the backdrop with this number. The part draws only the glass that reads it.
    Backdrop(usize),
}

impl LitPart {
    /// The whole lit pass, where the camera is the only view.
    const WHOLE: Self = Self {
        area: None,
        opaque_from: Some(0),
        clears: true,
        completes: true,
        comes_after: Neighbour::AnotherFrame,
        comes_before: Neighbour::AnotherFrame,
    };

    /// The occlusion pass has just culled for the camera alone, in `round`.
    pub fn after_occlusion(round: &Round) -> Self {
        let completes = round.has_last_instances;
        let comes_before = if completes { Neighbour::AnotherFrame } else { Neighbour::Occlusion };
        Self { clears: false, completes, comes_after: Neighbour::Occlusion, comes_before, ..Self::WHOLE }
    }
}

impl Division {
    /// The parts that follow `round`. There are none if the round has culled only for shadow maps.
    pub fn parts_after(&self, round: &Round) -> Vec<LitPart> {
        let Some(camera) = round.camera else { return Vec::new() };
        let whole = LitPart { opaque_from: Some(camera.place), ..LitPart::WHOLE };
        match self {
            Self::Whole => vec![whole],
            Self::AroundOcclusion => vec![LitPart { completes: false, comes_before: Neighbour::Occlusion, ..whole }],
            Self::Pieces(areas) => parts_within(areas, round, camera),
        }
    }

    /// Each of these parts starts from the attachments of a finished frame, and leaves them in that same state.
    pub fn parts_after_backdrop(&self, number: usize) -> Vec<LitPart> {
        let whole =
            LitPart { opaque_from: None, clears: false, comes_after: Neighbour::Backdrop(number), ..LitPart::WHOLE };
        match self {
            Self::Whole | Self::AroundOcclusion => vec![whole],
            Self::Pieces(areas) => areas.iter().map(|&area| LitPart { area: Some(area), ..whole }).collect(),
        }
    }
}

fn parts_within(areas: &[vk::Rect2D], round: &Round, camera: CameraInRound) -> Vec<LitPart> {
    let opaque = LitPart {
        area: None,
        opaque_from: Some(camera.place),
        clears: round.has_first_instances,
        completes: false,
        comes_after: Neighbour::AnotherPart,
        comes_before: Neighbour::AnotherPart,
    };
    let mut parts = Vec::new();
    if round.instances.are_lit_per_vertex {
        // Instances that are lit per vertex are drawn in one part. Their pixels are cheap, and each further area would
        // light all their vertices again.
        parts.push(opaque);
    } else {
        parts.extend(areas.iter().map(|&area| LitPart { area: Some(area), ..opaque }));
    }
    if round.has_first_instances {
        parts[0].comes_after = Neighbour::AnotherFrame;
    }
    if round.has_last_instances {
        let the_rest = LitPart { opaque_from: None, clears: false, completes: true, ..opaque };
        parts.extend(areas.iter().map(|&area| LitPart { area: Some(area), ..the_rest }));
        let last = parts.len() - 1;
        parts[last].comes_before = Neighbour::AnotherFrame;
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::speed::culling::Instances;

    fn row(y: i32) -> vk::Rect2D {
        vk::Rect2D { offset: vk::Offset2D { x: 0, y }, extent: vk::Extent2D { width: 8, height: 1 } }
    }

    #[test]
    fn each_piece_is_cleared_once_and_completed_once_and_touches_only_its_own_pixels() {
        let division = Division::Pieces(vec![row(0), row(1)]);
        let rounds = Round::view_by_view(1, &[], &[Instances::of_runs(0..5), Instances::of_runs(5..9)]);
        let parts = Vec::from_iter(rounds.iter().flat_map(|round| division.parts_after(round)));
        assert_eq!(parts.len(), 6);
        for area in [row(0), row(1)] {
            let own = parts.iter().filter(|part| part.area == Some(area));
            let steps = Vec::from_iter(own.map(|part| (part.clears, part.completes)));
            assert_eq!(steps, [(true, false), (false, false), (false, true)]);
        }
    }

    #[test]
    fn vertices_that_are_lit_are_drawn_once_however_many_pieces_there_are() {
        let division = Division::Pieces(vec![row(0), row(1), row(2)]);
        let instances = Instances { are_lit_per_vertex: true, ..Instances::of_runs(0..5) };
        let parts = division.parts_after(&Round::view_by_view(1, &[], &[instances])[0]);
        assert_eq!(parts.iter().filter(|part| part.opaque_from.is_some()).count(), 1);
    }
}
