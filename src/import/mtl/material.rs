//! What MTL's values mean in the lighting equation. `docs/models.md` gives the reasons at length.

use glam::Vec3;

use super::{
    definition::{Definition, Slot},
    map::MapStatement,
    optics,
};
use crate::{
    import::warnings::Warnings,
    scene::{Map, Material},
};

/// The `Kd` of a material that has no colour and no texture.
const NEUTRAL: Vec3 = Vec3::splat(0.8);

pub fn convert(
    definition: &Definition,
    warnings: &mut Warnings,
    mut find_map: impl FnMut(Slot, &mut Warnings) -> Option<MapStatement>,
) -> Material {
    let mut find_map = |slot| find_map(slot, warnings);
    let values = definition.values();
    let (normal, bump) = (find_map(Slot::Normal), find_map(Slot::Bump));
    let bump = bump.or_else(|| normal.is_none().then(|| find_map(Slot::Displacement))?);
    let [texture, specular_map, emissive_map, alpha_map] =
        [Slot::Diffuse, Slot::Specular, Slot::Emissive, Slot::Alpha].map(|slot| Some(find_map(slot)?.map));

    let [metallic_map, roughness_map] = [Slot::Metallic, Slot::Roughness].map(|slot| Some(find_map(slot)?.map));
    let sheen_color_map = find_map(Slot::Sheen).map(|statement| statement.map);
    let under = |value: Option<f32>, map: &Option<Map>| value.filter(|&value| value > 0.0 || map.is_none());

    let has_lost_texture = texture.is_none() && definition.maps.contains_key(&Slot::Diffuse);
    let kd = factor(values.diffuse, &texture).filter(|&kd| kd != Vec3::ZERO || !has_lost_texture);
    let color = kd.unwrap_or(NEUTRAL);
    // Nobody models an invisible surface, but some exporters write `d 0` on every material.
    let opacity = values.dissolve.filter(|&d| d > 0.0).unwrap_or(1.0);
    if let Some(line) = definition.dissolve_line.filter(|_| values.dissolve != Some(opacity) && alpha_map.is_none()) {
        warnings.add(&definition.file, line, "`d 0` would be invisible, so it is taken as opaque");
    }
    // An exponent of 0 would spread the highlight over the whole lit side.
    let is_matte = values.shininess.is_some_and(|ns| ns <= 0.0) || values.illumination_model == Some(1);
    let defaults = Material::default();
    let material = Material {
        color,
        ambient: ambient_share(values.ambient, color).unwrap_or(defaults.ambient),
        diffuse: Vec3::ONE,
        specular: factor(values.specular, &specular_map).filter(|_| !is_matte).unwrap_or(Vec3::ZERO),
        shininess: values.shininess.map_or(defaults.shininess, |ns| ns.max(1.0)),
        emissive: factor(values.emissive, &emissive_map).unwrap_or(Vec3::ZERO),
        opacity: opacity.clamp(0.0, 1.0),
        // An alpha map that is the same file as the texture is ignored, because the texture's alpha is used already.
        alpha_map: alpha_map.filter(|map| texture.as_ref().is_none_or(|texture| texture.file != map.file)),
        bump_strength: normal.as_ref().or(bump.as_ref()).map_or(1.0, |statement| statement.bump_strength),
        normal_map: normal.map(|statement| statement.map),
        bump_map: bump.map(|statement| statement.map),
        metallic: under(definition.optics.metallic, &metallic_map),
        roughness: under(definition.optics.roughness, &roughness_map),
        metallic_map,
        roughness_map,
        texture,
        specular_map,
        emissive_map,
        sheen_color_map,
        ..defaults
    };
    if values.illumination_model == Some(0) { unlit(material) } else { optics::apply(material, definition) }
}

/// A colour that multiplies `map`. Exporters write black, or nothing, when the map alone is meant.
fn factor(color: Option<[f32; 3]>, map: &Option<Map>) -> Option<Vec3> {
    let color = color.map(|color| Vec3::from(color).max(Vec3::ZERO));
    if map.is_some() && color.is_none_or(|color| color == Vec3::ZERO) { Some(Vec3::ONE) } else { color }
}

/// The ambient coefficient that turns `color` into `Ka`. It is `None` if `Ka` is one of the values that exporters
/// write by default.
fn ambient_share(ka: Option<[f32; 3]>, color: Vec3) -> Option<Vec3> {
    let ka = Vec3::from(ka?).max(Vec3::ZERO);
    let is_light_grey = ka == Vec3::splat(ka.x) && ka.x >= 0.5;
    let is_filler = ka == Vec3::ZERO || ka == color || is_light_grey;
    (!is_filler).then(|| (ka / color.max(Vec3::splat(f32::EPSILON))).min(Vec3::ONE))
}

/// `illum 0` shows the colour as it is, whatever the lights.
fn unlit(material: Material) -> Material {
    Material {
        ambient: Vec3::ZERO,
        diffuse: Vec3::ZERO,
        specular: Vec3::ZERO,
        emissive: material.color,
        emissive_map: material.texture.clone(),
        metallic: None,
        roughness: None,
        metallic_map: None,
        roughness_map: None,
        ..material
    }
}
