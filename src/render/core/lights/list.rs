//! This frame's lights, in the order in which the shaders read them.

use super::world_lights::WorldLights;
use crate::{render::resources::shader_types, scene::LightKind};

#[derive(Default)]
pub struct Lights {
    pub all: WorldLights,
    /// The lights that have shadow maps, in the order of `all`.
    pub casters: Vec<ShadowCaster>,
    /// What the storage buffer is to hold.
    pub packed: Vec<shader_types::Light>,
    /// Whoever changes `packed` raises this.
    pub version: u64,
}

#[derive(Clone, Copy, PartialEq)]
pub struct ShadowCaster {
    /// Its place in [`Lights::all`].
    pub light: usize,
    pub first_map: u32,
}

impl Lights {
    /// Packs every point, spot and directional light. Those without a range come first.
    pub fn pack_all(&mut self) {
        self.packed.clear();
        for has_range in [false, true] {
            for (place, light) in self.all.iter().enumerate() {
                if light.kind != LightKind::Rect && light.range.is_some() == has_range {
                    self.packed.push(self.pack(place));
                }
            }
        }
        self.version += 1;
    }

    /// `place` is the light's place in `all`.
    pub fn pack(&self, place: usize) -> shader_types::Light {
        shader_types::Light::new(&self.all[place], self.first_shadow_map(place))
    }

    pub fn first_shadow_map(&self, place: usize) -> Option<u32> {
        let found = self.casters.binary_search_by_key(&place, |caster| caster.light).ok()?;
        Some(self.casters[found].first_map)
    }
}
