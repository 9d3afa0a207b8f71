//! The constants of `shaders/fast_lights/unrolled.glsl`: the first few global lights each get code of their own.

use crate::{
    render::{
        shader_types::{LightFlags, MAX_UNROLLED_LIGHTS},
        specialization::LightConstants,
    },
    scene::world_light::WorldLight,
};

/// What a pipeline may assume of a light. The cone's mask costs too little to be worth another pipeline.
pub fn assumed_flags(light: &WorldLight, casts_shadow: bool) -> LightFlags {
    let mut flags = LightFlags::of(light).difference(LightFlags::CONE_MASKS_AMBIENT);
    flags.set(LightFlags::CASTS_SHADOW, casts_shadow);
    flags
}

/// Takes the flags of the global lights, in the buffer's order. Those that are too many to unroll go through the loop.
pub fn unroll(constants: &mut LightConstants, global_lights: impl Iterator<Item = LightFlags>) {
    for flags in global_lights {
        if constants.unrolled_count < MAX_UNROLLED_LIGHTS {
            constants.unrolled_flags[constants.unrolled_count] = flags;
            constants.unrolled_count += 1;
        } else {
            constants.listed_flags |= flags;
        }
    }
}
