//! The tone-map pass: from the floating-point target, and the bloom, to the picture.

use ash::vk;

use crate::{
    Result,
    gpu::{Commands, DescriptorSets, FRAMES_IN_FLIGHT, GraphicsDesc, Owned, Pipeline, Resource, access},
    render::{
        frame::{
            Shot,
            targets::{self, ColorImage, FINISHED, LINEAR_LIGHT_FORMAT, TargetDesc, Targets},
            tiles::Tile,
        },
        resources::{
            bindings::{Layout, tone_map_set},
            pipelines::{FULL_SCREEN_VERTEX_SHADER, Layouts, PipelineKey, Pipelines},
            shader_types,
            texture::{self, SamplerKey},
        },
    },
    scene::{Settings, ToneMap},
};

/// `None` unless the target is floating-point.
pub fn pipeline_key(target: &TargetDesc, tone_map: ToneMap, has_bloom: bool) -> Option<PipelineKey> {
    let format = target.tone_mapped_format?;
    let shader = match format {
        LINEAR_LIGHT_FORMAT => "effects/tone_mapping/linear_light.frag",
        _ if reads_samples(target) => "effects/tone_mapping/tone_map_multisampled.frag",
        _ => "effects/tone_mapping/tone_map.frag",
    };
    let state = GraphicsDesc::full_screen(format);
    let mut key = PipelineKey::graphics(Layout::ToneMap, FULL_SCREEN_VERTEX_SHADER, shader, state);
    key.constants.frame.tone_map = tone_map;
    key.constants.frame.bloom = has_bloom;
    Some(key)
}

/// Whether the pass reads each sample. Otherwise it reads the samples' mean, which the lit pass has resolved.
fn reads_samples(target: &TargetDesc) -> bool {
    target.samples != vk::SampleCountFlags::TYPE_1 && target.tone_mapped_format != Some(LINEAR_LIGHT_FORMAT)
}

pub struct ToneMapping {
    /// One for each frame in flight.
    sets: DescriptorSets,
    sampler: Owned<vk::Sampler>,
}

pub struct ToneMapPass<'a> {
    pipeline: Pipeline,
    set: vk::DescriptorSet,
    constants: shader_types::ToneMapping,
    picture: &'a ColorImage,
}

impl ToneMapping {
    pub fn new(layouts: &Layouts) -> Result<Self> {
        Ok(Self {
            sets: DescriptorSets::new(layouts.of_set(tone_map_set::SET), "tone mapping", FRAMES_IN_FLIGHT)?,
            sampler: texture::sampler(&layouts.device, SamplerKey::CLAMPING)?,
        })
    }

    /// Points the slot's set at the images, and gives the pass that reads it. `None` unless `targets` are floating-point.
    pub fn pass<'a>(
        &self,
        slot: usize,
        targets: &'a Targets,
        bloom: Option<Resource>,
        (shot, tile): (&Shot, Tile),
        settings: &Settings,
        pipelines: &Pipelines,
    ) -> Option<ToneMapPass<'a>> {
        let key = pipeline_key(&targets.desc, settings.tone_map, bloom.is_some())?;
        let light = &targets.colors[0];
        let source = light.multisampled.as_ref().filter(|_| reads_samples(&targets.desc)).unwrap_or(&light.resolved);
        let texture = |color: &ColorImage| Resource::Texture(*color.image.view, *self.sampler);
        // Without bloom the shader does not read that binding, but it must still be valid.
        let bloom = bloom.unwrap_or(texture(&light.resolved));
        self.sets.write(slot, &[(tone_map_set::SOURCE, texture(source)), (tone_map_set::BLOOM, bloom)]);

        let constants = shader_types::ToneMapping {
            tile_origin: tile.origin.as_vec2().into(),
            picture_size: [shot.width as f32, shot.height as f32],
            bloom_share: settings.bloom,
            samples: targets.desc.samples.as_raw(),
        };
        let picture = targets.tone_mapped.as_ref()?;
        Some(ToneMapPass { pipeline: pipelines.get(&key), set: self.sets.get(slot), constants, picture })
    }
}

impl ToneMapPass<'_> {
    pub fn record(&self, commands: &Commands) {
        let image = &self.picture.image;
        // The window must finish reading the last picture before the new picture is drawn.
        commands.image_barrier(image.whole(), FINISHED.discarded(), access::COLOR_ATTACHMENT);
        let colors =
            [targets::color_attachment(*self.picture.attachment, [0.0; 4]).load_op(vk::AttachmentLoadOp::DONT_CARE)];
        commands.render(image.desc.extent, vk::RenderingInfo::default().color_attachments(&colors), || {
            commands.bind(self.pipeline, self.set, bytemuck::bytes_of(&self.constants));
            commands.draw_full_screen();
        });
        // The picture must be completely drawn before the window samples it.
        commands.image_barrier(image.whole(), access::COLOR_ATTACHMENT, FINISHED);
    }
}
