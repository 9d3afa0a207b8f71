//! What glTF's extensions add to a metallic-roughness material: glass, a coat, a sheen and a specular of its own.

use glam::Vec3;

use super::{Map, Material, material::USUAL_IOR};

impl Material {
    pub(crate) fn is_glass(&self) -> bool {
        self.transmission > 0.0 && !self.unlit
    }

    pub(crate) fn has_clearcoat(&self) -> bool {
        self.clearcoat > 0.0
    }

    pub(crate) fn has_sheen(&self) -> bool {
        self.sheen_color.max_element() > 0.0
    }

    fn has_own_specular(&self) -> bool {
        let has_maps = self.specular_factor_map.is_some() || self.specular_color_map.is_some();
        self.ior != USUAL_IOR || self.specular_factor != 1.0 || self.specular_color != Vec3::ONE || has_maps
    }

    pub(crate) fn is_layered(&self) -> bool {
        !self.unlit && (self.is_glass() || self.has_clearcoat() || self.has_sheen() || self.has_own_specular())
    }

    /// Whether all of it lets most of the light in.
    pub(crate) fn is_clear_glass(&self) -> bool {
        // A map may make any part of it opaque.
        let may_be_opaque_in_parts = self.transmission_map.is_some() || self.metallic_map.is_some();
        let passing = self.transmission * (1.0 - self.metallic.unwrap_or(0.0));
        self.is_glass() && passing >= 0.5 && !may_be_opaque_in_parts
    }

    /// glTF writes an infinite index as 0.
    pub(crate) fn inverse_ior(&self) -> f32 {
        if self.ior == 0.0 { 0.0 } else { self.ior.recip() }
    }

    /// The coefficient of the Beer-Lambert law: after a distance d, exp(-this × d) of the light is left.
    pub(crate) fn absorption(&self) -> Vec3 {
        let Some(distance) = self.absorption_distance else { return Vec3::ZERO };
        // The bounds keep the coefficient finite, since infinity times a thickness of 0 would be NaN.
        let left = self.absorption_color.clamp(Vec3::splat(1e-6), Vec3::ONE);
        (-left.map(f32::ln) / distance).min(Vec3::splat(1e20))
    }

    /// The maps of the layers, with the most important first. The shaders number them in this order.
    pub(crate) fn layer_maps(&self) -> [&Option<Map>; 9] {
        [
            &self.transmission_map,
            &self.thickness_map,
            &self.clearcoat_map,
            &self.sheen_color_map,
            &self.specular_color_map,
            &self.specular_factor_map,
            &self.clearcoat_roughness_map,
            &self.sheen_roughness_map,
            &self.clearcoat_normal_map,
        ]
    }

    /// The same material with no layer. The keys that then do nothing are kept.
    pub(crate) fn without_layers(&self) -> Self {
        let plain = Self::default();
        Self {
            transmission: plain.transmission,
            ior: plain.ior,
            clearcoat: plain.clearcoat,
            sheen_color: plain.sheen_color,
            specular_factor: plain.specular_factor,
            specular_color: plain.specular_color,
            specular_factor_map: None,
            specular_color_map: None,
            ..self.clone()
        }
    }
}
