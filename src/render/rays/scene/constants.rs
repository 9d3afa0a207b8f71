//! What a pipeline that traces rays is compiled to assume of the scene, and what it needs of the device.

use ash::vk;

use super::{
    map_slots::MapSlots,
    materials::flags_of,
    shader_types::{NodeKind, SurfaceFlags},
};
use crate::{
    Error, Result, Scene,
    brdf::BrdfFile,
    gpu::Device,
    render::{
        core::NamedSurface,
        resources::{Layout, MapSet, Specialization, TracingConstants},
    },
    scene::{ColorSpace, Settings},
};

/// The stack's size is rounded up to a multiple of this, so that a moving scene seldom needs a new pipeline.
const STACK_STEP: u32 = 8;
/// The depth of a large scene's BVH.
const ASSUMED_STACK_SIZE: u32 = 48;

/// Which of the shaders' features the scene uses.
#[derive(Clone, Copy, Default)]
pub struct SceneContents {
    pub flags: SurfaceFlags,
    flags_without_plain_glass: SurfaceFlags,
    pub maps: MapSet,
    /// The fingerprint of all the `.brdf` files.
    pub brdf_files: u64,
    /// A bit for each kind of leaf in the light BVH.
    pub light_kinds: u32,
    stack_size: u32,
    map_slots: MapSlots,
    pub fits_texel_views: bool,
    has_fog: bool,
    has_cookies: bool,
}

impl SceneContents {
    pub fn new(stack_size: u32, map_slots: MapSlots) -> Self {
        Self { stack_size, map_slots, ..Self::default() }
    }

    /// Without building anything. It assumes every kind of light, so no scene with these surfaces needs a larger shader.
    pub fn assumed(surfaces: &[NamedSurface], device: &Device) -> Self {
        let mut contents =
            Self { light_kinds: u32::MAX, ..Self::new(ASSUMED_STACK_SIZE, MapSlots::of(&device.physical)) };
        contents.add_surface(SurfaceFlags::IS_RECT_LIGHT | SurfaceFlags::IS_MARKER | SurfaceFlags::IS_CAMERA_ONLY);
        for surface in surfaces {
            contents.add_surface(flags_of(surface.material, surface.constants));
            contents.maps = contents.maps.union(surface.constants.material.maps);
        }
        let fingerprints = surfaces.iter().map(|surface| surface.constants.material.brdf_files);
        contents.brdf_files = BrdfFile::joined(fingerprints);
        contents
    }

    pub fn note_fog_and_cookies(&mut self, scene: &Scene) {
        (self.has_fog, self.has_cookies) = (scene.visible_fog().is_some(), scene.has_cookies());
    }

    pub fn add_surface(&mut self, flags: SurfaceFlags) {
        self.flags |= flags;
        if !flags.contains(SurfaceFlags::IS_PLAIN_GLASS) {
            self.flags_without_plain_glass |= flags;
        }
    }

    pub fn constants(&self, settings: &Settings) -> Specialization {
        let stack_size = self.stack_size.max(1).next_multiple_of(STACK_STEP);
        let tracing = TracingConstants {
            scene_flags: self.flags.bits(),
            stack_size,
            light_kinds: self.light_kinds,
            texture_slots: self.map_slots.textures,
            sampler_slots: self.map_slots.samplers,
            ..TracingConstants::default()
        };
        let mut constants = Specialization { tracing, ..Specialization::default() };
        constants.frame.linear_color = settings.color_space == ColorSpace::Linear;
        constants.frame.environment = settings.environment.is_some();
        constants.frame.fog = self.has_fog;
        constants.frame.cookies = self.has_cookies;
        constants.lights.fits_texel_views = self.fits_texel_views;
        constants.surface.material.maps = self.maps;
        constants.surface.material.brdf_files = self.brdf_files;
        constants
    }

    /// The constants for a frame's rays, which have far less time than a path's.
    /// They ignore plain glass and the layers of a material, and take the environment's light from the probes.
    pub fn real_time_constants(&self, settings: &Settings) -> Specialization {
        let layers = SurfaceFlags::IS_LAYERED | SurfaceFlags::HAS_SHEEN | SurfaceFlags::HAS_CLEARCOAT;
        let flags = self.flags_without_plain_glass - layers;
        let light_kinds = self.light_kinds & !(1 << NodeKind::EnvironmentLight as u32);
        let mut constants = Self { flags, light_kinds, ..*self }.constants(settings);
        constants.tracing.ignores_plain_glass = self.flags.contains(SurfaceFlags::IS_PLAIN_GLASS);
        constants
    }
}

/// The names of the four variants of a shader that traces rays.
macro_rules! variants {
    ($file:literal) => {
        [[$file, concat!($file, " -DATLAS")], [concat!($file, " -DRAY_QUERY"), concat!($file, " -DRAY_QUERY -DATLAS")]]
    };
}
pub(crate) use variants;

/// Chooses among the `variants!` of a shader. `constants` describe the traced scene.
pub fn ray_shader(variants: [[&'static str; 2]; 2], device: &Device, constants: &Specialization) -> &'static str {
    let has_atlas = constants.tracing.texture_slots == 0;
    variants[usize::from(device.physical.uses_ray_queries)][usize::from(has_atlas)]
}

/// `layout` is that of a pipeline that traces rays. Only those need more than Tealight asks of every device.
pub fn check_device(device: &Device, layout: Layout) -> Result<()> {
    let needed = layout.count(vk::ShaderStageFlags::COMPUTE, &[vk::DescriptorType::STORAGE_BUFFER]);
    if needed <= device.limits().max_per_stage_descriptor_storage_buffers {
        return Ok(());
    }
    Err(Error::new(format_args!(
        "{} cannot trace rays, which needs {needed} storage buffers in a shader stage",
        device.physical.name
    )))
}
