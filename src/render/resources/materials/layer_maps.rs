//! Which of a layered material's maps are read. There are nine, and a device may have samplers for only two more.

use crate::{
    import::TextureRole::{self, Color, Data},
    scene::{Map, Material},
    text::escaped,
};

/// In the order of [`Material::layer_maps`].
const KEYS_AND_ROLES: [(&str, TextureRole); 9] = [
    ("transmission_map", Data),
    ("thickness_map", Data),
    ("clearcoat_map", Data),
    ("sheen_color_map", Color),
    ("specular_color_map", Color),
    ("specular_factor_map", Data),
    ("clearcoat_roughness_map", Data),
    ("sheen_roughness_map", Data),
    ("clearcoat_normal_map", Data),
];

pub struct LayerMap<'a> {
    /// Its place among the nine.
    pub number: usize,
    pub map: &'a Map,
    pub role: TextureRole,
}

/// As many of the material's maps as fit in `slots`.
pub fn layer_maps(material: &Material, slots: u32) -> Vec<LayerMap<'_>> {
    all_maps(material).take(slots as usize).collect()
}

pub fn warn_of_maps_left_out(name: &str, material: &Material, slots: u32) {
    let left_out = Vec::from_iter(all_maps(material).skip(slots as usize).map(|map| KEYS_AND_ROLES[map.number].0));
    if !left_out.is_empty() {
        log::warn!(
            "this device has too few samplers for all the maps of the material `{}`; drawing it without {}",
            escaped(name),
            left_out.join(", ")
        );
    }
}

fn all_maps(material: &Material) -> impl Iterator<Item = LayerMap<'_>> {
    let numbered = material.layer_maps().into_iter().enumerate().filter(|_| material.is_layered());
    numbered.filter_map(|(number, map)| Some(LayerMap { number, map: map.as_ref()?, role: KEYS_AND_ROLES[number].1 }))
}
