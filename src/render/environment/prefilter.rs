//! The three passes that prefilter a new environment.

use ash::vk;

use super::maps::{Environment, Maps, SPECULAR_LEVELS, Target};
use crate::{
    Result,
    gpu::{Commands, GraphicsDesc, access},
    render::{
        resources::{compiled::PipelineKey, pipelines::Pipelines, targets, texture::CUBE_FORMAT},
        shader_types,
        specialization::Specialization,
    },
};

/// For each texel of each level. The first level is a mirror's, and the last have so few texels that many are cheap.
const SPECULAR_SAMPLES: [u32; SPECULAR_LEVELS as usize] = [0, 12, 32, 96, 192, 256];
const TABLE_SAMPLES: u32 = 256;

pub struct Prefilter {
    layout: vk::PipelineLayout,
    pipelines: Vec<vk::Pipeline>,
}

pub fn pipeline_keys(pipelines: &Pipelines) -> [PipelineKey; 3] {
    ["environment/irradiance.frag", "environment/specular.frag", "environment/split_sum.frag"].map(|shader| {
        PipelineKey {
            shaders: ["environment/screen.vert", shader],
            constants: Specialization::default(),
            desc: GraphicsDesc::full_screen(*pipelines.environment_layout, CUBE_FORMAT),
        }
    })
}

impl Prefilter {
    /// `None` if there is nothing to do.
    pub fn new(environment: &Environment, pipelines: &mut Pipelines) -> Result<Option<Self>> {
        if environment.maps.is_none() || environment.is_prefiltered {
            return Ok(None);
        }
        Ok(Some(Self {
            layout: *pipelines.environment_layout,
            pipelines: pipelines.graphics(&pipeline_keys(pipelines))?,
        }))
    }

    pub fn record(&self, commands: &Commands, environment: &Environment) {
        let Some(maps) = &environment.maps else { return };
        commands.pass("irradiance", || self.fill(commands, maps, &maps.irradiance, self.pipelines[0], &[0]));
        commands
            .pass("specular chain", || self.fill(commands, maps, &maps.specular, self.pipelines[1], &SPECULAR_SAMPLES));
        commands
            .pass("split-sum table", || self.fill(commands, maps, &maps.table, self.pipelines[2], &[TABLE_SAMPLES]));
    }

    fn fill(&self, commands: &Commands, maps: &Maps, target: &Target, pipeline: vk::Pipeline, samples: &[u32]) {
        // Any reads of what it held, before it is drawn again.
        commands.image_barrier(target.image.whole(), access::FRAGMENT_SAMPLE.discarded(), access::COLOR_ATTACHMENT);
        for &(level, face, ref view) in &target.views {
            let side = target.image.desc.extent.width >> level;
            // `prefiltered_radiance` in the shader has the inverse of this.
            let roughness = 1.0 - (1.0 - level as f32 / (SPECULAR_LEVELS - 1) as f32).sqrt();
            let constants =
                shader_types::Prefilter { face, roughness, samples: samples[level as usize], side: side as f32 };
            let colors = [targets::color_attachment(**view, [0.0; 4]).load_op(vk::AttachmentLoadOp::DONT_CARE)];
            let extent = vk::Extent2D { width: side, height: side };
            commands.render(extent, vk::RenderingInfo::default().color_attachments(&colors), || {
                commands.bind(self.layout, pipeline, maps.source_set.get(0), bytemuck::bytes_of(&constants));
                commands.label(&format!("level {level}, face {face}"), || commands.draw_full_screen());
            });
        }
        // The colour writes, before the lit pass samples them.
        commands.image_barrier(target.image.whole(), access::COLOR_ATTACHMENT, access::FRAGMENT_SAMPLE);
    }
}
