//! The extensions for glass, coats and cloth, as a material's keys.

use glam::Vec3;

use super::{
    json::{MaterialExtensions, TextureInfo},
    list::Checked,
};
use crate::scene::{Map, Material};

/// It is far beyond any real value, and far short of where products overflow.
const LARGEST: f32 = 1e9;

/// `map` loads a texture. Those of a layer that is switched off are not loaded.
pub fn add_to(
    material: &mut Material,
    json: &MaterialExtensions,
    mut map: impl FnMut(&Option<TextureInfo>) -> Checked<Option<Map>>,
) -> Checked<()> {
    let MaterialExtensions { transmission, ior, volume, clearcoat, sheen, specular, .. } = json;
    material.ior = match ior.ior {
        None => material.ior,
        Some(0.0) => 0.0,
        Some(ior) => ior.clamp(1.0, LARGEST),
    };
    material.specular_factor = fraction(specular.specular_factor.or(Some(1.0)));
    material.specular_color = color(specular.specular_color_factor, Vec3::ONE, LARGEST);
    material.specular_factor_map = map(&specular.specular_texture)?;
    material.specular_color_map = map(&specular.specular_color_texture)?;

    material.transmission = fraction(transmission.transmission_factor);
    if material.is_glass() {
        material.transmission_map = map(&transmission.transmission_texture)?;
        material.thickness = volume.thickness_factor.unwrap_or(0.0).clamp(0.0, LARGEST);
        material.thickness_map = map(&volume.thickness_texture)?;
        material.absorption_color = color(volume.attenuation_color, Vec3::ONE, 1.0);
        material.absorption_distance =
            volume.attenuation_distance.filter(|&distance| distance > 0.0 && distance.is_finite());
    }

    material.clearcoat = fraction(clearcoat.clearcoat_factor);
    if material.has_clearcoat() {
        let normals = &clearcoat.clearcoat_normal_texture;
        material.clearcoat_map = map(&clearcoat.clearcoat_texture)?;
        material.clearcoat_roughness = fraction(clearcoat.clearcoat_roughness_factor);
        material.clearcoat_roughness_map = map(&clearcoat.clearcoat_roughness_texture)?;
        material.clearcoat_normal_map = map(normals)?;
        material.clearcoat_bump_strength = normals.as_ref().and_then(|info| info.scale).unwrap_or(1.0);
    }

    material.sheen_color = color(sheen.sheen_color_factor, Vec3::ZERO, 1.0);
    if material.has_sheen() {
        material.sheen_color_map = map(&sheen.sheen_color_texture)?;
        material.sheen_roughness = fraction(sheen.sheen_roughness_factor);
        material.sheen_roughness_map = map(&sheen.sheen_roughness_texture)?;
    }
    Ok(())
}

fn fraction(factor: Option<f32>) -> f32 {
    factor.unwrap_or(0.0).clamp(0.0, 1.0)
}

fn color(factor: Option<[f32; 3]>, default: Vec3, brightest: f32) -> Vec3 {
    factor.map_or(default, Vec3::from).clamp(Vec3::ZERO, Vec3::splat(brightest))
}
