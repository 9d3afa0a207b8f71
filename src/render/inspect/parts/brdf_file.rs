//! What a `.brdf` file gives to a probed pixel. The interpreter runs the file, and so sees its calls of `watch`.

use glam::{Mat3, Vec3};
use serde::Serialize;

use crate::{
    brdf::FileModel,
    glsl::Watched,
    scene::{LightKind, world_light::WorldLight},
    shading::{self, Contribution, Factors, SurfacePoint, brdf_file},
};

/// One call of a `.brdf` file's function.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct ProbedBrdf {
    /// What the function has returned. It is 0 for a light behind the surface.
    pub value: [f32; 3],
    pub(crate) watched: Vec<Watched>,
}

pub struct FileAtPoint {
    model: FileModel,
    frame: Mat3,
}

impl FileAtPoint {
    pub fn new(model: &FileModel, point: &SurfacePoint, tangent: Vec3) -> Self {
        Self {
            model: FileModel { surface_color: point.color, ..model.clone() },
            frame: brdf_file::tangent_frame(point.normal, tangent),
        }
    }

    /// A rectangular light takes several calls, so it has no `ProbedBrdf`.
    pub fn contribution(
        &self,
        point: &SurfacePoint,
        light: &WorldLight,
        shadow: f32,
    ) -> (Contribution, Option<ProbedBrdf>) {
        let mut caller = self.model.caller();
        caller.watched = Some(Vec::new());
        let mut brdf = |to_light, to_eye| caller.call(to_light, to_eye);
        let given = shading::contribution_with(point, light, shadow, |to_light| match light.kind {
            LightKind::Rect => brdf_file::rect_reflectance(point, self.frame, light, &mut brdf),
            _ => brdf_file::reflectance(point, self.frame, to_light, &mut brdf),
        });
        let Factors::File { value } = given.reflectance.factors else { return (given, None) };
        (given, Some(ProbedBrdf { value: value.into(), watched: caller.watched.unwrap_or_default() }))
    }
}
