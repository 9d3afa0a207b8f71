//! The three passes that prefilter a new environment.

use ash::vk;
use bytemuck::{Pod, Zeroable};

use super::maps::{LAYOUT, Maps, SPECULAR_LEVELS, Target};
use crate::{
    Result,
    gpu::{Commands, GraphicsDesc, Pipeline, access},
    render::{
        frame::{Passes, targets},
        resources::{HALF_FLOATS, PipelineKey},
    },
};

/// The number of samples for each texel, at each mip level. The first level is for a mirror, and needs no samples. The
/// last levels have so few texels that many samples are cheap.
const SPECULAR_SAMPLES: [u32; SPECULAR_LEVELS as usize] = [0, 12, 32, 96, 192, 256];
const TABLE_SAMPLES: u32 = 256;

/// `shaders/effects/environment/prefilter.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct Prefilter {
    face: u32,
    roughness: f32,
    samples: u32,
    side: f32,
}

#[cfg(test)]
crate::render::spirv_tests::test_fields!(Prefilter: face roughness samples side);

/// With no `maps`, this only asks for the pipelines.
pub fn add_passes(maps: Option<&Maps>, passes: &mut Passes) -> Result<()> {
    let mut pipeline = |shader| {
        passes.pipeline(
            "the environment",
            PipelineKey::full_screen(LAYOUT, shader, GraphicsDesc::full_screen(HALF_FLOATS)),
        )
    };
    let irradiance = pipeline("effects/environment/irradiance.frag");
    let specular = pipeline("effects/environment/specular.frag");
    let split_sum = pipeline("effects/environment/split_sum.frag");
    let Some(maps) = maps else { return Ok(()) };
    // The irradiance pass sums every texel, so it takes no samples.
    passes.add("irradiance", |commands| fill(commands, maps, &maps.irradiance, irradiance, &[0]))?;
    passes.add("specular chain", |commands| fill(commands, maps, &maps.specular, specular, &SPECULAR_SAMPLES))?;
    passes.add("split-sum table", |commands| fill(commands, maps, &maps.table, split_sum, &[TABLE_SAMPLES]))
}

fn fill(commands: &Commands, maps: &Maps, target: &Target, pipeline: Pipeline, samples_per_level: &[u32]) {
    // Any shader that reads the image's old contents must finish before the image is drawn again.
    commands.image_barrier(target.image.whole().discarded(), access::COLOR_ATTACHMENT);
    for attachment in &target.attachments {
        let (level, face) = (attachment.level, attachment.face);
        let side = target.image.desc.extent.width >> level;
        // `prefiltered_radiance` in the shader has the inverse of this.
        let roughness = 1.0 - (1.0 - level as f32 / (SPECULAR_LEVELS - 1) as f32).sqrt();
        let samples = samples_per_level[level as usize];
        let constants = Prefilter { face, roughness, samples, side: side as f32 };
        let colors = [targets::color_attachment(*attachment.view, [0.0; 4]).load_op(vk::AttachmentLoadOp::DONT_CARE)];
        let extent = vk::Extent2D { width: side, height: side };
        commands.render(extent, vk::RenderingInfo::default().color_attachments(&colors), || {
            commands.bind(pipeline, maps.source_set.get(0), bytemuck::bytes_of(&constants));
            commands.label(format_args!("level {level}, face {face}"), || commands.draw_full_screen());
        });
    }
    // The image must be drawn before any shader samples it.
    commands.image_barrier(target.image.whole(), access::FRAGMENT_OR_COMPUTE_SAMPLE);
}
