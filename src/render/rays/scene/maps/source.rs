//! Chooses between the arrays and the atlas.

use std::rc::Rc;

use glam::UVec3;

use super::{atlas::Atlas, texture_arrays::TextureArrays};
use crate::{
    Result,
    gpu::{DescriptorSets, Device, Resource},
    render::{
        frame::Passes,
        rays::scene::{map_slots::MapSlots, shader_types::traced_scene_set as set},
        resources::{MaterialMap, Materials},
    },
};

pub enum Maps {
    Arrays(TextureArrays),
    Atlas(Rc<Atlas>),
}

impl Maps {
    /// The atlas of `old` is kept if it has the same textures.
    pub fn new(materials: &Materials, old: Option<&Self>, device: &Rc<Device>) -> Result<Self> {
        if let Some(arrays) = TextureArrays::new(materials, MapSlots::of(&device.physical)) {
            return Ok(Self::Arrays(arrays));
        }
        match old {
            Some(Self::Atlas(old)) if old.suits(materials) => Ok(Self::Atlas(old.clone())),
            _ => Ok(Self::Atlas(Rc::new(Atlas::new(device, materials)?))),
        }
    }

    /// The lengths of the shaders' arrays. An atlas needs none.
    pub fn slots(&self) -> MapSlots {
        match self {
            Self::Arrays(arrays) => arrays.slots,
            Self::Atlas(_) => MapSlots::default(),
        }
    }

    /// The three words by which a shader finds the map's texels.
    pub fn place_of(&self, map: &MaterialMap) -> UVec3 {
        match self {
            Self::Arrays(arrays) => arrays.place_of(map),
            Self::Atlas(atlas) => atlas.place_of(map),
        }
    }

    pub fn write(&self, sets: &DescriptorSets) {
        match self {
            Self::Arrays(arrays) => arrays.write(sets),
            Self::Atlas(atlas) => sets.write(0, &[(set::ATLAS, Resource::Image(*atlas.image.view))]),
        }
    }

    pub fn add_preparation(&self, passes: &mut Passes) -> Result<()> {
        match self {
            Self::Atlas(atlas) if !atlas.is_filled.get() => {
                passes.add("fill atlas", |commands| atlas.record_copies(commands))
            }
            _ => Ok(()),
        }
    }

    pub fn note_prepared(&self) {
        if let Self::Atlas(atlas) = self {
            atlas.is_filled.set(true);
        }
    }
}
