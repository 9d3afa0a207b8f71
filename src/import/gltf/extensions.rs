//! Which of glTF's extensions are read, and which can be done without.

const READ: [&str; 18] = [
    "EXT_mesh_gpu_instancing",
    "EXT_meshopt_compression",
    "EXT_texture_webp",
    "KHR_draco_mesh_compression",
    "KHR_lights_punctual",
    "KHR_materials_clearcoat",
    "KHR_materials_emissive_strength",
    "KHR_materials_ior",
    "KHR_materials_pbrSpecularGlossiness",
    "KHR_materials_sheen",
    "KHR_materials_specular",
    "KHR_materials_transmission",
    "KHR_materials_unlit",
    "KHR_materials_volume",
    "KHR_mesh_quantization",
    "KHR_meshopt_compression",
    "KHR_texture_basisu",
    "KHR_texture_transform",
];

/// An extension's name is its vendor, its subject, and the rest. These subjects leave the geometry as it is.
const SUBJECTS_OF_THE_LOOK: [&str; 9] =
    ["material", "materials", "texture", "packing", "technique", "techniques", "blend", "lights", "animation"];

pub fn is_read(name: &str) -> bool {
    READ.contains(&name)
}

/// A model that requires such an extension still has its shape without it.
pub fn changes_only_the_look(name: &str) -> bool {
    name.split('_').nth(1).is_some_and(|subject| SUBJECTS_OF_THE_LOOK.contains(&subject))
}
