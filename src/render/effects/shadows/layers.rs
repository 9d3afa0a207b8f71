//! The array image that holds the shadow maps, its samplers, and which of its layers are up to date.

use std::rc::Rc;

use ash::vk;

use super::views::ShadowView;
use crate::{
    Result,
    gpu::{Access, Binding, Device, Image, ImageDesc, Owned, Resource, access},
    render::{
        frame::targets,
        resources::{Uploads, frame_set},
    },
    scene::bounds::{Aabb, Frustum},
};

/// Per-vertex shading reads the maps in the vertex stage, and the fog reads them in a compute shader.
pub const SAMPLED: Access = access::ANY_SAMPLE;

pub struct Layers {
    pub views: Vec<Owned<vk::ImageView>>,
    pub image: Rc<Image>,
    comparing_sampler: Owned<vk::Sampler>,
    /// This sampler reads a depth. The other sampler compares a value with the depth.
    depth_sampler: Owned<vk::Sampler>,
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
        let [comparing_sampler, depth_sampler] = samplers(&uploads.device)?;
        Ok(Self { views, image, comparing_sampler, depth_sampler, contents: vec![None; count as usize] })
    }

    /// Call this when something has moved within these boxes.
    pub fn invalidate_within(&mut self, moved: &[Aabb]) {
        for content in &mut self.contents {
            let Some(view) = content else { continue };
            let frustum = Frustum::new(view.map.view_projection);
            if moved.iter().any(|&bounds| frustum.touches_box(bounds)) {
                *content = None;
            }
        }
    }

    pub fn descriptors(&self) -> [(Binding, Resource<'_>); 3] {
        [
            (frame_set::SHADOW_DEPTHS, Resource::Image(*self.image.view)),
            (frame_set::COMPARING_SAMPLER, Resource::Sampler(*self.comparing_sampler)),
            (frame_set::DEPTH_SAMPLER, Resource::Sampler(*self.depth_sampler)),
        ]
    }

    /// Whether there are enough layers for `count` maps, and they have the right size for that count.
    pub fn suit(&self, count: u32) -> bool {
        count as usize <= self.views.len() && side(count) == self.image.desc.extent.width
    }
}

fn samplers(device: &Rc<Device>) -> Result<[Owned<vk::Sampler>; 2]> {
    let (_, features) = device.physical.depth_format(vk::FormatFeatureFlags::SAMPLED_IMAGE);
    let can_blend = features.contains(vk::FormatFeatureFlags::SAMPLED_IMAGE_FILTER_LINEAR);
    let filter = if can_blend { vk::Filter::LINEAR } else { vk::Filter::NEAREST };
    let plain = vk::SamplerCreateInfo::default()
        .address_mode_u(vk::SamplerAddressMode::CLAMP_TO_EDGE)
        .address_mode_v(vk::SamplerAddressMode::CLAMP_TO_EDGE)
        .address_mode_w(vk::SamplerAddressMode::CLAMP_TO_EDGE)
        .max_lod(vk::LOD_CLAMP_NONE);
    let comparing =
        plain.mag_filter(filter).min_filter(filter).compare_enable(true).compare_op(vk::CompareOp::GREATER_OR_EQUAL);
    // SAFETY: each info is complete, and filters only if the format allows it.
    let sampler = |name, info| Owned::new(device, name, unsafe { device.create_sampler(info, None) });
    Ok([sampler("shadow sampler", &comparing)?, sampler("blocker sampler", &plain)?])
}
