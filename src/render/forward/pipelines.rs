//! The pipelines of one frame's forward draws.

use ash::vk;

use super::markers;
use crate::{
    Error, Result,
    gpu::{Blend, GraphicsDesc},
    render::{
        resources::{
            materials::Alpha,
            mesh,
            pipelines::{PipelineKey, Pipelines},
            targets::{self, TargetDesc},
        },
        specialization::{MaterialConstants, Specialization},
        world::{Batch, RenderScene},
    },
    scene::{Shading, View},
};

/// The shaders to draw with, and the kind of attachments that they write.
pub struct ForwardDesc {
    pub view: View,
    pub shaders: [&'static str; 2],
    pub marker_shader: &'static str,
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
                Shading::Fragment => ["forward/phong.vert", "forward/phong.frag"],
                Shading::Vertex => ["forward/gouraud.vert", "forward/gouraud.frag"],
            },
            marker_shader: "forward/marker.frag",
            blend: Blend::Over,
            color_format: target.format,
            color_attachments: 1,
            samples: target.samples,
            needs_instance_id: view == View::Lod,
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
        let is_wireframe = forward.view == View::Wireframe;
        if is_wireframe && pipelines.device.physical.features.fill_mode_non_solid == vk::FALSE {
            return Err(Error::new("this device cannot draw wireframes: it lacks fillModeNonSolid"));
        }
        let desc = GraphicsDesc {
            layout: *pipelines.draw_layout,
            streams: mesh::STREAMS,
            polygon_mode: if is_wireframe { vk::PolygonMode::LINE } else { vk::PolygonMode::FILL },
            blend: Blend::Opaque,
            color_format: forward.color_format,
            color_attachments: forward.color_attachments,
            depth_format: targets::depth_format(&pipelines.device),
            slope_bias: 0,
            samples: forward.samples,
        };
        let markers = pipelines.graphics(PipelineKey {
            shaders: ["forward/marker.vert", forward.marker_shader],
            constants: Specialization::default(),
            desc: GraphicsDesc { streams: markers::STREAMS, ..desc },
        })?;
        let for_batch = |batch: &Batch| {
            let material = world.material(batch);
            let blend = if material.alpha == Alpha::Transparent { forward.blend } else { Blend::Opaque };
            let material = MaterialConstants { vertex_colors: batch.mesh.has_colors.into(), ..material.constants };
            pipelines.graphics(PipelineKey {
                shaders: forward.shaders,
                constants: Specialization { material, ..constants },
                desc: GraphicsDesc { blend, ..desc },
            })
        };
        Ok(Self { layout: desc.layout, of_batch: world.batches.iter().map(for_batch).collect::<Result<_>>()?, markers })
    }
}
