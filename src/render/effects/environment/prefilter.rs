//! The three passes that prefilter a new environment.

use ash::vk;

use super::maps::{Maps, SPECULAR_LEVELS, Target};
use crate::{
    gpu::{Commands, GraphicsDesc, access},
    render::{
        frame::targets,
        resources::{
            bindings::Layout,
            pipelines::{FULL_SCREEN_VERTEX_SHADER, PipelineKey, Pipelines},
            shader_types,
            texture::HALF_FLOATS,
        },
    },
};

const IRRADIANCE: &str = "effects/environment/irradiance.frag";
const SPECULAR: &str = "effects/environment/specular.frag";
const SPLIT_SUM: &str = "effects/environment/split_sum.frag";

/// The number of samples for each texel, at each mip level. The first level is for a mirror, and needs no samples. The
/// last levels have so few texels that many samples are cheap.
const SPECULAR_SAMPLES: [u32; SPECULAR_LEVELS as usize] = [0, 12, 32, 96, 192, 256];
const TABLE_SAMPLES: u32 = 256;

pub fn prefilter_keys() -> [PipelineKey; 3] {
    [IRRADIANCE, SPECULAR, SPLIT_SUM].map(key)
}

fn key(shader: &'static str) -> PipelineKey {
    PipelineKey::graphics(
        Layout::Environment,
        FULL_SCREEN_VERTEX_SHADER,
        shader,
        GraphicsDesc::full_screen(HALF_FLOATS),
    )
}

pub struct Prefilter<'a> {
    pub(super) maps: &'a Maps,
    pub(super) pipelines: &'a Pipelines,
}

impl Prefilter<'_> {
    /// The irradiance pass sums every texel, so it takes no samples.
    pub fn record_irradiance(&self, commands: &Commands) {
        self.fill(commands, &self.maps.irradiance, IRRADIANCE, &[0]);
    }

    pub fn record_specular_chain(&self, commands: &Commands) {
        self.fill(commands, &self.maps.specular, SPECULAR, &SPECULAR_SAMPLES);
    }

    pub fn record_split_sum_table(&self, commands: &Commands) {
        self.fill(commands, &self.maps.table, SPLIT_SUM, &[TABLE_SAMPLES]);
    }

    fn fill(&self, commands: &Commands, target: &Target, shader: &'static str, samples_per_level: &[u32]) {
        let pipeline = self.pipelines.get(&key(shader));
        // Any shader that reads the image's old contents must finish before the image is drawn again.
        commands.image_barrier(
            target.image.whole(),
            access::FRAGMENT_OR_COMPUTE_SAMPLE.discarded(),
            access::COLOR_ATTACHMENT,
        );
        for attachment in &target.attachments {
            let (level, face) = (attachment.level, attachment.face);
            let side = target.image.desc.extent.width >> level;
            // `prefiltered_radiance` in the shader has the inverse of this.
            let roughness = 1.0 - (1.0 - level as f32 / (SPECULAR_LEVELS - 1) as f32).sqrt();
            let samples = samples_per_level[level as usize];
            let constants = shader_types::Prefilter { face, roughness, samples, side: side as f32 };
            let colors =
                [targets::color_attachment(*attachment.view, [0.0; 4]).load_op(vk::AttachmentLoadOp::DONT_CARE)];
            let extent = vk::Extent2D { width: side, height: side };
            commands.render(extent, vk::RenderingInfo::default().color_attachments(&colors), || {
                commands.bind(pipeline, self.maps.source_set.get(0), bytemuck::bytes_of(&constants));
                commands.label(format_args!("level {level}, face {face}"), || commands.draw_full_screen());
            });
        }
        // The image must be drawn before the lit pass and the probes' rays sample it.
        commands.image_barrier(target.image.whole(), access::COLOR_ATTACHMENT, access::FRAGMENT_OR_COMPUTE_SAMPLE);
    }
}
