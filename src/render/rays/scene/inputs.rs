//! All that the traced scene is made from.

use std::rc::Rc;

use crate::{
    Scene,
    gpu::Image,
    render::{
        core::RenderScene,
        rays::{auto_lighting::CameraOnly, bvh::MeshTrees},
        resources::{AssetCache, CubeMap, FixedImages, Layouts},
    },
    scene::world_light::WorldLight,
};

/// The renderer's own things, which the traced scene is made from.
pub struct RendererParts<'a> {
    pub scene: &'a Scene,
    /// It is posed for the moment that is traced.
    pub world: &'a RenderScene,
    pub assets: &'a AssetCache,
    pub fixed_images: &'a FixedImages,
    pub layouts: &'a Layouts,
}

/// Those, and what has been worked out from them.
pub struct SceneInputs<'a> {
    pub scene: &'a Scene,
    /// `world` and `lights` are posed for the moment that is traced.
    pub world: &'a RenderScene,
    pub lights: &'a [WorldLight],
    pub trees: &'a MeshTrees,
    pub camera_only: &'a CameraOnly,
    pub environment: Option<&'a CubeMap>,
    pub cookies: &'a Rc<Image>,
    pub fixed_images: &'a FixedImages,
    pub layouts: &'a Layouts,
}

impl SceneInputs<'_> {
    /// The factor on the environment's texels.
    pub fn environment_intensity(&self) -> f32 {
        self.scene.render.environment_intensity * self.environment.map_or(0.0, |cube| cube.scale)
    }
}
