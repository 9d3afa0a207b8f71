//! One backdrop: a copy of what has been drawn so far, with mip levels for rough glass to read.

use std::rc::Rc;

use ash::vk::{self, AttachmentLoadOp as LoadOp};

use crate::{
    Result,
    gpu::{Commands, DescriptorSets, FRAMES_IN_FLIGHT, GraphicsDesc, Image, Owned, Pipeline, Resource, access},
    render::{
        core::Frame,
        frame::{TargetDesc, targets},
        resources::{HALF_FLOATS, Layout, Layouts, PipelineKey, backdrop_set, descriptor_set},
    },
};

descriptor_set! {
    /// The image whose samples are averaged.
    resolve_set = 0 {
        SOURCE = 0, "source", COMBINED_IMAGE_SAMPLER, FRAGMENT;
    }
}

/// `None` where the lit pass's own mean of the samples will do.
pub fn resolve_key(target: &TargetDesc) -> Option<PipelineKey> {
    const LAYOUT: Layout = Layout::graphics(&[resolve_set::SET]);
    let state = GraphicsDesc::full_screen(HALF_FLOATS);
    target.tone_maps_each_sample().then(|| PipelineKey::full_screen(LAYOUT, "effects/glass/resolve.frag", state))
}

pub struct Backdrop {
    /// For the glass that reads it.
    pub set: DescriptorSets,
    /// One for each frame in flight.
    resolve_sets: DescriptorSets,
    first_level: Owned<vk::ImageView>,
    pub image: Rc<Image>,
}

impl Backdrop {
    pub fn new(image: Rc<Image>, layouts: &Layouts) -> Result<Self> {
        let set = layouts.allocate(backdrop_set::SET, "backdrop", 1)?;
        set.write(0, &[(backdrop_set::IMAGE, Resource::Image(*image.view))]);
        let resolve_sets = layouts.allocate(resolve_set::SET, "backdrop's source", FRAMES_IN_FLIGHT)?;
        let level = image.whole().mip_level(0);
        let first_level = level.view(&layouts.device, "backdrop, level 0", HALF_FLOATS, vk::ImageViewType::TYPE_2D)?;
        Ok(Self { set, resolve_sets, first_level, image })
    }

    pub fn set_source(&self, frame: &Frame) {
        let source = frame.fixed_images.texture(frame.targets.light());
        self.resolve_sets.write(frame.slot, &[(resolve_set::SOURCE, source)]);
    }

    /// `resolve` is the pipeline of `resolve_key`.
    pub fn take(&self, commands: &Commands, frame: &Frame, resolve: Option<Pipeline>) {
        // The last frame must finish reading the backdrop before the backdrop is replaced.
        commands.image_barrier(self.image.whole().discarded(), access::TRANSFER_WRITE);
        let drawn = frame.targets.light();
        if let Some(pipeline) = resolve {
            // Drawing must finish before the shader reads the samples.
            commands.image_barrier(drawn.whole(), access::FRAGMENT_SAMPLE);
            commands.image_barrier(self.image.whole().mip_level(0), access::COLOR_ATTACHMENT);
            let colors = [targets::color_attachment(*self.first_level, [0.0; 4]).load_op(LoadOp::DONT_CARE)];
            let sample_count = drawn.desc.samples.as_raw();
            commands.render(drawn.desc.extent, vk::RenderingInfo::default().color_attachments(&colors), || {
                commands.bind(pipeline, self.resolve_sets.get(frame.slot), bytemuck::bytes_of(&sample_count));
                commands.draw_full_screen();
            });
        } else {
            // Drawing must finish before the blit reads the picture.
            commands.image_barrier(drawn.whole(), access::TRANSFER_READ);
            commands.blit((drawn, 0), (&self.image, 0));
        }
        commands.make_mip_levels(&self.image);
    }
}
