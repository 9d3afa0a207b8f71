//! The parts of glTF's JSON that are read, under the specification's names. The `gltf` crate's own types refuse files
//! that are valid, such as those with an empty scene or an animation that has no node.

use std::collections::BTreeMap;

use serde::{Deserialize, de::IgnoredAny};

/// Structs whose keys may all be left out.
macro_rules! objects {
    ($($name:ident { $($(#[$rename:meta])* $field:ident: $type:ty),* $(,)? })*) => {$(
        #[derive(Default, Deserialize)]
        #[serde(default, rename_all = "camelCase")]
        pub struct $name { $($(#[$rename])* pub $field: $type),* }
    )*};
}

/// `None` is a number that was not finite.
pub type Numbers<const N: usize> = [Option<f64>; N];
pub type Attributes = BTreeMap<String, usize>;

objects! {
    Asset { version: String, generator: String }

    Scene { nodes: Vec<usize> }
    Node {
        name: Option<String>, children: Vec<usize>, mesh: Option<usize>, skin: Option<usize>, camera: Option<usize>,
        matrix: Option<Numbers<16>>, translation: Option<Numbers<3>>, rotation: Option<Numbers<4>>,
        scale: Option<Numbers<3>>,
        weights: Option<Vec<f32>>, extensions: NodeExtensions,
    }
    NodeExtensions {
        #[serde(rename = "KHR_lights_punctual")] punctual: Option<NodeLight>,
        #[serde(rename = "EXT_mesh_gpu_instancing")] instancing: Option<Instancing>,
    }
    NodeLight { light: usize }
    Instancing { attributes: Attributes }
    Skin { inverse_bind_matrices: Option<usize>, joints: Vec<usize> }

    Animation { channels: Vec<Channel>, samplers: Vec<AnimationSampler> }
    Channel { sampler: usize, target: ChannelTarget }
    ChannelTarget { node: Option<usize>, path: String }
    AnimationSampler { input: usize, output: usize, interpolation: Option<String> }
    Named { name: Option<String> }

    Mesh { primitives: Vec<Primitive>, weights: Vec<f32> }
    Primitive {
        attributes: Attributes, indices: Option<usize>, material: Option<usize>, mode: Option<u32>,
        targets: Vec<Attributes>, extensions: PrimitiveExtensions,
    }
    PrimitiveExtensions { #[serde(rename = "KHR_draco_mesh_compression")] draco: Option<Draco> }
    Draco { buffer_view: usize, attributes: BTreeMap<String, u32> }

    Buffer { uri: Option<String>, byte_length: u64 }
    BufferView {
        buffer: usize, byte_offset: u64, byte_length: u64, byte_stride: Option<u64>, extensions: ViewExtensions,
    }
    ViewExtensions {
        #[serde(rename = "EXT_meshopt_compression", alias = "KHR_meshopt_compression")] meshopt: Option<Meshopt>,
    }
    Meshopt {
        buffer: usize, byte_offset: u64, byte_length: u64, byte_stride: u64, count: u64, mode: String,
        filter: Option<String>,
    }
    Accessor {
        buffer_view: Option<usize>, byte_offset: u64, component_type: u32, normalized: bool, count: u64,
        r#type: String, sparse: Option<Sparse>,
    }
    Sparse { count: u64, indices: SparsePart, values: SparsePart }
    SparsePart { buffer_view: usize, byte_offset: u64, component_type: u32 }

    Material {
        name: Option<String>, pbr_metallic_roughness: MetallicRoughness, normal_texture: Option<TextureInfo>,
        occlusion_texture: Option<TextureInfo>, emissive_texture: Option<TextureInfo>, emissive_factor: [f32; 3],
        alpha_mode: Option<String>, alpha_cutoff: Option<f32>, double_sided: bool, extensions: MaterialExtensions,
    }
    MetallicRoughness {
        base_color_factor: Option<[f32; 4]>, base_color_texture: Option<TextureInfo>, metallic_factor: Option<f32>,
        roughness_factor: Option<f32>, metallic_roughness_texture: Option<TextureInfo>,
    }
    MaterialExtensions {
        #[serde(rename = "KHR_materials_unlit")] unlit: Option<IgnoredAny>,
        #[serde(rename = "KHR_materials_emissive_strength")] emissive: EmissiveStrength,
        #[serde(rename = "KHR_materials_pbrSpecularGlossiness")] specular_glossiness: Option<SpecularGlossiness>,
        #[serde(rename = "KHR_materials_transmission")] transmission: Transmission,
        #[serde(rename = "KHR_materials_ior")] ior: Ior,
        #[serde(rename = "KHR_materials_volume")] volume: Volume,
        #[serde(rename = "KHR_materials_clearcoat")] clearcoat: Clearcoat,
        #[serde(rename = "KHR_materials_sheen")] sheen: Sheen,
        #[serde(rename = "KHR_materials_specular")] specular: Specular,
    }
    Transmission { transmission_factor: Option<f32>, transmission_texture: Option<TextureInfo> }
    Ior { ior: Option<f32> }
    Volume {
        thickness_factor: Option<f32>, thickness_texture: Option<TextureInfo>, attenuation_distance: Option<f32>,
        attenuation_color: Option<[f32; 3]>,
    }
    Clearcoat {
        clearcoat_factor: Option<f32>, clearcoat_texture: Option<TextureInfo>, clearcoat_roughness_factor: Option<f32>,
        clearcoat_roughness_texture: Option<TextureInfo>, clearcoat_normal_texture: Option<TextureInfo>,
    }
    Sheen {
        sheen_color_factor: Option<[f32; 3]>, sheen_color_texture: Option<TextureInfo>,
        sheen_roughness_factor: Option<f32>, sheen_roughness_texture: Option<TextureInfo>,
    }
    Specular {
        specular_factor: Option<f32>, specular_texture: Option<TextureInfo>, specular_color_factor: Option<[f32; 3]>,
        specular_color_texture: Option<TextureInfo>,
    }
    SpecularGlossiness {
        diffuse_factor: Option<[f32; 4]>, diffuse_texture: Option<TextureInfo>, specular_factor: Option<[f32; 3]>,
        glossiness_factor: Option<f32>, specular_glossiness_texture: Option<TextureInfo>,
    }
    EmissiveStrength { emissive_strength: Option<f32> }
    TextureInfo {
        index: usize, tex_coord: usize, scale: Option<f32>, strength: Option<f32>, extensions: TextureInfoExtensions,
    }
    TextureInfoExtensions { #[serde(rename = "KHR_texture_transform")] transform: TextureTransform }
    TextureTransform { offset: [f32; 2], rotation: f32, scale: Option<[f32; 2]>, tex_coord: Option<usize> }
    Texture { sampler: Option<usize>, source: Option<usize>, extensions: TextureExtensions }
    TextureExtensions {
        #[serde(rename = "EXT_texture_webp")] webp: TextureSource,
        #[serde(rename = "KHR_texture_basisu")] basisu: TextureSource,
        #[serde(rename = "EXT_texture_avif", alias = "MSFT_texture_dds")] unreadable: TextureSource,
    }
    TextureSource { source: Option<usize> }
    Image { uri: Option<String>, buffer_view: Option<usize> }
    Sampler { mag_filter: Option<u32>, min_filter: Option<u32>, wrap_s: Option<u32>, wrap_t: Option<u32> }

    Camera { perspective: Option<Projection>, orthographic: Option<Projection> }
    Projection { yfov: f32, ymag: f32, znear: f32, zfar: Option<f32> }
    Light {
        name: Option<String>, r#type: String, color: Option<[f32; 3]>, intensity: Option<f32>, range: Option<f32>,
        spot: Spot,
    }
    Spot { inner_cone_angle: f32, outer_cone_angle: Option<f32> }
}
