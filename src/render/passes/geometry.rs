//! Everything that the camera sees: the solid batches, then the markers, then the blended copies.

use ash::vk;

use super::{
    blended::Blended,
    cull::Culling,
    markers::{self, MarkerCounts, Markers},
};
use crate::{
    Error, Result,
    gpu::{Blend, Commands, GraphicsDesc},
    render::{
        frame_data::FrameData,
        materials::Alpha,
        mesh,
        pipelines::{DRAWING, PipelineKey, Pipelines},
        stage::{Batch, Stage},
        targets::{self, TargetDesc},
        texture::Filtering,
        variant::{MaterialVariant, Variant},
    },
    scene::{Shading, View},
};

/// The shaders to draw with, and the kind of attachments that they write.
pub struct Program {
    pub shaders: [&'static str; 2],
    pub marker_shader: &'static str,
    pub polygon_mode: vk::PolygonMode,
    /// How see-through materials are drawn.
    pub blend: Blend,
    pub color_format: vk::Format,
    pub color_attachments: usize,
    pub samples: vk::SampleCountFlags,
    pub needs_identity: bool,
}

impl Program {
    pub fn for_picture(shading: Shading, view: View, target: &TargetDesc) -> Self {
        Self {
            shaders: match shading {
                Shading::Fragment => ["phong.vert", "phong.frag"],
                Shading::Vertex => ["gouraud.vert", "gouraud.frag"],
            },
            marker_shader: "marker.frag",
            polygon_mode: if view == View::Wireframe { vk::PolygonMode::LINE } else { vk::PolygonMode::FILL },
            blend: Blend::Over,
            color_format: target.format,
            color_attachments: 1,
            samples: target.samples,
            needs_identity: view == View::Lod,
        }
    }
}

pub struct Geometry {
    layout: vk::PipelineLayout,
    frame_set: vk::DescriptorSet,
    filtering: Filtering,
    /// One for each batch.
    pipelines: Vec<vk::Pipeline>,
    marker_pipeline: vk::Pipeline,
    pub markers: MarkerCounts,
    pub blended: Blended,
}

impl Geometry {
    pub fn new(
        stage: &Stage,
        pipelines: &mut Pipelines,
        program: &Program,
        variant: Variant,
        frame_set: vk::DescriptorSet,
        filtering: Filtering,
    ) -> Result<Self> {
        if program.polygon_mode == vk::PolygonMode::LINE
            && pipelines.device.adapter.features.fill_mode_non_solid == vk::FALSE
        {
            return Err(Error::new("this device cannot draw wireframes: it lacks fillModeNonSolid"));
        }
        let desc = GraphicsDesc {
            layout: *pipelines.draw_layout,
            streams: mesh::STREAMS,
            polygon_mode: program.polygon_mode,
            blend: Blend::Opaque,
            color_format: program.color_format,
            color_attachments: program.color_attachments,
            depth_format: targets::depth_format(&pipelines.device),
            samples: program.samples,
        };
        let marker_pipeline = pipelines.graphics(PipelineKey {
            shaders: ["marker.vert", program.marker_shader],
            variant: Variant::default(),
            desc: GraphicsDesc { streams: markers::STREAMS, ..desc },
        })?;
        let for_batch = |batch: &Batch| {
            let prepared = stage.material(batch);
            let material = MaterialVariant { vertex_colors: batch.mesh.has_colors.into(), ..prepared.variant };
            let blend = if prepared.alpha == Alpha::Blended { program.blend } else { Blend::Opaque };
            pipelines.graphics(PipelineKey {
                shaders: program.shaders,
                variant: Variant { material, ..variant },
                desc: GraphicsDesc { blend, ..desc },
            })
        };
        Ok(Self {
            layout: desc.layout,
            frame_set,
            filtering,
            pipelines: stage.batches.iter().map(for_batch).collect::<Result<_>>()?,
            marker_pipeline,
            markers: MarkerCounts::default(),
            blended: Blended::default(),
        })
    }

    pub fn record(&self, commands: &Commands, stage: &Stage, culling: &Culling, markers: &Markers, data: &FrameData) {
        let graphics = vk::PipelineBindPoint::GRAPHICS;
        // SAFETY: the set matches the layout, and what it points to outlives the frame.
        unsafe {
            commands.device.cmd_bind_descriptor_sets(commands.raw, graphics, self.layout, 0, &[self.frame_set], &[])
        };
        for (index, batch) in stage.solid_and_blended().0.iter().enumerate() {
            commands.label(&batch.label, || {
                let is_double_sided = stage.material(batch).is_double_sided();
                let cull_mode = if is_double_sided { vk::CullModeFlags::NONE } else { vk::CullModeFlags::BACK };
                self.bind(commands, stage, index, cull_mode);
                culling.draw(commands, batch);
            });
        }
        markers.record(commands, self.marker_pipeline, &data.markers, self.markers);
        self.blended.record(commands, stage, &data.blended_instances, |batch, cull_mode| {
            self.bind(commands, stage, batch, cull_mode)
        });
    }

    /// Everything that OpenGL would call the state of a draw.
    fn bind(&self, commands: &Commands, stage: &Stage, index: usize, cull_mode: vk::CullModeFlags) {
        let (device, graphics, batch) = (commands.device, vk::PipelineBindPoint::GRAPHICS, &stage.batches[index]);
        let material = stage.material(batch);
        let constants = material.push_constants(stage.model(batch), batch.mesh.draws.len() > 1);
        // A mirror turns counter-clockwise triangles clockwise.
        let front_face = if batch.is_mirrored { vk::FrontFace::CLOCKWISE } else { vk::FrontFace::COUNTER_CLOCKWISE };
        // SAFETY: the pipeline was made for these attachments and this layout, which the set and the constants match.
        unsafe {
            device.cmd_bind_pipeline(commands.raw, graphics, self.pipelines[index]);
            device.cmd_bind_descriptor_sets(
                commands.raw,
                graphics,
                self.layout,
                1,
                &[material.set(self.filtering)],
                &[],
            );
            device.cmd_push_constants(commands.raw, self.layout, DRAWING, 0, bytemuck::bytes_of(&constants));
            device.cmd_set_front_face(commands.raw, front_face);
            device.cmd_set_cull_mode(commands.raw, cull_mode);
        }
    }
}
