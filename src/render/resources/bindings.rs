//! Every descriptor set with its bindings, and every pipeline layout. Vulkan's layouts are made from these tables, and
//! descriptors are written by these names. A test checks the tables against the compiled shaders.

use ash::vk::{DescriptorType as Kind, PhysicalDeviceLimits, ShaderStageFlags as Stages};

use crate::gpu::Binding;

pub const GRAPHICS_STAGES: Stages = Stages::from_raw(Stages::VERTEX.as_raw() | Stages::FRAGMENT.as_raw());
/// A device limits how many of each of these a stage may see.
pub const IMAGE_KINDS: [Kind; 3] = [Kind::COMBINED_IMAGE_SAMPLER, Kind::SAMPLED_IMAGE, Kind::UNIFORM_TEXEL_BUFFER];
pub const SAMPLER_KINDS: [Kind; 2] = [Kind::COMBINED_IMAGE_SAMPLER, Kind::SAMPLER];

/// Which descriptor sets a pipeline uses. Each layout also has 128 bytes of push constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    Draw,
    /// Its first sets are those of `Draw`, so sets that are bound for `Draw` stay bound for `Layered`.
    Layered,
    Cull,
    Environment,
    Floor,
    Bloom,
    ToneMap,
    Present,
    PathTrace,
    Probes,
    Reflections,
}

impl Layout {
    pub const ALL: &[Self] = &[
        Self::Draw,
        Self::Layered,
        Self::Cull,
        Self::Environment,
        Self::Floor,
        Self::Bloom,
        Self::ToneMap,
        Self::Present,
        Self::PathTrace,
        Self::Probes,
        Self::Reflections,
    ];

    /// The layout's sets, in the order of their numbers.
    pub fn sets(self) -> &'static [Set] {
        match self {
            Self::Draw => &[frame_set::SET, material_set::SET],
            Self::Layered => &[frame_set::SET, material_set::SET, layer_set::SET, backdrop_set::SET],
            Self::Bloom => &[bloom_set::SET],
            Self::ToneMap => &[tone_map_set::SET],
            Self::Cull => &[cull_set::SET, occlusion_set::SET],
            Self::Environment => &[environment_set::SET],
            Self::Floor => &[floor_set::SET],
            Self::Present => &[present_set::SET],
            Self::PathTrace => &[traced_scene_set::SET, path_set::SET],
            Self::Probes => &[traced_scene_set::SET, probe_set::SET],
            Self::Reflections => &[traced_scene_set::SET, reflection_set::SET],
        }
    }

    /// Counts the layout's bindings of these kinds that `stage` can see. Bindings that only some devices have are not
    /// counted.
    pub fn count(self, stage: Stages, kinds: &[Kind]) -> u32 {
        let bindings = self.sets().iter().flat_map(|set| set.bindings);
        let is_optional =
            |binding: &Binding| ONLY_ON_SOFTWARE_DRIVERS.contains(binding) || ONLY_FOR_INDIRECT_LIGHT.contains(binding);
        let required = bindings.filter(|binding| !is_optional(binding));
        required.filter(|binding| binding.stages.contains(stage) && kinds.contains(&binding.kind)).count() as u32
    }

    /// Whether the layout fits the device's limits. Only the layouts that trace rays need more than Tealight asks of
    /// every device.
    pub fn is_within(self, limits: &PhysicalDeviceLimits) -> bool {
        self.count(Stages::COMPUTE, &[Kind::STORAGE_BUFFER]) <= limits.max_per_stage_descriptor_storage_buffers
    }

    pub fn push_constant_stages(self) -> Stages {
        let is_for_compute = matches!(self, Self::Cull | Self::PathTrace | Self::Probes | Self::Reflections);
        if is_for_compute { Stages::COMPUTE } else { GRAPHICS_STAGES }
    }
}

#[derive(Clone, Copy)]
pub struct Set {
    pub name: &'static str,
    /// Its `set` in GLSL.
    pub number: u32,
    pub bindings: &'static [Binding],
}

