//! Progressive refinement: what a view does once it stands still, and the probes rest. A moving view is always at the
//! first step. It uses nothing from earlier frames, so it cannot smear.

use std::ops::Range;

use crate::{
    gpu::PhysicalDevice,
    render::frame::{Shot, Tile},
    scene::camera_view::CameraView,
};

/// The first steps each add a sample to the reflections and the soft shadows.
const SAMPLING: Range<u32> = 0..8;
/// The next steps share out the samples of the final gather. The last of them denoises it.
const GATHERING: Range<u32> = 8..24;
/// The last steps fade it in, so that the light does not jump.
const FADING: Range<u32> = 24..32;

/// The samples of the final gather, for all the pixels together. A small picture's pixels are large, so each needs more
/// of them.
const GATHER_SAMPLES_ON_A_GPU: u32 = 32_000_000;
const GATHER_SAMPLES_ON_A_CPU: u32 = 2_000_000;
const GATHER_SAMPLES_IN_A_PIXEL: [u32; 2] = [8, 64];

/// If any of this changes, the refinement starts again.
#[derive(Clone, Copy, PartialEq)]
pub struct Subject {
    pub shot: Shot,
    pub tile: Tile,
    pub camera: CameraView,
    pub traced_version: u64,
}

#[derive(Clone, Copy, Default)]
pub struct Refinement {
    subject: Option<Subject>,
    steps_done: u32,
    step_count: u32,
}

/// What one frame does.
#[derive(Debug, Default, PartialEq)]
pub struct RefinementStep {
    /// The samples that it adds to the reflections and the soft shadows.
    pub samples: Range<u32>,
    pub gather_samples: Range<u32>,
    pub denoises: bool,
    /// How far the final gather has taken the place of the probes, from 0 to 1.
    pub gather_share: f32,
}

/// The number of samples in each pixel of the final gather.
pub fn gather_sample_count(pixel_count: u32, device: &PhysicalDevice) -> u32 {
    let in_all = if device.takes_software_paths { GATHER_SAMPLES_ON_A_CPU } else { GATHER_SAMPLES_ON_A_GPU };
    let [fewest, most] = GATHER_SAMPLES_IN_A_PIXEL;
    (in_all / pixel_count).clamp(fewest, most)
}

/// How many of the first `steps` belong to a phase.
fn steps_within(phase: Range<u32>, steps: u32) -> u32 {
    steps.clamp(phase.start, phase.end) - phase.start
}

impl Refinement {
    pub fn is_finished(&self) -> bool {
        self.steps_done == self.step_count
    }

    /// A window's frame takes one step, and any other frame takes all that are left. `gather_count` is 0 for a frame
    /// that gets no final gather.
    pub fn advance(&mut self, subject: Subject, gather_count: u32) -> RefinementStep {
        let Shot { refine, is_progressive, .. } = subject.shot;
        // The time matters only where it moves something, and the traced scene then has a new version.
        let timeless = Subject { shot: Shot { time: 0.0, is_progressive: false, ..subject.shot }, ..subject };
        if self.subject != Some(timeless) || !refine {
            let last_phase = if gather_count > 0 { FADING } else { SAMPLING };
            let step_count = if refine { last_phase.end } else { 1 };
            *self = Self { subject: Some(timeless), steps_done: 0, step_count };
        }
        let before = self.steps_done;
        self.steps_done = if is_progressive { (before + 1).min(self.step_count) } else { self.step_count };
        let after = self.steps_done;

        let gathered_after = |steps| steps_within(GATHERING, steps) * gather_count / GATHERING.len() as u32;
        let gather_samples = gathered_after(before)..gathered_after(after);
        RefinementStep {
            samples: steps_within(SAMPLING, before)..steps_within(SAMPLING, after),
            denoises: !gather_samples.is_empty() && gather_samples.end == gather_count,
            gather_samples,
            gather_share: steps_within(FADING, after) as f32 / FADING.len() as f32,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Camera, bounds::Aabb};

    fn subject(is_progressive: bool) -> Subject {
        let shot = Shot { is_progressive, ..Shot::default() };
        let camera = CameraView::new(&Camera::default(), 1.0, Aabb::EMPTY, Aabb::EMPTY);
        Subject { shot, tile: Tile::whole(&shot), camera, traced_version: 1 }
    }

    #[test]
    fn a_window_takes_the_samples_of_a_file_and_shows_the_gather_only_after_denoising_it() {
        for gather_count in [0, 8, 13, 64] {
            let whole = Refinement::default().advance(subject(false), gather_count);
            let mut refinement = Refinement::default();
            let mut steps = vec![refinement.advance(subject(true), gather_count)];
            while !refinement.is_finished() {
                steps.push(refinement.advance(subject(true), gather_count));
            }
            assert!(steps.iter().flat_map(|step| step.samples.clone()).eq(whole.samples));
            assert!(steps.iter().flat_map(|step| step.gather_samples.clone()).eq(0..gather_count));
            assert_eq!(steps.last().unwrap().gather_share, whole.gather_share);
            let first_shown = steps.iter().position(|step| step.gather_share > 0.0);
            assert_eq!(steps.iter().position(|step| step.denoises).map(|place| place + 1), first_shown);
        }
    }

    #[test]
    fn a_view_that_moves_keeps_nothing() {
        let mut refinement = Refinement::default();
        refinement.advance(subject(false), 8);
        let step = refinement.advance(Subject { traced_version: 2, ..subject(true) }, 8);
        assert_eq!(step, RefinementStep { samples: 0..1, ..RefinementStep::default() });
    }
}
