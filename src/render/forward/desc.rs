//! Which pipelines the lit pass draws with.

use ash::vk;

use super::markers;
use crate::{
    Error, Result,
    gpu::{Blend, DepthTest, Device, GraphicsDesc},
    render::{
        bindings::Layout,
        resources::{
            mesh,
            pipelines::{FULL_SCREEN_VERTEX_SHADER, PipelineKey},
            targets::{self, TargetDesc},
        },
        specialization::{Alpha, FrameConstants, LightConstants, Specialization, SurfaceConstants},
    },
    scene::{ColorSpace, Settings, Shading, View},
};

/// The fragment shaders of the lit pass. The pixel probe puts its own in their place.
#[derive(Clone, Copy)]
pub struct LitShaders {
    pub surface: &'static str,
    pub marker: &'static str,
    pub background: &'static str,
    /// With `Shading::Vertex`, the surfaces that can be lit at their vertices get the per-vertex shaders instead.
    pub shading: Shading,
    /// Otherwise transparent materials are drawn as opaque ones are.
    pub blends: bool,
    pub needs_instance_id: bool,
}

impl LitShaders {
    pub fn for_picture(shading: Shading, view: View) -> Self {
        Self {
            surface: "forward/per_fragment.frag",
            marker: "forward/marker.frag",
            background: "environment/background.frag",
            shading,
            blends: true,
            needs_instance_id: view == View::Lod,
        }
    }
}

/// All that the pipelines of one frame's lit pass have in common.
pub struct LitDesc {
    pub target: TargetDesc,
    shaders: LitShaders,
    frame: FrameConstants,
    lights: LightConstants,
    depth_format: vk::Format,
    shows_environment: bool,
}

impl LitDesc {
    pub fn new(
        device: &Device,
        settings: &Settings,
        view: View,
        shaders: LitShaders,
        target: &TargetDesc,
        lights: LightConstants,
    ) -> Result<Self> {
        if view == View::Wireframe && device.physical.features.fill_mode_non_solid == vk::FALSE {
            return Err(Error::new("this device cannot draw wireframes: it lacks fillModeNonSolid"));
        }
        let frame = FrameConstants {
            view,
            backlit_specular: settings.backlit_specular,
            tone_map: settings.tone_map,
            linear_color: settings.color_space == ColorSpace::Linear,
            multisampled: target.samples != vk::SampleCountFlags::TYPE_1,
            environment: settings.environment.is_some(),
            needs_instance_id: shaders.needs_instance_id,
            ..FrameConstants::default()
        };
        let shows_environment = settings.environment.is_some() && settings.environment_background && view == View::Lit;
        Ok(Self {
            target: *target,
            shaders,
            frame,
            lights,
            depth_format: targets::depth_format(device),
            shows_environment,
        })
    }

    /// For opaque meshes. The other draws change what they must.
    fn state(&self) -> GraphicsDesc {
        GraphicsDesc {
            streams: mesh::STREAMS,
            polygon_mode: if self.frame.view == View::Wireframe {
                vk::PolygonMode::LINE
            } else {
                vk::PolygonMode::FILL
            },
            blend: Blend::Replace,
            color_format: self.target.format,
            color_attachments: self.target.color_count,
            depth_test: DepthTest::NearerAndWrite,
            depth_format: self.depth_format,
            slope_bias: 0,
            samples: self.target.samples,
        }
    }

    pub fn surface_key(&self, surface: SurfaceConstants) -> PipelineKey {
        let mut state = self.state();
        if surface.material.alpha == Alpha::Transparent && self.shaders.blends {
            state.blend = Blend::Over;
            state.depth_test = DepthTest::Nearer;
        }
        let is_lit_per_vertex = self.shaders.shading == Shading::Vertex && !surface.needs_light_per_fragment();
        let key = if is_lit_per_vertex {
            PipelineKey::graphics(Layout::Draw, "forward/per_vertex.vert", "forward/per_vertex.frag", state)
        } else {
            PipelineKey::graphics(Layout::Draw, "forward/per_fragment.vert", self.shaders.surface, state)
        };
        PipelineKey { constants: Specialization { frame: self.frame, lights: self.lights, surface }, ..key }
    }

    /// For drawing the opaque parts of a transparent material first, with depth. `None` if it can have none.
    pub fn opaque_parts_key(&self, mut surface: SurfaceConstants) -> Option<PipelineKey> {
        if !surface.material.may_have_opaque_parts || !self.shaders.blends {
            return None;
        }
        surface.material.alpha = Alpha::OpaqueParts;
        Some(self.surface_key(surface))
    }

    pub fn marker_key(&self) -> PipelineKey {
        let state = GraphicsDesc { streams: markers::STREAMS, ..self.state() };
        PipelineKey::graphics(Layout::Draw, "forward/marker.vert", self.shaders.marker, state)
    }

    /// `None` unless the environment is the background.
    pub fn background_key(&self) -> Option<PipelineKey> {
        if !self.shows_environment {
            return None;
        }
        // Its triangle is as far away as can be, so it shows only where the depth buffer is still clear.
        let state = GraphicsDesc { streams: &[], depth_test: DepthTest::Equal, ..self.state() };
        let mut key =
            PipelineKey::graphics(Layout::Environment, FULL_SCREEN_VERTEX_SHADER, self.shaders.background, state);
        key.constants.frame.tone_map = self.frame.tone_map;
        Some(key)
    }
}
