//! Every descriptor set and its bindings. Layouts are made from these tables, descriptors are written by
//! these names, and a test holds both against the compiled shaders.

use ash::vk::{DescriptorType as Kind, ShaderStageFlags as Stages};

use crate::gpu::Binding;

pub const GRAPHICS_STAGES: Stages = Stages::from_raw(Stages::VERTEX.as_raw() | Stages::FRAGMENT.as_raw());

/// Makes a module with the set's `NUMBER`, a constant for each binding, and `ALL` of them.
macro_rules! descriptor_set {
    ($(#[$doc:meta])* $set:ident = $set_number:literal {
        $($binding:ident = $number:literal, $glsl_name:literal, $kind:ident, $stages:expr;)+
    }) => {
        $(#[$doc])*
        pub mod $set {
            use super::*;

            pub const NUMBER: u32 = $set_number;
            $(pub const $binding: Binding = Binding { number: $number, name: $glsl_name, kind: Kind::$kind, stages: $stages };)+
            pub const ALL: &[Binding] = &[$($binding),+];
        }
    };
}

descriptor_set! {
    /// What holds for a whole frame. It is bound once.
    frame_set = 0 {
        UNIFORMS = 0, "Frame", UNIFORM_BUFFER, GRAPHICS_STAGES;
        LIGHTS = 1, "Lights", STORAGE_BUFFER, GRAPHICS_STAGES;
        FIRST_LIGHTS = 2, "FirstLights", UNIFORM_BUFFER, GRAPHICS_STAGES;
        LIGHT_TEXELS = 3, "light_texels", UNIFORM_TEXEL_BUFFER, GRAPHICS_STAGES;
        CLUSTERS = 4, "Clusters", STORAGE_BUFFER, GRAPHICS_STAGES;
        SHADOW_MAPS = 5, "ShadowMaps", UNIFORM_BUFFER, GRAPHICS_STAGES;
        SHADOW_DEPTHS = 6, "shadow_depths", COMBINED_IMAGE_SAMPLER, GRAPHICS_STAGES;
        CUTS = 7, "Cuts", STORAGE_BUFFER, GRAPHICS_STAGES;
        CLUSTER_TEXELS = 8, "cluster_texels", UNIFORM_TEXEL_BUFFER, GRAPHICS_STAGES;
        CUT_TEXELS = 9, "cut_texels", UNIFORM_TEXEL_BUFFER, GRAPHICS_STAGES;
        IRRADIANCE = 10, "irradiance_map", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        SPECULAR_CHAIN = 11, "specular_chain", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        SPLIT_SUM = 12, "split_sum_table", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        BLOCKER_DEPTHS = 13, "blocker_depths", COMBINED_IMAGE_SAMPLER, GRAPHICS_STAGES;
    }
}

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
    /// The cull pass's.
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
    /// What occlusion culling needs beside the cull pass's.
    occlusion_set = 1 {
        UNIFORMS = 0, "Occlusion", UNIFORM_BUFFER, Stages::COMPUTE;
        PYRAMID = 1, "Pyramid", STORAGE_BUFFER, Stages::COMPUTE;
        HIDDEN = 2, "Hidden", STORAGE_BUFFER, Stages::COMPUTE;
        DEPTH = 3, "depth", COMBINED_IMAGE_SAMPLER, Stages::COMPUTE;
    }
}

descriptor_set! {
    /// The environment before it is prefiltered, for those passes and for the background.
    environment_set = 0 {
        SOURCE = 0, "source", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        COOLED = 1, "cooled", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
        HOT_SPOTS = 2, "HotSpots", UNIFORM_BUFFER, Stages::FRAGMENT;
    }
}

descriptor_set! {
    /// The present pass's: the picture, or the panel's font atlas.
    present_set = 0 {
        IMAGE = 0, "image", COMBINED_IMAGE_SAMPLER, Stages::FRAGMENT;
    }
}
