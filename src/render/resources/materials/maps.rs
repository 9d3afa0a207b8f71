//! How a material's map is read: which texture, and at which coordinates.

use crate::{
    Scene,
    import::TextureRole,
    render::resources::texture::TextureKey,
    scene::{AlphaMode, ColorSpace, Map, Material},
};

pub fn texture_key(scene: &Scene, material: &Material, map: &Map, role: TextureRole) -> TextureKey {
    // Alpha can hide parts of a colour map, if it comes from a map that lies on the surface in the same way.
    let can_be_hidden = role == TextureRole::Color && material.alpha_mode != AlphaMode::Opaque;
    let hides_parts = |other: &&Map| can_be_hidden && other.scale == map.scale && other.offset == map.offset;
    TextureKey {
        path: map.file.clone(),
        role,
        is_srgb: role == TextureRole::Color && scene.render.color_space == ColorSpace::Linear,
        has_alpha: material.texture.as_ref().filter(hides_parts).is_some_and(|texture| texture.file == map.file),
        mask: material.alpha_map.as_ref().filter(hides_parts).map(|mask| mask.file.clone()),
    }
}

/// The two rows of the matrix that scales, turns and then shifts a map's coordinates.
pub fn uv_transform(material: &Material, map: &Map) -> [[f32; 4]; 2] {
    let scale = map.scale * material.uv_scale;
    let (sin, cos) = map.rotation.sin_cos();
    [[cos * scale.x, -sin * scale.y, map.offset.x, 0.0], [sin * scale.x, cos * scale.y, map.offset.y, 0.0]]
}
