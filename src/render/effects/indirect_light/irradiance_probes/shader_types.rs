//! What the CPU shares with `shaders/effects/indirect_light/irradiance_probes`. The shaders explain these.

use bytemuck::{Pod, Zeroable};
use glam::Vec3;

use crate::render::{
    rays::scene::shader_types::SurfaceFlags,
    resources::{TracingConstants, descriptor_set},
};

pub const PROBES_PER_ROW: u32 = 64;
pub const PROBE_ROWS: u32 = 32;
pub const MAX_PROBES: u32 = PROBES_PER_ROW * PROBE_ROWS;
pub const PROBES_PER_WORKGROUP: u32 = 64;
pub const IRRADIANCE_SIDE: u32 = 7;
pub const DISTANCE_SIDE: u32 = 23;
pub const BOUNCE_RAY_COUNT: u32 = 64;
pub const DIRECT_RAY_COUNT: u32 = 96;
pub const EMISSIVE_RAY_COUNT: u32 = 32;
pub const SUBSETS: u32 = 12;
pub const HARMONICS: u32 = 9;

/// In the order in which `update.glsl` numbers them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RayKind {
    Wall,
    Bounce,
    Direct,
    Emissive,
}

impl RayKind {
    /// The kinds that a scene needs, in the order in which they are traced.
    pub fn all_for(scene: TracingConstants) -> Vec<Self> {
        let mut kinds = vec![Self::Wall, Self::Bounce, Self::Direct];
        if SurfaceFlags::from_bits_retain(scene.scene_flags).contains(SurfaceFlags::IS_EMISSIVE) {
            kinds.push(Self::Emissive);
        }
        kinds
    }

    pub fn label(self) -> &'static str {
        match self {
            Self::Wall => "Wall rays",
            Self::Bounce => "Bounce rays",
            Self::Direct => "Direct rays",
            Self::Emissive => "Emissive rays",
        }
    }

    /// How many rays of this kind a probe traces in one round.
    pub fn count(self) -> u32 {
        match self {
            Self::Wall => DISTANCE_SIDE * DISTANCE_SIDE,
            Self::Bounce => BOUNCE_RAY_COUNT,
            Self::Direct => DIRECT_RAY_COUNT,
            Self::Emissive => EMISSIVE_RAY_COUNT,
        }
    }
}

/// `shaders/effects/indirect_light/irradiance_probes/update.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
pub struct ProbeUpdate {
    pub subset: u32,
    pub filled_subsets: u32,
    pub ray_count: u32,
    pub is_first: u32,
    pub first_ray: u32,
}

/// `shaders/effects/indirect_light/irradiance_probes/update.glsl`
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct ProbeRay {
    pub direction: Vec3,
    pub finding: f32,
    pub light: [f32; 4],
}

descriptor_set! {
    /// What the update of the irradiance probes reads and writes. It shares some numbers with `frame_set`.
    irradiance_probe_set = 1 {
        RAYS = 0, "ProbeRays", STORAGE_BUFFER, COMPUTE;
        SUBSETS = 1, "ProbeSubsets", STORAGE_BUFFER, COMPUTE;
        NEW_IRRADIANCE = 2, "new_irradiance", STORAGE_IMAGE, COMPUTE;
        NEW_DISTANCES = 3, "new_distances", STORAGE_IMAGE, COMPUTE;
        ENVIRONMENT_IRRADIANCE = 8, "irradiance_map", COMBINED_IMAGE_SAMPLER, COMPUTE;
        INDIRECT = 30, "Indirect", UNIFORM_BUFFER, COMPUTE;
        PROBE_IRRADIANCE = 37, "probe_irradiance", SAMPLED_IMAGE, COMPUTE;
        PROBE_DISTANCES = 38, "probe_distances", SAMPLED_IMAGE, COMPUTE;
    }
}
