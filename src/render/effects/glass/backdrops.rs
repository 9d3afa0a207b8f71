//! The backdrops, and the pass that fills one.

use std::{mem, rc::Rc};

use ash::vk::{self, ImageUsageFlags as Usage};

use crate::{
    Result,
    gpu::{Commands, DescriptorSets, Image, ImageDesc, Resource, access},
    render::{
        frame::targets::{FINISHED, Targets},
        resources::{bindings::backdrop_set, pipelines::Layouts, texture::HALF_FLOATS, upload::Uploads},
    },
};

pub struct Backdrops {
    /// A backdrop of one texel, for the layered materials that read no backdrop.
    black: Backdrop,
    /// Each backdrop has an image of its own, so that the pixel probe can read any of them after the frame.
    taken: Vec<Backdrop>,
}

pub struct Backdrop {
    set: DescriptorSets,
    image: Rc<Image>,
}

impl Backdrop {
    fn new(image: Rc<Image>, layouts: &Layouts) -> Result<Self> {
        let set = DescriptorSets::new(layouts.of_set(backdrop_set::SET), "backdrop", 1)?;
        set.write(0, &[(backdrop_set::IMAGE, Resource::Image(*image.view))]);
        Ok(Self { set, image })
    }
}

impl Backdrops {
    pub fn new(layouts: &Layouts, uploads: &mut Uploads) -> Result<Self> {
        let image = uploads.image("no backdrop", desc(vk::Extent2D { width: 1, height: 1 }), &[0_u64])?;
        Ok(Self { black: Backdrop::new(image, layouts)?, taken: Vec::new() })
    }

    /// Removes and returns all the backdrops if their size differs from `extent`, or if none is needed.
    pub fn take_unsuited(&mut self, extent: Option<vk::Extent2D>) -> Vec<Backdrop> {
        let suit = self.taken.first().is_none_or(|first| Some(first.image.desc.extent) == extent);
        if suit { Vec::new() } else { mem::take(&mut self.taken) }
    }

    pub fn reserve(
        &mut self,
        count: usize,
        extent: vk::Extent2D,
        layouts: &Layouts,
        uploads: &mut Uploads,
    ) -> Result<()> {
        while self.taken.len() < count {
            let image =
                uploads.blank_image(&format!("backdrop {}", self.taken.len()), desc(extent), access::ANY_SAMPLE)?;
            self.taken.push(Backdrop::new(image, layouts)?);
        }
        Ok(())
    }

    pub fn set(&self, number: Option<usize>) -> vk::DescriptorSet {
        number.and_then(|number| self.taken.get(number)).unwrap_or(&self.black).set.get(0)
    }

    /// Copies what the lit pass has drawn so far, and makes mip levels of it for rough glass to read.
    pub fn record(&self, commands: &Commands, number: usize, targets: &Targets) {
        let drawn = &targets.colors[0].resolved.image;
        let backdrop = &self.taken[number].image;
        // The lit pass must finish before the blit reads what it has drawn.
        commands.image_barrier(drawn.whole(), FINISHED, access::TRANSFER_READ);
        // The last frame must finish reading the backdrop before the backdrop is replaced.
        commands.image_barrier(backdrop.whole(), access::ANY_SAMPLE.discarded(), access::TRANSFER_WRITE);
        commands.blit((drawn, 0), (backdrop, 0));
        // The blit must finish reading before the glass is drawn into the same image.
        commands.image_barrier(drawn.whole(), access::TRANSFER_READ, FINISHED);
        commands.make_mip_levels(backdrop);
    }
}

fn desc(extent: vk::Extent2D) -> ImageDesc {
    ImageDesc::new(extent, HALF_FLOATS, Usage::SAMPLED | Usage::TRANSFER_SRC | Usage::TRANSFER_DST)
        .with_all_mip_levels()
}
