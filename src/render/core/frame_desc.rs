//! What a frame is to draw, and all that decides its pipelines. Nothing here is allocated on the device.

use ash::vk;
use glam::Mat4;

use super::world::NamedSurface;
use crate::{
    Error, Result, Scene,
    gpu::{self, Device},
    render::{
        frame::{Shot, TargetDesc, Tile},
        resources::{Specialization, SurfaceConstants},
    },
    scene::{ColorSpace, Settings, Shading, View, bounds::Frustum, camera_view::CameraView},
};

#[derive(Clone)]
pub struct FrameDesc<'a> {
    pub device: &'a Device,
    pub scene: &'a Scene,
    pub shot: &'a Shot,
    /// All of the picture, unless that is huge.
    pub tile: Tile,
    pub view: View,
    pub camera: CameraView,
    pub surfaces: Vec<NamedSurface<'a>>,
    pub instance_count: u32,

    // The features may change the rest.
    pub target: TargetDesc,
    pub viewport: vk::Viewport,
    pub shaders: LitShaders,
    /// For the lit pass's shaders. Each surface adds its own.
    pub constants: Specialization,
    /// A light with a range matters only if it touches this frustum.
    pub light_frustum: Frustum,
    /// A later pass needs the light itself, so the lit pass must leave tone mapping to a pass of its own.
    pub needs_linear_light: bool,
    /// A pixel depends on others, which may lie in another tile. A smaller overview is then drawn before the tiles.
    pub needs_overview: bool,
    pub is_overview: bool,
    pub traces_rays: bool,
}

/// The fragment shaders that light the surfaces.
#[derive(Clone, Copy)]
pub struct LitShaders {
    pub per_fragment: &'static str,
    /// For the surfaces that are lit at their vertices. With `None`, all are lit per fragment.
    pub per_vertex: Option<&'static str>,
    /// For the materials that have layers. With `None`, they are drawn as the others are.
    pub layered: Option<&'static str>,
    /// If this is false, the same pipelines serve for any lights.
    pub reads_lights: bool,
}

impl<'a> FrameDesc<'a> {
    /// The plain Phong frame.
    pub fn new(
        device: &'a Device,
        scene: &'a Scene,
        shot: &'a Shot,
        tile: Tile,
        camera: CameraView,
        surfaces: Vec<NamedSurface<'a>>,
        instance_count: u32,
    ) -> Result<Self> {
        let settings = &scene.render;
        let view = shot.view_or(settings);
        if view == View::Wireframe && device.physical.features.fill_mode_non_solid == vk::FALSE {
            return Err(Error::new("this device cannot draw wireframes: it lacks fillModeNonSolid"));
        }
        let mut constants = Specialization::default();
        constants.frame.backlit_specular = settings.backlit_specular;
        constants.frame.tone_map = settings.tone_map;
        constants.frame.linear_color = settings.color_space == ColorSpace::Linear;
        constants.frame.needs_instance_id = view == View::Lod;
        constants.lights.plain_loop = shot.plain_loop;
        let target = TargetDesc::for_picture(device, tile.size, shot.msaa, settings.color_space, view);
        Ok(Self {
            device,
            scene,
            shot,
            tile,
            view,
            camera,
            surfaces,
            instance_count,
            target,
            viewport: gpu::viewport(tile.size.x, tile.size.y),
            shaders: LitShaders {
                per_fragment: "core/lit/per_fragment.frag",
                per_vertex: (settings.shading == Shading::Vertex).then_some("core/lit/per_vertex.frag"),
                layered: Some("core/lit/per_fragment.frag -DLAYERED"),
                reads_lights: true,
            },
            constants,
            light_frustum: Frustum::EVERYTHING,
            needs_linear_light: false,
            needs_overview: false,
            is_overview: false,
            traces_rays: false,
        })
    }

    pub fn settings(&self) -> &'a Settings {
        &self.scene.render
    }

    /// False for one tile of a picture, and for a frame of the pixel probe.
    pub fn draws_whole_picture(&self) -> bool {
        self.target.is_picture && self.tile == Tile::whole(self.shot)
    }

    /// From the world to the tile's clip space.
    pub fn view_projection(&self) -> Mat4 {
        self.tile.crop(self.shot) * self.camera.view_projection()
    }

    pub fn is_lit_per_vertex(&self, surface: SurfaceConstants) -> bool {
        self.shaders.per_vertex.is_some() && !surface.needs_light_per_fragment()
    }
}
