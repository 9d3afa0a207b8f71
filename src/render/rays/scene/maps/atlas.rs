//! The atlas: one layered image that holds a copy of every material's maps, for a device that cannot index an array of
//! textures. The crate `guillotiere` packs them.

use std::{cell::Cell, cmp::Reverse, collections::HashMap, rc::Rc};

use ash::vk::{self, ImageUsageFlags as Usage};
use glam::UVec3;
use guillotiere::{SimpleAtlasAllocator, size2};

use crate::{
    Result,
    gpu::{Commands, Device, Image, ImageDesc, access},
    render::{
        rays::scene::shader_types::MapOptions,
        resources::{MaterialMap, Materials},
    },
    scene::{Filter, Wrap},
};

/// A layer is no larger than this, unless one texture is. Every device allows it.
const USUAL_SIDE: u32 = 4096;
/// The textures are on the device already, so their copies get only this share of its memory.
const SHARE_OF_MEMORY: f64 = 0.25;

pub struct Atlas {
    pub image: Image,
    /// Whether the copies have been submitted.
    pub is_filled: Cell<bool>,
    sources: Vec<Source>,
    /// Where each texture is in `sources`.
    numbers: HashMap<*const Image, usize>,
}

struct Source {
    texture: Rc<Image>,
    /// The one mip level that is copied.
    level: u32,
    place: Place,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Place {
    corner: [u32; 2],
    size: [u32; 2],
    layer: u32,
}

struct Packing {
    layer_size: [u32; 2],
    layer_count: u32,
    places: Vec<Place>,
}

impl Atlas {
    pub fn new(device: &Rc<Device>, materials: &Materials) -> Result<Self> {
        let textures = textures_of(materials);
        let physical = &device.physical;
        let room = ((SHARE_OF_MEMORY * physical.own_memory as f64) as u64).min(physical.largest_allocation);
        let level_of = |texture: &Image, dropped_levels: u32| dropped_levels.min(texture.desc.mip_levels - 1);

        let mut dropped_levels = 0;
        let packing = loop {
            let extents = textures.iter().map(|texture| texture.desc.level_extent(level_of(texture, dropped_levels)));
            let packing = pack(&Vec::from_iter(extents.map(|extent| [extent.width, extent.height])));
            let fits = packing.bytes() <= room && packing.layer_count <= device.limits().max_image_array_layers;
            if fits || dropped_levels > USUAL_SIDE.ilog2() {
                break packing;
            }
            dropped_levels += 1;
        };
        if dropped_levels > 0 {
            let times = 1 << dropped_levels;
            log::warn!(
                "the device has too little memory to trace the textures whole; making them {times} times smaller"
            );
        }

        let [width, height] = packing.layer_size;
        // A copy keeps the bytes as they are, so the shader itself decodes those maps that are sRGB.
        let usage = Usage::SAMPLED | Usage::TRANSFER_DST;
        let desc = ImageDesc::new(vk::Extent2D { width, height }, vk::Format::R8G8B8A8_UNORM, usage);
        let image = Image::new(device, "atlas", ImageDesc { layers: Some(packing.layer_count), ..desc })?;
        let numbers = textures.iter().map(Rc::as_ptr).zip(0..).collect();
        let mut sources = Vec::new();
        for (texture, place) in textures.into_iter().zip(packing.places) {
            sources.push(Source { level: level_of(&texture, dropped_levels), texture, place });
        }
        Ok(Self { image, is_filled: Cell::new(false), sources, numbers })
    }

    pub fn suits(&self, materials: &Materials) -> bool {
        let textures = textures_of(materials);
        textures.len() == self.sources.len()
            && textures.iter().all(|texture| self.numbers.contains_key(&Rc::as_ptr(texture)))
    }

    /// As `shaders/rays/maps/atlas.glsl` unpacks it.
    pub fn place_of(&self, MaterialMap { map, texture, .. }: &MaterialMap) -> UVec3 {
        let [wrap_u, wrap_v] = map.wrap();
        let mut options = MapOptions::empty();
        options.set(MapOptions::CLAMPS_U, wrap_u == Wrap::Clamp);
        options.set(MapOptions::CLAMPS_V, wrap_v == Wrap::Clamp);
        options.set(MapOptions::MIRRORS_U, wrap_u == Wrap::Mirror);
        options.set(MapOptions::MIRRORS_V, wrap_v == Wrap::Mirror);
        options.set(MapOptions::TAKES_NEAREST, map.filter == Filter::Nearest);
        options.set(MapOptions::IS_SRGB, texture.image.desc.format == vk::Format::R8G8B8A8_SRGB);
        let Place { corner, size, layer } = self.sources[self.numbers[&Rc::as_ptr(&texture.image)]].place;
        [corner, size, [options.bits(), layer]].map(|[low, high]| low | high << 16).into()
    }

