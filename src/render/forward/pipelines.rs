//! The pipelines of one frame's forward draws.

use ash::vk;

use super::markers;
use crate::{
    Error, Result,
    gpu::{Blend, GraphicsDesc},
    render::{
        resources::{
            compiled::PipelineKey,
            materials::Alpha,
            mesh,
            pipelines::Pipelines,
            targets::{self, TargetDesc},
        },
        specialization::{ShadingConstants, Specialization},
        world::{Batch, RenderScene},
    },
    scene::{ColorSpace, Settings, Shading, View},
};

const PER_FRAGMENT: [&str; 2] = ["forward/phong.vert", "forward/phong.frag"];
const PER_VERTEX: [&str; 2] = ["forward/gouraud.vert", "forward/gouraud.frag"];

/// The shaders to draw with, and the kind of attachments that they write.
pub struct ForwardDesc {
    pub view: View,
    pub shaders: [&'static str; 2],
    pub marker_shader: &'static str,
    pub background_shader: &'static str,
    /// How transparent materials are drawn.
    pub blend: Blend,
    pub color_format: vk::Format,
    pub color_attachments: usize,
    pub samples: vk::SampleCountFlags,
    pub needs_instance_id: bool,
}

impl ForwardDesc {
    pub fn for_picture(shading: Shading, view: View, target: &TargetDesc) -> Self {
        Self {
            view,
            shaders: match shading {
                Shading::Fragment => PER_FRAGMENT,
                Shading::Vertex => PER_VERTEX,
            },
            marker_shader: "forward/marker.frag",
            background_shader: "environment/background.frag",
            blend: Blend::Over,
            color_format: target.format,
            color_attachments: 1,
            samples: target.samples,
            needs_instance_id: view == View::Lod,
        }
    }

    pub fn shading_constants(&self, settings: &Settings) -> ShadingConstants {
        ShadingConstants {
            view: self.view as u32,
            backlit_specular: settings.backlit_specular.into(),
            tone_map: settings.tone_map as u32,
            linear_color: (settings.color_space == ColorSpace::Linear).into(),
            multisampled: (self.samples != vk::SampleCountFlags::TYPE_1).into(),
            environment: settings.environment.is_some().into(),
        }
    }

    pub fn marker_key(&self, pipelines: &Pipelines) -> PipelineKey {
        PipelineKey {
            shaders: ["forward/marker.vert", self.marker_shader],
            constants: Specialization::default(),
            desc: GraphicsDesc { streams: markers::STREAMS, ..self.graphics_desc(pipelines) },
        }
    }

    /// `None` unless the environment is the background.
    pub fn background_key(&self, pipelines: &Pipelines, settings: &Settings) -> Option<PipelineKey> {
        let layout = *pipelines.environment_layout;
        let shading = ShadingConstants { tone_map: settings.tone_map as u32, ..ShadingConstants::default() };
        (settings.environment.is_some() && settings.environment_background && self.view == View::Lit).then(|| {
            PipelineKey {
                shaders: ["environment/screen.vert", self.background_shader],
                constants: Specialization { shading, ..Specialization::default() },
                desc: GraphicsDesc { layout, streams: &[], blend: Blend::Behind, ..self.graphics_desc(pipelines) },
            }
        })
    }

    pub fn mesh_key(&self, pipelines: &Pipelines, constants: Specialization) -> PipelineKey {
        let blend = if constants.material.alpha_mode == Alpha::Transparent as u32 { self.blend } else { Blend::Opaque };
        let must_change = self.shaders == PER_VERTEX && constants.material.needs_light_per_fragment();
        let shaders = if must_change { PER_FRAGMENT } else { self.shaders };
        PipelineKey { shaders, constants, desc: GraphicsDesc { blend, ..self.graphics_desc(pipelines) } }
    }

    fn graphics_desc(&self, pipelines: &Pipelines) -> GraphicsDesc {
        GraphicsDesc {
            layout: *pipelines.draw_layout,
            streams: mesh::STREAMS,
            polygon_mode: if self.view == View::Wireframe { vk::PolygonMode::LINE } else { vk::PolygonMode::FILL },
            blend: Blend::Opaque,
            color_format: self.color_format,
            color_attachments: self.color_attachments,
            depth_format: targets::depth_format(&pipelines.device),
            slope_bias: 0,
            samples: self.samples,
        }
    }
}

pub struct ForwardPipelines {
    pub layout: vk::PipelineLayout,
    pub of_batch: Vec<vk::Pipeline>,
    pub markers: vk::Pipeline,
}

impl ForwardPipelines {
    pub fn new(
        world: &RenderScene,
        pipelines: &mut Pipelines,
        forward: &ForwardDesc,
        constants: Specialization,
    ) -> Result<Self> {
        if forward.view == View::Wireframe && pipelines.device.physical.features.fill_mode_non_solid == vk::FALSE {
            return Err(Error::new("this device cannot draw wireframes: it lacks fillModeNonSolid"));
        }
        let key = |batch: &Batch| {
            forward.mesh_key(pipelines, Specialization { material: world.constants(batch), ..constants })
        };
        let keys = Vec::from_iter([forward.marker_key(pipelines)].into_iter().chain(world.batches.iter().map(key)));
        let mut of_batch = pipelines.graphics(&keys)?;
        Ok(Self { layout: *pipelines.draw_layout, markers: of_batch.remove(0), of_batch })
    }
}