/// Makes a module with a constant for each binding, and the `SET` that lists them.
macro_rules! descriptor_set {
    ($(#[$doc:meta])* $set:ident = $set_number:literal {
        $($binding:ident = $number:literal, $glsl_name:literal, $kind:ident, $stages:expr;)+
    }) => {
        $(#[$doc])*
        pub mod $set {
            use super::*;

            pub const SET: Set = Set { name: stringify!($set), number: $set_number, bindings: &[$($binding),+] };
            $(pub const $binding: Binding = Binding { number: $number, name: $glsl_name, kind: Kind::$kind, stages: $stages, count: 1 };)+
        }
    };
}

descriptor_set! {
    /// The resources that stay the same for a whole frame. This set is bound once.
    frame_set = 0 {
        UNIFORMS = 0, "Frame", UNIFORM_BUFFER, GRAPHICS_STAGES;
        LIGHTS = 1, "Lights", STORAGE_BUFFER, GRAPHICS_STAGES;
        CLUSTERS = 2, "Clusters", STORAGE_BUFFER, GRAPHICS_STAGES;
        CUTS = 3, "Cuts", STORAGE_BUFFER, GRAPHICS_STAGES;
        SHADOW_MAPS = 4, "ShadowMaps", UNIFORM_BUFFER, GRAPHICS_STAGES;
        SHADOW_DEPTHS = 5, "shadow_depths", SAMPLED_IMAGE, GRAPHICS_STAGES;
        COMPARING_SAMPLER = 6, "comparing_sampler", SAMPLER, GRAPHICS_STAGES;
        DEPTH_SAMPLER = 7, "depth_sampler", SAMPLER, GRAPHICS_STAGES;
        IRRADIANCE = 8, "irradiance_map", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        SPECULAR_CHAIN = 9, "specular_chain", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        SPLIT_SUM = 10, "split_sum_table", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        BRDF_TABLES = 11, "brdf_tables", SAMPLED_IMAGE, GRAPHICS_STAGES;
        LINEAR_SAMPLER = 12, "linear_sampler", SAMPLER, GRAPHICS_STAGES;
        RECT_LIGHTS = 13, "RectLights", STORAGE_BUFFER, GRAPHICS_STAGES;
        FIRST_LIGHTS = 20, "FirstLights", UNIFORM_BUFFER, GRAPHICS_STAGES;

        LIGHT_TEXELS = 21, "light_texels", UNIFORM_TEXEL_BUFFER, GRAPHICS_STAGES;
        CLUSTER_TEXELS = 22, "cluster_texels", UNIFORM_TEXEL_BUFFER, GRAPHICS_STAGES;
        CUT_TEXELS = 23, "cut_texels", UNIFORM_TEXEL_BUFFER, GRAPHICS_STAGES;

        INDIRECT = 30, "Indirect", UNIFORM_BUFFER, GRAPHICS_STAGES;
        G_BUFFER = 31, "g_buffer", SAMPLED_IMAGE, Stages::FRAGMENT;
        HALF_BLURRED_OCCLUSION = 32, "half_blurred_occlusion", SAMPLED_IMAGE, Stages::FRAGMENT;
        AMBIENT_OCCLUSION = 33, "ambient_occlusion", SAMPLED_IMAGE, Stages::FRAGMENT;
        GATHERED_IRRADIANCE = 34, "gathered_irradiance", SAMPLED_IMAGE, Stages::FRAGMENT;
        GATHERED_RADIANCE = 35, "gathered_radiance", SAMPLED_IMAGE, Stages::FRAGMENT;
        TRACED_REFLECTIONS = 36, "traced_reflections", SAMPLED_IMAGE, Stages::FRAGMENT;
        PROBE_IRRADIANCE = 37, "probe_irradiance", SAMPLED_IMAGE, Stages::FRAGMENT;
        PROBE_DISTANCES = 38, "probe_distances", SAMPLED_IMAGE, Stages::FRAGMENT;
        SMOOTH_REFLECTIONS = 39, "smooth_reflections", SAMPLED_IMAGE, Stages::FRAGMENT;
    }
}

/// Only the shaders for indirect light read these. A device that offers few images to a stage leaves them out.
pub const ONLY_FOR_INDIRECT_LIGHT: [Binding; 10] = [
    frame_set::INDIRECT,
    frame_set::G_BUFFER,
    frame_set::HALF_BLURRED_OCCLUSION,
    frame_set::AMBIENT_OCCLUSION,
    frame_set::GATHERED_IRRADIANCE,
    frame_set::GATHERED_RADIANCE,
    frame_set::TRACED_REFLECTIONS,
    frame_set::SMOOTH_REFLECTIONS,
    frame_set::PROBE_IRRADIANCE,
    frame_set::PROBE_DISTANCES,
];

/// A GPU's layouts leave these out, since each texel buffer would count against its limit of sampled images.
pub const ONLY_ON_SOFTWARE_DRIVERS: [Binding; 8] = [
    frame_set::LIGHT_TEXELS,
    frame_set::CLUSTER_TEXELS,
    frame_set::CUT_TEXELS,
    traced_scene_set::NODE_TEXELS,
    traced_scene_set::TRIANGLE_TEXELS,
    traced_scene_set::INSTANCE_TEXELS,
    traced_scene_set::VERTEX_TEXELS,
    traced_scene_set::CDF_TEXELS,
];

descriptor_set! {
    /// One material. It is bound for each batch.
    material_set = 1 {
        COLOR_MAP = 0, "color_map", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        ALPHA_MAP = 1, "alpha_map", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        SPECULAR_MAP = 2, "specular_map", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        EMISSIVE_MAP = 3, "emissive_map", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        NORMAL_MAP = 4, "normal_map", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        METALLIC_MAP = 5, "metallic_map", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        ROUGHNESS_MAP = 6, "roughness_map", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        OCCLUSION_MAP = 7, "occlusion_map", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        UNIFORMS = 8, "Material", UNIFORM_BUFFER, GRAPHICS_STAGES;
    }
}

descriptor_set! {
    /// What a layered material has in addition to `material_set`. Its maps are an array, whose length depends on the
    /// device.
    layer_set = 2 {
        MAPS = 0, "layer_maps", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        FACTORS = 1, "LayerFactors", UNIFORM_BUFFER, Stages::FRAGMENT;
    }
}

descriptor_set! {
    /// What lies behind the glass that is being drawn.
    backdrop_set = 3 {
        IMAGE = 0, "backdrop", SAMPLED_IMAGE, Stages::FRAGMENT;
    }
}

descriptor_set! {
    /// The image that one step of the bloom pass reads.
    bloom_set = 0 {
        SOURCE = 0, "source", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
    }
}

descriptor_set! {
    /// The images that the tone-map pass reads.
    tone_map_set = 0 {
        SOURCE = 0, "source", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        BLOOM = 1, "bloom", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
    }
}

descriptor_set! {
    /// The buffers that the cull pass reads and writes.
    cull_set = 0 {
        VIEWS = 0, "CullViews", UNIFORM_BUFFER, Stages::COMPUTE;
        GROUPS = 1, "InstanceGroups", STORAGE_BUFFER, Stages::COMPUTE;
        RUNS = 2, "Runs", STORAGE_BUFFER, Stages::COMPUTE;
        LODS = 3, "Lods", STORAGE_BUFFER, Stages::COMPUTE;
        SCRATCH = 4, "Scratch", STORAGE_BUFFER, Stages::COMPUTE;
        DRAWS = 5, "DrawCommands", STORAGE_BUFFER, Stages::COMPUTE;
        INSTANCES = 6, "Instances", STORAGE_BUFFER, Stages::COMPUTE;
    }
}

descriptor_set! {
    /// What occlusion culling needs in addition to `cull_set`.
    occlusion_set = 1 {
        UNIFORMS = 0, "Occlusion", UNIFORM_BUFFER, Stages::COMPUTE;
        PYRAMID = 1, "Pyramid", STORAGE_BUFFER, Stages::COMPUTE;
        HIDDEN = 2, "Hidden", STORAGE_BUFFER, Stages::COMPUTE;
        DEPTH = 3, "depth", COMBINED_IMAGE_SAMPLER, Stages::COMPUTE;
    }
}

descriptor_set! {
    /// The environment before it is prefiltered, for the passes that prefilter it and for the background.
    environment_set = 0 {
        SOURCE = 0, "source", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        COOLED = 1, "cooled", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        HOT_SPOTS = 2, "HotSpots", UNIFORM_BUFFER, Stages::FRAGMENT;
    }
}

descriptor_set! {
    /// The shadow on the floor under a model.
    floor_set = 0 {
        OPEN_SKY = 0, "open_sky", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
    }
}

descriptor_set! {
    /// What the present pass reads: the picture, or the panel's font atlas.
    present_set = 0 {
        IMAGE = 0, "image", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
    }
}

descriptor_set! {
    /// The scene as rays see it. It shares some numbers with `frame_set`, since both are read by the same GLSL files.
    traced_scene_set = 0 {
        UNIFORMS = 0, "TracedScene", UNIFORM_BUFFER, Stages::COMPUTE;
        LIGHTS = 1, "Lights", STORAGE_BUFFER, Stages::COMPUTE;
        TRIANGLES = 2, "Triangles", STORAGE_BUFFER, Stages::COMPUTE;
        VERTICES = 3, "TracedVertices", STORAGE_BUFFER, Stages::COMPUTE;
        INSTANCES = 4, "TracedInstances", STORAGE_BUFFER, Stages::COMPUTE;
        BVH_NODES = 5, "BvhNodes", STORAGE_BUFFER, Stages::COMPUTE;
        CDFS = 6, "Cdfs", STORAGE_BUFFER, Stages::COMPUTE;
        MATERIALS = 7, "TracedMaterials", STORAGE_BUFFER, Stages::COMPUTE;
        ATLAS = 8, "atlas", SAMPLED_IMAGE, Stages::COMPUTE;
        LIGHT_NODES = 9, "LightNodes", STORAGE_BUFFER, Stages::COMPUTE;
        ENVIRONMENT = 10, "environment", SAMPLED_IMAGE, Stages::COMPUTE;
        BRDF_TABLES = 11, "brdf_tables", SAMPLED_IMAGE, Stages::COMPUTE;
        LINEAR_SAMPLER = 12, "linear_sampler", SAMPLER, Stages::COMPUTE;
        TOP_LEVEL = 13, "top_level", ACCELERATION_STRUCTURE_KHR, Stages::COMPUTE;

        NODE_TEXELS = 21, "node_texels", UNIFORM_TEXEL_BUFFER, Stages::COMPUTE;
        TRIANGLE_TEXELS = 22, "triangle_texels", UNIFORM_TEXEL_BUFFER, Stages::COMPUTE;
        INSTANCE_TEXELS = 23, "instance_texels", UNIFORM_TEXEL_BUFFER, Stages::COMPUTE;
        VERTEX_TEXELS = 24, "vertex_texels", UNIFORM_TEXEL_BUFFER, Stages::COMPUTE;
        CDF_TEXELS = 25, "cdf_texels", UNIFORM_TEXEL_BUFFER, Stages::COMPUTE;
    }
}

descriptor_set! {
    /// What the path tracer writes.
    path_set = 1 {
        MEAN_LIGHT = 0, "mean_light", STORAGE_IMAGE, Stages::COMPUTE;
        SHOWN_LIGHT = 1, "shown_light", STORAGE_IMAGE, Stages::COMPUTE;
        STEPS = 2, "PathSteps", STORAGE_BUFFER, Stages::COMPUTE;
    }
}

descriptor_set! {
    /// What the update of the irradiance probes reads and writes. It shares some numbers with `frame_set`.
    probe_set = 1 {
        RAYS = 0, "ProbeRays", STORAGE_BUFFER, Stages::COMPUTE;
        SUBSETS = 1, "ProbeSubsets", STORAGE_BUFFER, Stages::COMPUTE;
        NEW_IRRADIANCE = 2, "new_irradiance", STORAGE_IMAGE, Stages::COMPUTE;
        NEW_DISTANCES = 3, "new_distances", STORAGE_IMAGE, Stages::COMPUTE;
        ENVIRONMENT_IRRADIANCE = 8, "irradiance_map", COMBINED_IMAGE_SAMPLER, Stages::COMPUTE;
        INDIRECT = 30, "Indirect", UNIFORM_BUFFER, Stages::COMPUTE;
        PROBE_IRRADIANCE = 37, "probe_irradiance", SAMPLED_IMAGE, Stages::COMPUTE;
        PROBE_DISTANCES = 38, "probe_distances", SAMPLED_IMAGE, Stages::COMPUTE;
    }
}

descriptor_set! {
    /// What the reflections pass reads and writes. It too shares some numbers with `frame_set`.
    reflection_set = 1 {
        NEW_REFLECTIONS = 0, "new_reflections", STORAGE_IMAGE, Stages::COMPUTE;
        ENVIRONMENT_IRRADIANCE = 8, "irradiance_map", COMBINED_IMAGE_SAMPLER, Stages::COMPUTE;
        INDIRECT = 30, "Indirect", UNIFORM_BUFFER, Stages::COMPUTE;
        G_BUFFER = 31, "g_buffer", SAMPLED_IMAGE, Stages::COMPUTE;
        PROBE_IRRADIANCE = 37, "probe_irradiance", SAMPLED_IMAGE, Stages::COMPUTE;
        PROBE_DISTANCES = 38, "probe_distances", SAMPLED_IMAGE, Stages::COMPUTE;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The figures are from the table "Required Limits" of the Vulkan specification.
    #[test]
    fn every_stage_of_a_gpus_layouts_is_within_what_all_devices_offer() {
        for layout in Layout::ALL {
            for stage in [Stages::VERTEX, Stages::FRAGMENT, Stages::COMPUTE] {
                let images = layout.count(stage, &IMAGE_KINDS);
                let samplers = layout.count(stage, &SAMPLER_KINDS);
                assert!(images <= 16 && samplers <= 16, "{layout:?}, {stage:?}: {images} images, {samplers} samplers");
                assert!(layout.count(stage, &[Kind::UNIFORM_BUFFER]) <= 12, "{layout:?}, {stage:?}");
            }
        }
    }

    #[test]
    fn a_sets_number_is_its_place_in_its_layout() {
        for layout in Layout::ALL {
            for (place, set) in layout.sets().iter().enumerate() {
                assert_eq!(set.number as usize, place, "{} in {layout:?}", set.name);
            }
        }
    }
}
