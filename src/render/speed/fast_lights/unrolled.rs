//! The constants of `shaders/speed/fast_lights/unrolled.glsl`: the first few global lights each get code of their own.

use crate::{
    render::resources::{
        LightConstants, UnrolledLight,
        shader_types::{LightFlags, MAX_UNROLLED_LIGHTS},
    },
    scene::world_light::WorldLight,
};

/// What a pipeline may assume of a light.
pub fn assumed_flags(light: &WorldLight, casts_shadow: bool) -> LightFlags {
    let mut flags = LightFlags::of(light, casts_shadow);
    flags.set(LightFlags::CASTS_SHADOW, casts_shadow);
    flags
}

/// Takes the global lights in the buffer's order, each with the number of its first shadow map. The first few are
/// unrolled, and the others are left for the loop.
pub fn unroll<'a>(constants: &mut LightConstants, global_lights: impl Iterator<Item = (&'a WorldLight, Option<u32>)>) {
    for (light, first_shadow_map) in global_lights {
        let flags = assumed_flags(light, first_shadow_map.is_some());
        if constants.unrolled_count < MAX_UNROLLED_LIGHTS {
            let first_shadow_map = first_shadow_map.unwrap_or(0);
            constants.unrolled[constants.unrolled_count] = UnrolledLight { flags, first_shadow_map };
            constants.unrolled_count += 1;
        } else {
            constants.listed_flags |= flags;
        }
    }
}
