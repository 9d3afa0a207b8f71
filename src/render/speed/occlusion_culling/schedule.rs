//! Decides when occlusion culling is worth its cost. Where little is hidden, it runs only now and then, to check
//! whether that has changed.

use super::shells::SHELL_COUNT;
use crate::{
    render::{core::FrameDesc, frame::Counters},
    scene::View,
};

/// With fewer instances than this, a scene keeps the plain frame and its transient depth buffer.
const FEWEST_INSTANCES: u32 = 16;
const FRAMES_BETWEEN_LOOKS: u32 = 15;
/// To be worth its cost, occlusion culling must hide one instance for this many that are drawn.
const DRAWN_PER_HIDDEN: u64 = 8;
/// Making the pyramid costs about as much as one triangle for this many depth samples.
const SAMPLES_PER_TRIANGLE: u64 = 32;

/// A first frame is culled only if its triangles cost this many times what all its pyramids do.
const FIRST_FRAME_MARGIN: u64 = 4;
/// The least that a shell costs, counted in triangles. However small the picture is, each shell culls again and splits
/// the lit pass.
const LEAST_COST_OF_SHELL: u64 = 10_000;

/// Whether a scene's first frame is worth drawing in shells.
pub fn is_worth_shells(triangles: u64, depth_samples: u64) -> bool {
    let cost_of_shell = (depth_samples / SAMPLES_PER_TRIANGLE).max(LEAST_COST_OF_SHELL);
    triangles > FIRST_FRAME_MARGIN * SHELL_COUNT as u64 * cost_of_shell
}

/// Whether a frame may have occlusion culling at all.
pub fn is_possible(desc: &FrameDesc) -> bool {
    // A wireframe hides nothing, and what is hidden in one tile says nothing about the next tile.
    let is_wanted = desc.shot.occlusion && desc.shot.cull && desc.view != View::Wireframe && desc.draws_whole_picture();
    let has_opaque_objects = desc.surfaces.iter().any(|surface| !surface.constants.material.is_sorted());
    let can_sample = desc.device.limits().sampled_image_depth_sample_counts.contains(desc.target.samples);
    is_wanted && has_opaque_objects && desc.instance_count >= FEWEST_INSTANCES && can_sample
}

pub struct Schedule {
    frames_to_pass_over: u32,
    /// The mean number of triangles in an instance, from the last frame that drew them all.
    triangles_per_instance: Option<u64>,
}

impl Default for Schedule {
    /// The first frame has no occlusion culling, unless it is drawn in shells. It would help only the next frame, which
    /// may never come.
    fn default() -> Self {
        Self { frames_to_pass_over: 1, triangles_per_instance: None }
    }
}

impl Schedule {
    pub fn is_due(&self) -> bool {
        self.frames_to_pass_over == 0
    }

    /// After a first frame in shells, the second frame already knows what was hidden.
    pub fn note_drawn_in_shells(&mut self) {
        self.frames_to_pass_over = 0;
    }

    pub fn note_passed_over(&mut self) {
        self.frames_to_pass_over = self.frames_to_pass_over.saturating_sub(1);
    }

    pub fn learn_from_plain_frame(&mut self, counters: &Counters) {
        self.triangles_per_instance = Some(counters.triangles / counters.instances.max(1));
    }

    pub fn learn_from_culled_frame(&mut self, counters: &Counters, depth_samples: u64) {
        let hidden = counters.instances_occluded;
        let hides_too_few = DRAWN_PER_HIDDEN * hidden < counters.instances;
        let triangles_per_instance =
            self.triangles_per_instance.unwrap_or(counters.triangles / counters.instances.max(1));
        let costs_more_than_it_saves = hidden * triangles_per_instance < depth_samples / SAMPLES_PER_TRIANGLE;
        if hides_too_few || costs_more_than_it_saves {
            self.frames_to_pass_over = FRAMES_BETWEEN_LOOKS;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In how many of 33 frames occlusion culling runs.
    fn frames_culled(instances_occluded: u64) -> u32 {
        let counters = Counters { instances: 1000, triangles: 200_000, instances_occluded, ..Counters::default() };
        let mut schedule = Schedule::default();
        let mut culled = 0;
        for _ in 0..33 {
            if schedule.is_due() {
                culled += 1;
                schedule.learn_from_culled_frame(&counters, 1280 * 720);
            } else {
                schedule.note_passed_over();
                schedule.learn_from_plain_frame(&counters);
            }
        }
        culled
    }

    #[test]
    fn it_runs_always_where_much_is_hidden_and_seldom_elsewhere() {
        assert_eq!([0, 100, 500].map(frames_culled), [2, 2, 32]);
    }
}
