//! The array image that holds the shadow maps, and which of its layers are up to date.

use std::rc::Rc;

use ash::vk;

use super::views::ShadowView;
use crate::{
    Result,
    gpu::{Access, Image, ImageDesc, Owned, access},
    render::{frame::targets, resources::upload::Uploads},
};

/// Per-vertex shading reads the maps in the vertex stage.
pub const SAMPLED: Access = access::FRAGMENT_SAMPLE.and(access::VERTEX_SAMPLE);

pub struct Layers {
    pub views: Vec<Owned<vk::ImageView>>,
    pub image: Rc<Image>,
    /// For each layer, the view whose depths it holds. It is `None` if the layer is out of date.
    pub contents: Vec<Option<ShadowView>>,
}

/// The width of each map, in a scene with `count` maps. With no maps, the image is a single texel, because the
/// descriptor must still point to an image.
pub fn side(count: u32) -> u32 {
    match count {
        0 => 1,
        1..=16 => 2048,
        _ => 1024,
    }
}

impl Layers {
    pub fn new(uploads: &mut Uploads, count: u32) -> Result<Self> {
        let format = targets::depth_format(&uploads.device);
        let extent = vk::Extent2D { width: side(count), height: side(count) };
        let usage = vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT | vk::ImageUsageFlags::SAMPLED;
        let desc = ImageDesc { layers: Some(count.max(1)), ..ImageDesc::new(extent, format, usage) };
        // Even layers that are never drawn must be in the layout that the descriptor names.
        let image = uploads.blank_image("shadow maps", desc, SAMPLED)?;
        let mut views = Vec::new();
        for layer in 0..count {
            let name = format!("shadow map {layer}");
            views.push(image.whole().layer(layer).view(&uploads.device, &name, format, vk::ImageViewType::TYPE_2D)?);
        }
        Ok(Self { views, image, contents: vec![None; count as usize] })
    }

    /// Whether there are enough layers for `count` maps, and they have the right size for that count.
    pub fn suit(&self, count: u32) -> bool {
        count as usize <= self.views.len() && side(count) == self.image.desc.extent.width
    }
}
