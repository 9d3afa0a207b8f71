//! Which of the optimisations of the sum over lights a frame uses.

use crate::{
    render::frame::Shot,
    scene::{Settings, Shading, bounds::Frustum, camera_view::CameraView},
};

#[derive(Clone, Copy, PartialEq)]
pub struct LightOptions {
    pub assignment: Assignment,
    pub uses_tree: bool,
}

/// Which lights with a range a point is given.
#[derive(Clone, Copy, PartialEq)]
pub enum Assignment {
    /// Every light with a range.
    Unclustered,
    /// The lights of the point's cluster. Lights outside the frustum are not even uploaded.
    Clustered,
    /// The lights of the point's cluster, or every light for a vertex outside the frustum.
    ClusteredVertices,
}

impl LightOptions {
    pub fn new(shot: &Shot, settings: &Settings) -> Self {
        let assignment = match (shot.clusters && !shot.plain_loop, settings.shading) {
            (false, _) => Assignment::Unclustered,
            (true, Shading::Fragment) => Assignment::Clustered,
            (true, Shading::Vertex) => Assignment::ClusteredVertices,
        };
        // Per-vertex shading lights points outside the view, where the tree has no cuts.
        let uses_tree = shot.light_tree && settings.shading == Shading::Fragment;
        Self { assignment, uses_tree }
    }

    /// Lights with a range matter only if they touch this frustum.
    pub fn frustum(self, camera: &CameraView) -> Frustum {
        match self.assignment {
            Assignment::Clustered => Frustum::new(camera.view_projection()),
            Assignment::Unclustered | Assignment::ClusteredVertices => Frustum::EVERYTHING,
        }
    }
}
