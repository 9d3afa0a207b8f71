//! High dynamic range. Where a pass needs the light itself, the lit pass draws to a floating-point target, and the pass
//! in this file tone-maps that. Any other scene is tone-mapped as it is drawn.

use ash::vk;
use bytemuck::{Pod, Zeroable};

use super::bloom::Bloom;
use crate::{
    Result,
    gpu::{DescriptorSets, FRAMES_IN_FLIGHT, GraphicsDesc, access},
    render::{
        core::{Feature, Features, Frame, FrameDesc, Plan, find},
        frame::{LINEAR_LIGHT_FORMAT, Passes, Shot, TargetDesc, Targets, Tile, targets},
        resources::{FixedImages, Layout, Layouts, PipelineKey, descriptor_set},
    },
    scene::{Settings, ToneMap},
};

descriptor_set! {
    /// The images that the tone-map pass reads.
    tone_map_set = 0 {
        SOURCE = 0, "source", COMBINED_IMAGE_SAMPLER, FRAGMENT;
        BLOOM = 1, "bloom", COMBINED_IMAGE_SAMPLER, FRAGMENT;
    }
}

const LAYOUT: Layout = Layout::graphics(&[tone_map_set::SET]);

/// `shaders/effects/tone_mapping/tone_map.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct ToneMapping {
    tile_origin: [f32; 2],
    picture_size: [f32; 2],
    bloom_share: f32,
    samples: u32,
}

#[cfg(test)]
crate::render::spirv_tests::test_fields!(ToneMapping: tile_origin picture_size bloom_share samples);

#[derive(Default)]
pub struct ToneMapper {
    /// One for each frame in flight.
    sets: Option<DescriptorSets>,
}

/// What is to be tone-mapped.
pub struct ToneMapSource<'a> {
    pub slot: usize,
    pub targets: &'a Targets,
    pub shot: &'a Shot,
    pub tile: Tile,
    pub settings: &'a Settings,
    /// `None` if the picture has no bloom.
    pub bloom: Option<&'a Bloom>,
}

impl Feature for ToneMapper {
    fn describe(&self, desc: &mut FrameDesc) -> Result<()> {
        if desc.needs_linear_light || desc.shot.linear_light {
            desc.target = desc.target.with_hdr(desc.shot.linear_light);
            desc.constants.frame.hdr = true;
            desc.constants.frame.tone_map = ToneMap::None;
        }
        Ok(())
    }

    fn prepare(&mut self, frame: &mut Frame, earlier: &mut Features) -> Result<()> {
        if frame.desc.target.is_hdr() {
            self.set_source(&ToneMapSource::of(frame, earlier), frame.layouts, frame.fixed_images)?;
        }
        Ok(())
    }

    fn add_passes(&self, plan: &mut Plan, passes: &mut Passes) -> Result<()> {
        let source = plan.frame.map(|frame| ToneMapSource::of(frame, plan.features));
        self.add_pass(passes, &plan.desc.target, plan.desc.settings().tone_map, source.as_ref())
    }
}

impl ToneMapper {
    pub fn set_source(&mut self, source: &ToneMapSource, layouts: &Layouts, fixed_images: &FixedImages) -> Result<()> {
        let sets = match &mut self.sets {
            Some(sets) => sets,
            empty => empty.insert(layouts.allocate(tone_map_set::SET, "tone mapping", FRAMES_IN_FLIGHT)?),
        };
        // Without bloom the shader does not read that binding, but it must still be valid.
        let bloom = source.bloom.and_then(Bloom::spread_light).unwrap_or(fixed_images.texture(&fixed_images.black));
        sets.write(
            source.slot,
            &[(tone_map_set::SOURCE, fixed_images.texture(source.targets.light())), (tone_map_set::BLOOM, bloom)],
        );
        Ok(())
    }

    /// Adds nothing unless the target is floating-point. `source` is what `set_source` was given.
    pub fn add_pass(
        &self,
        passes: &mut Passes,
        target: &TargetDesc,
        tone_map: ToneMap,
        source: Option<&ToneMapSource>,
    ) -> Result<()> {
        let Some(format) = target.tone_mapped_format else { return Ok(()) };
        let shader = match format {
            LINEAR_LIGHT_FORMAT => "effects/tone_mapping/linear_light.frag",
            _ if target.tone_maps_each_sample() => "effects/tone_mapping/tone_map_multisampled.frag",
            _ => "effects/tone_mapping/tone_map.frag",
        };
        let mut key = PipelineKey::full_screen(LAYOUT, shader, GraphicsDesc::full_screen(format));
        key.constants.frame.tone_map = tone_map;
        let pipeline = passes.pipeline("tone mapping", key);

        let (Some(sets), Some(source)) = (&self.sets, source) else { return Ok(()) };
        let Some(picture) = &source.targets.tone_mapped else { return Ok(()) };
        let constants = ToneMapping {
            tile_origin: source.tile.origin.as_vec2().into(),
            picture_size: [source.shot.width as f32, source.shot.height as f32],
            bloom_share: source.bloom.map_or(0.0, |_| source.settings.bloom),
            samples: target.samples.as_raw(),
        };
        passes.add("tone map", |commands| {
            // The light and its bloom must be completely drawn before they are sampled.
            let bloom = source.bloom.and_then(Bloom::image).map(|pyramid| pyramid.whole().mip_level(0));
            commands.image_barriers([source.targets.light().whole()].into_iter().chain(bloom), access::FRAGMENT_SAMPLE);
            // The window must finish reading the last picture before the new picture is drawn.
            commands.image_barrier(picture.image.whole().discarded(), access::COLOR_ATTACHMENT);
            let colors =
                [targets::color_attachment(*picture.attachment, [0.0; 4]).load_op(vk::AttachmentLoadOp::DONT_CARE)];
            commands.render(target.extent, vk::RenderingInfo::default().color_attachments(&colors), || {
                commands.bind(pipeline, sets.get(source.slot), bytemuck::bytes_of(&constants));
                commands.draw_full_screen();
            });
        })
    }
}

impl<'a> ToneMapSource<'a> {
    fn of(frame: &'a Frame, features: &'a Features) -> Self {
        let (shot, settings) = (frame.desc.shot, frame.desc.settings());
        let bloom = Bloom::is_on(shot, settings).then(|| find::<Bloom>(features));
        Self { slot: frame.slot, targets: &frame.targets, shot, tile: frame.desc.tile, settings, bloom }
    }
}
