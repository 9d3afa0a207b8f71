//! Decides whether a frame is heavy, and draws the opaque instances of such a frame piece by piece.

use ash::vk;

use super::{limit, pieces::Pieces, workload::Workload};
use crate::{
    Result,
    gpu::{Device, Submissions},
    render::{
        core::{Feature, Features, Frame, LitPart, LitPlan, Plan, find, find_mut, lit},
        frame::Passes,
        speed::culling::{Culling, Round},
    },
};

pub struct HeavyFrames {
    /// The most work for one submission, if the device may be reset for taking long.
    pub work_limit: Option<u64>,
    /// The estimated work of the newest frame, and the part of it that draws meshes.
    last_work: u64,
    work_of_meshes: u64,
    /// It is empty unless this frame is heavy.
    areas: Vec<vk::Rect2D>,
}

impl Feature for HeavyFrames {
    fn prepare(&mut self, frame: &mut Frame, earlier: &mut Features) -> Result<()> {
        self.areas.clear();
        let Some(limit) = self.work_limit else { return Ok(()) };
        let workload = Workload::new(frame, earlier);
        let work = workload.total(limit);
        if work > limit {
            let Pieces { rounds, areas } = Pieces::new(&workload, limit)?;
            find_mut::<Culling>(earlier).set_rounds(rounds, frame.world)?;
            frame.submissions = Submissions::OneForEachPass;
            self.areas = areas;
        }
        (self.work_of_meshes, self.last_work) = (work, work.saturating_add(frame.other_work));
        if self.last_work > limit && frame.submissions == Submissions::OneForTheFrame {
            frame.submissions = Submissions::WithinLimit(limit);
        }
        Ok(())
    }

    fn add_passes(&self, plan: &mut Plan, passes: &mut Passes) -> Result<()> {
        if !self.is_split() {
            return passes.make_room_for(self.work_of_meshes);
        }
        plan.lit.areas = self.areas.iter().copied().map(Some).collect();
        let culling = find::<Culling>(plan.features);
        for (round, camera) in culling.camera_rounds() {
            // The camera's first round has been culled, as in any frame.
            if !round.has_first_instances {
                culling.add_pass(passes, round)?;
                plan.lit.rest.opaque = Some(culling.draws_of(camera.place));
            }
            let opaque = plan.lit.take_opaque();
            lit::add_parts(plan, passes, "lit", &parts_of(round, opaque, &plan.lit))?;
        }
        Ok(())
    }
}

/// Instances that are lit per vertex are drawn in one part. Their pixels are cheap, and each further area would light
/// all their vertices again.
fn parts_of(round: &Round, opaque: LitPart, plan: &LitPlan) -> Vec<LitPart> {
    if round.instances.are_lit_per_vertex { vec![opaque] } else { plan.in_each_area(opaque) }
}

impl HeavyFrames {
    pub fn new(device: &Device) -> Self {
        Self { work_limit: limit::work_limit(&device.physical), last_work: 0, work_of_meshes: 0, areas: Vec::new() }
    }

    pub fn is_split(&self) -> bool {
        !self.areas.is_empty()
    }

    /// The work limit to use on a new device, after this device has been lost.
    pub fn limit_after_loss(&self) -> Option<u64> {
        self.work_limit.map(|limit| limit::lowered_limit(limit, self.last_work))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::render::speed::culling::Instances;

    #[test]
    fn vertices_that_are_lit_are_drawn_once_however_many_areas_there_are() {
        let mut plan = LitPlan::default();
        plan.areas = vec![Some(vk::Rect2D::default()); 3];
        let opaque = plan.take_opaque();
        for (are_lit_per_vertex, part_count) in [(true, 1), (false, 3)] {
            let instances = Instances { are_lit_per_vertex, ..Instances::of_runs(0..5) };
            assert_eq!(parts_of(&Round::view_by_view(1, &[], &[instances])[0], opaque, &plan).len(), part_count);
        }
    }
}
