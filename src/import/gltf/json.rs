//! The parts of glTF's JSON that are read, under the specification's names. The `gltf` crate's own types refuse files
//! that are valid, such as those with an empty scene or an animation that has no node.

use std::collections::BTreeMap;

use serde::{Deserialize, de::IgnoredAny};

/// The error says where in the file the fault lies. The file's name is added last.
pub type Checked<T> = Result<T, String>;

/// The item that an index names. `list` is the array's name in the file.
pub fn item<'a, T>(items: &'a [T], list: &str, index: usize) -> Checked<&'a T> {
    items.get(index).ok_or_else(|| format!("there is no {list}[{index}]: the file has {}", items.len()))
}

/// Puts an array's item in front of an error.
pub fn within(list: &str, index: usize) -> impl Fn(String) -> String {
    move |cause| format!("{list}[{index}]: {cause}")
}

/// Structs whose keys may all be left out.
macro_rules! objects {
    ($($name:ident { $($(#[$rename:meta])* $field:ident: $type:ty),* $(,)? })*) => {$(
        #[derive(Default, Deserialize)]
        #[serde(default, rename_all = "camelCase")]
        pub struct $name { $($(#[$rename])* pub $field: $type),* }
    )*};
}

pub type Attributes = BTreeMap<String, usize>;

objects! {
    Root {
        asset: Asset, extensions_used: Vec<String>, extensions_required: Vec<String>, extensions: RootExtensions,
        scene: Option<usize>, scenes: Vec<Scene>, nodes: Vec<Node>, meshes: Vec<Mesh>, skins: Vec<Skin>,
        cameras: Vec<Camera>, animations: Vec<IgnoredAny>,
        buffers: Vec<Buffer>, buffer_views: Vec<BufferView>, accessors: Vec<Accessor>,
        materials: Vec<Material>, textures: Vec<Texture>, images: Vec<Image>, samplers: Vec<Sampler>,
    }
    Asset { version: String, generator: String }
    RootExtensions { #[serde(rename = "KHR_lights_punctual")] punctual: Lights }

    Scene { nodes: Vec<usize> }
    Node {
        name: Option<String>, children: Vec<usize>, mesh: Option<usize>, skin: Option<usize>, camera: Option<usize>,
        matrix: Option<[f64; 16]>, translation: [f64; 3], rotation: Option<[f64; 4]>, scale: Option<[f64; 3]>,
        weights: Option<Vec<f32>>, extensions: NodeExtensions,
    }
    NodeExtensions {
        #[serde(rename = "KHR_lights_punctual")] punctual: Option<NodeLight>,
        #[serde(rename = "EXT_mesh_gpu_instancing")] instancing: Option<Instancing>,
    }
    NodeLight { light: usize }
    Instancing { attributes: Attributes }
    Skin { inverse_bind_matrices: Option<usize>, joints: Vec<usize> }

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
    }
    EmissiveStrength { emissive_strength: Option<f32> }
    TextureInfo {
        index: usize, tex_coord: usize, scale: Option<f32>, strength: Option<f32>, extensions: TextureInfoExtensions,
    }
    TextureInfoExtensions { #[serde(rename = "KHR_texture_transform")] transform: TextureTransform }
    TextureTransform { offset: [f32; 2], rotation: f32, scale: Option<[f32; 2]>, tex_coord: Option<usize> }
    Texture { sampler: Option<usize>, source: Option<usize>, extensions: TextureExtensions }
    TextureExtensions { #[serde(rename = "EXT_texture_webp")] webp: TextureSource }
    TextureSource { source: Option<usize> }
    Image { uri: Option<String>, buffer_view: Option<usize> }
    Sampler { mag_filter: Option<u32>, min_filter: Option<u32>, wrap_s: Option<u32>, wrap_t: Option<u32> }

    Camera { perspective: Option<Projection>, orthographic: Option<Projection> }
    Projection { yfov: f32, ymag: f32, znear: f32, zfar: Option<f32> }
    Lights { lights: Vec<Light> }
    Light {
        name: Option<String>, r#type: String, color: Option<[f32; 3]>, intensity: Option<f32>, range: Option<f32>,
        spot: Spot,
    }
    Spot { inner_cone_angle: f32, outer_cone_angle: Option<f32> }
}