    pub fn record_copies(&self, commands: &Commands) {
        let textures = || self.sources.iter().map(|source| source.texture.whole());
        // There is no earlier use to wait for. This barrier only gives the atlas the layout that the copies need.
        commands.image_barrier(self.image.whole(), access::TRANSFER_WRITE);
        // The lit pass must finish reading the textures before their layouts change.
        commands.image_barriers(textures(), access::TRANSFER_READ);
        for source in &self.sources {
            self.copy(commands, source);
        }
        // The copies must finish reading the textures before their layouts change back.
        commands.image_barriers(textures(), access::ANY_SAMPLE);
        // The copies must finish writing the atlas before a ray reads it.
        commands.image_barrier(self.image.whole(), access::COMPUTE_SAMPLE);
    }

    fn copy(&self, commands: &Commands, Source { texture, level, place }: &Source) {
        let Place { corner: [x, y], size: [width, height], layer } = *place;
        let (from, to) = (texture.whole().mip_level(*level), self.image.whole().layer(layer));
        let region = vk::ImageCopy::default()
            .src_subresource(from.subresource())
            .dst_subresource(to.subresource())
            .dst_offset(vk::Offset3D { x: x as i32, y: y as i32, z: 0 })
            .extent(vk::Extent3D { width, height, depth: 1 });
        let (read, written) = (vk::ImageLayout::TRANSFER_SRC_OPTIMAL, vk::ImageLayout::TRANSFER_DST_OPTIMAL);
        // SAFETY: both images have four bytes a texel and are laid out for the copy, and the place lies within the atlas.
        unsafe { commands.device.cmd_copy_image(commands.raw, from.image, read, to.image, written, &[region]) };
    }
}

/// Each texture once, in the order of the materials.
fn textures_of(materials: &Materials) -> Vec<Rc<Image>> {
    let mut seen = std::collections::HashSet::new();
    let all = materials.list.iter().flat_map(|material| &material.maps).map(|map| &map.texture.image);
    all.filter(|image| seen.insert(Rc::as_ptr(image))).cloned().collect()
}

impl Packing {
    fn bytes(&self) -> u64 {
        4 * u64::from(self.layer_size[0]) * u64::from(self.layer_size[1]) * u64::from(self.layer_count)
    }
}

fn pack(sizes: &[[u32; 2]]) -> Packing {
    let area = |[width, height]: [u32; 2]| u64::from(width) * u64::from(height);
    let side_for_all = sizes.iter().copied().map(area).sum::<u64>().isqrt().next_power_of_two();
    let side = side_for_all.min(USUAL_SIDE.into()) as u32;
    let layer_size = [0, 1].map(|axis| sizes.iter().map(|size| size[axis]).fold(side, u32::max));
    let as_size = |[width, height]: [u32; 2]| size2(width as i32, height as i32);

    let mut largest_first = Vec::from_iter(0..sizes.len());
    largest_first.sort_by_key(|&number| Reverse(area(sizes[number])));
    let mut layers = vec![SimpleAtlasAllocator::new(as_size(layer_size))];
    let mut places = vec![Place::default(); sizes.len()];
    for number in largest_first {
        let size = sizes[number];
        // An empty layer has room for any one texture, so this loop always ends.
        for layer in 0.. {
            if layer == layers.len() {
                layers.push(SimpleAtlasAllocator::new(as_size(layer_size)));
            }
            if let Some(found) = layers[layer].allocate(as_size(size)) {
                places[number] = Place { corner: found.min.to_u32().to_array(), size, layer: layer as u32 };
                break;
            }
        }
    }
    Packing { layer_size, layer_count: layers.len() as u32, places }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_texture_lies_within_a_layer_and_overlaps_no_other() {
        let mut sizes = vec![[8192, 16], [1, 1], [4096, 4096], [3, 5000]];
        sizes.extend((1..60).map(|number| [37 * number, 2048 - 31 * number]));
        let packing = pack(&sizes);
        let end = |place: &Place, axis: usize| place.corner[axis] + place.size[axis];
        for (number, place) in packing.places.iter().enumerate() {
            assert_eq!(place.size, sizes[number]);
            assert!(
                place.layer < packing.layer_count && (0..2).all(|axis| end(place, axis) <= packing.layer_size[axis])
            );
            for other in packing.places[..number].iter().filter(|other| other.layer == place.layer) {
                let is_apart = |axis| end(place, axis) <= other.corner[axis] || end(other, axis) <= place.corner[axis];
                assert!(is_apart(0) || is_apart(1), "{place:?} overlaps {other:?}");
            }
        }
    }

    #[test]
    fn squares_of_one_size_leave_no_room_unused() {
        assert_eq!(pack(&[[1024; 2]; 32]).bytes(), 32 * 4 * 1024 * 1024);
        assert_eq!(pack(&[]).bytes(), 4);
    }
}
