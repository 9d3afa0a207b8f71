//! The array image that holds the shadow maps, and what each of its layers still shows truly.

use std::rc::Rc;

use ash::vk;

use super::views::ShadowView;
use crate::{
    Result,
    gpu::{Device, Image, ImageDesc, Owned},
    render::world::RenderScene,
    scene::bounds::Frustum,
};

pub struct Layers {
    pub views: Vec<Owned<vk::ImageView>>,
    pub image: Image,
    /// The view that each layer holds a true picture of.
    pub contents: Vec<Option<ShadowView>>,
    pub is_laid_out: bool,
}

/// The width of each of `count` maps. With none, a single texel stands in for the descriptor.
pub fn side(count: u32) -> u32 {
    match count {
        0 => 1,
        1..=16 => 2048,
        _ => 1024,
    }
}

impl Layers {
    pub fn new(device: &Rc<Device>, format: vk::Format, count: u32) -> Result<Self> {
        let extent = vk::Extent2D { width: side(count), height: side(count) };
        let usage = vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT | vk::ImageUsageFlags::SAMPLED;
        let image = Image::new(
            device,
            "shadow maps",
            ImageDesc { layers: Some(count.max(1)), ..ImageDesc::new(extent, format, usage) },
        )?;
        let view = |layer| {
            image.whole().layer(layer).view(device, &format!("shadow map {layer}"), format, vk::ImageViewType::TYPE_2D)
        };
        Ok(Self {
            views: (0..count).map(view).collect::<Result<_>>()?,
            image,
            contents: vec![None; count as usize],
            is_laid_out: false,
        })
    }

    /// Whether these are enough for `count` maps, and of the size that so many should have.
    pub fn suit(&self, count: u32) -> bool {
        count as usize <= self.views.len() && side(count) == self.image.desc.extent.width
    }

    pub fn invalidate_moved(&mut self, world: &mut RenderScene) {
        for content in &mut self.contents {
            content.take_if(|view| {
                let frustum = Frustum::new(view.map.view_projection);
                world.dirty_bounds.iter().any(|&bounds| frustum.touches_box(bounds))
            });
        }
        world.dirty_bounds.clear();
    }
}
