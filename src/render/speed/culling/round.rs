//! A frame's views are its shadow maps, followed by the camera. Usually the cull pass runs once, in one *round*, for
//! all of them. The views are shared out among several rounds if their outputs would be too large, or if the work would
//! be too much for one submission.

use std::ops::Range;

/// One run of the cull pass. What it writes lasts until the next round.
pub struct Round {
    pub views: Range<usize>,
    pub instances: Instances,
    /// Whether this is the first round for its views. If so, their attachments are cleared.
    pub has_first_instances: bool,
    /// Whether this is the last round for its views.
    pub has_last_instances: bool,
    /// The camera's part in the round. It is `None` if the round's views are all shadow maps.
    pub camera: Option<CameraInRound>,
}

/// The instances that a round culls. They are all of the scene's, unless the frame is heavy.
#[derive(Clone, Debug, PartialEq)]
pub struct Instances {
    pub runs: Range<u32>,
    /// It has a bit for each instance of a run.
    pub mask: u32,
    pub are_lit_per_vertex: bool,
}

#[derive(Clone, Copy)]
pub struct CameraInRound {
    /// Its place among the round's views.
    pub place: usize,
    /// How many of the frame's earlier rounds have culled for it.
    pub earlier_rounds: usize,
}

impl Instances {
    pub fn of_runs(runs: Range<u32>) -> Self {
        Self { runs, mask: u32::MAX, are_lit_per_vertex: false }
    }
}

impl Round {
    /// Each round culls all of `runs`, for up to `views_per_round` views.
    pub(super) fn of_all_instances(view_count: usize, views_per_round: usize, runs: Range<u32>) -> Vec<Self> {
        let mut rounds = Vec::new();
        for first in (0..view_count).step_by(views_per_round) {
            let views = first..view_count.min(first + views_per_round);
            let has_camera = views.end == view_count;
            let camera = has_camera.then_some(CameraInRound { place: views.len() - 1, earlier_rounds: 0 });
            rounds.push(Self {
                views,
                instances: Instances::of_runs(runs.clone()),
                has_first_instances: true,
                has_last_instances: true,
                camera,
            });
        }
        rounds
    }

    /// Each round culls some of the instances, for one view.
    pub fn view_by_view(view_count: usize, for_shadow_maps: &[Instances], for_camera: &[Instances]) -> Vec<Self> {
        let mut rounds = Vec::new();
        for view in 0..view_count {
            let is_camera = view + 1 == view_count;
            let shares = if is_camera { for_camera } else { for_shadow_maps };
            for (index, instances) in shares.iter().enumerate() {
                rounds.push(Self {
                    views: view..view + 1,
                    instances: instances.clone(),
                    has_first_instances: index == 0,
                    has_last_instances: index + 1 == shares.len(),
                    camera: is_camera.then_some(CameraInRound { place: 0, earlier_rounds: index }),
                });
            }
        }
        rounds
    }

    /// Makes a further round for the camera alone, which has had `earlier_rounds` already.
    pub fn camera_again(camera_view: usize, runs: Range<u32>, earlier_rounds: usize, is_last: bool) -> Self {
        Self {
            views: camera_view..camera_view + 1,
            instances: Instances::of_runs(runs),
            has_first_instances: false,
            has_last_instances: is_last,
            camera: Some(CameraInRound { place: 0, earlier_rounds }),
        }
    }

    /// The same round without the shadow maps. Returns `None` if the round has only shadow maps.
    pub fn for_camera_alone(&self) -> Option<Self> {
        let camera = CameraInRound { place: 0, ..self.camera? };
        let views = self.views.end - 1..self.views.end;
        Some(Self { views, instances: self.instances.clone(), camera: Some(camera), ..*self })
    }

    pub fn earlier_views(&self) -> Range<usize> {
        match self.camera {
            Some(_) => self.views.start..self.views.end - 1,
            None => self.views.clone(),
        }
    }

    pub fn has_earlier_views(&self) -> bool {
        !self.earlier_views().is_empty()
    }
}
