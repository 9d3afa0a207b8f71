//! Converts between Phong and metallic-roughness materials. Neither model can express all that the other can, so only
//! the colour and the size of the highlight are kept.

use glam::Vec3;

use super::{Brdf, Material};

impl Material {
    pub(crate) fn with_brdf(self, brdf: Brdf) -> Self {
        match (brdf, self.microfacet()) {
            (Brdf::Microfacet, Some(_)) => self,
            (Brdf::Microfacet, None) => self.as_microfacet(),
            (Brdf::Classic(highlight), None) => Self { highlight: Some(highlight), ..self },
            (Brdf::Classic(highlight), Some(factors)) => Self { highlight: Some(highlight), ..self.as_phong(factors) },
        }
    }

    /// Outside its own function, a `.brdf` file is drawn as a plain metallic-roughness material is.
    pub(crate) fn around_brdf_file(&self) -> Self {
        Self {
            metallic: Some(0.0),
            roughness: Some(1.0),
            metallic_map: None,
            roughness_map: None,
            ..self.without_layers()
        }
    }

    pub(crate) fn as_microfacet(&self) -> Self {
        let roughness = (1.0 / (2.0 * self.shininess + 1.0)).powf(0.25);
        let metallic = if self.tint_specular { 1.0 } else { 0.0 };
        let color = if self.tint_specular { self.color } else { self.color * self.diffuse };
        Self { color, metallic: Some(metallic), roughness: Some((100.0 * roughness).round() / 100.0), ..self.clone() }
    }

    fn as_phong(&self, [metallic, roughness]: [f32; 2]) -> Self {
        // A map scales its factor, which is usually 1, so the factor alone would make everything rough metal.
        let is_metal = metallic > 0.5 && self.metallic_map.is_none();
        let roughness = if self.roughness_map.is_some() { 0.5 * roughness } else { roughness };
        Self {
            diffuse: Vec3::splat(if is_metal { 0.5 } else { 1.0 }),
            specular: Vec3::splat(if is_metal { 1.0 } else { 1.0 - roughness }),
            shininess: (0.5 / roughness.powi(4) - 0.5).clamp(1.0, 8192.0),
            tint_specular: is_metal,
            metallic: None,
            roughness: None,
            metallic_map: None,
            roughness_map: None,
            ..self.without_layers()
        }
    }
}
