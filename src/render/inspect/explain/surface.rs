//! The rows for the surface, and for the light on it that comes from no single light source.

use glam::Vec3;

use super::{Section, color, vector};
use crate::{
    render::inspect::{Probe, ProbedEnvironment, ProbedIndirectLight, ProbedLayers},
    scene::Shading,
    text::escaped,
};

impl Probe {
    pub(super) fn surface_sections(&self, title: String) -> Vec<Section> {
        let mut section = Section::new(title);
        section.row("position", vector(self.position.unwrap_or_default()));
        if let Some(space) = &self.tangent_space {
            section.row("T", vector(space.tangent));
            section.row("B", vector(space.bitangent));
            section.row("mesh's N", vector(space.normal));
        }
        for (name, value) in [("N", self.normal), ("V", self.to_eye), ("surface", self.surface)] {
            section.row(name, vector(value.unwrap_or_default()));
        }
        if self.coefficients.unlit {
            section.row("", "The material is unlit: it shows the surface colour as it is.");
            return vec![section];
        }
        if let Some((metallic, roughness)) = self.metallic.zip(self.roughness) {
            section.row("metallic", format!("{metallic:.3}"));
            section.row("roughness", format!("{roughness:.3}, so alpha = {:.3}", self.alpha_of_highlights));
        }
        if let Some(file) = &self.coefficients.brdf {
            section.row("model", escaped(file.file_name().unwrap_or_default().display()));
        }
        if self.emissive != [0.0; 3] {
            section.term("emissive", self.emissive);
        }
        if self.indirect_light.is_none() && self.settings.ambient != Vec3::ZERO {
            self.add_ambient(&mut section);
        }
        if self.settings.shading == Shading::Vertex {
            section.row("", "Shading is per vertex: each term is a blend of three corners, not the product shown.");
        }

        let mut sections = vec![section];
        sections.extend(self.indirect_light.as_ref().map(|found| self.indirect_light_section(found)));
        sections.extend(self.environment.as_ref().map(|found| self.environment_section(found)));
        sections.extend(self.layers.as_ref().map(|found| self.layers_section(found)));
        sections
    }

    /// The occlusion map's factor, if it has one.
    fn occluded_by_map(&self) -> String {
        match self.occlusion {
            Some(share) if share != 1.0 => format!(" x occlusion {share:.3}"),
            _ => String::new(),
        }
    }

    /// The text for all the occlusion factors that darken the ambient terms.
    pub(super) fn occluded(&self) -> String {
        let on_screen = self.ambient_occlusion.map(|share| format!(" x ambient occlusion {share:.3}"));
        self.occluded_by_map() + &on_screen.unwrap_or_default()
    }

    fn add_ambient(&self, section: &mut Section) {
        let light = self.settings.ambient;
        let term = light * self.ambient_share * self.occlusion.unwrap_or(1.0) * self.ambient_occlusion.unwrap_or(1.0);
        let share = if self.layers.is_some() || self.coefficients.brdf.is_some() {
            format!("albedo {}", color(self.ambient_share))
        } else {
            format!("{} x surface", color(self.coefficients.ambient))
        };
        section.product("ambient", format!("{} x {share}{}", color(light), self.occluded()), term);
    }

    fn indirect_light_section(&self, found: &ProbedIndirectLight) -> Section {
        let [scattered, mirrored] = [found.shares.scattered, found.shares.mirrored].map(color::<Vec3>);
        let [irradiance, radiance] = [found.irradiance, found.radiance].map(color);
        let mut section = Section::new("indirect light, in place of the ambient terms");
        section.product("irradiance", format!("{irradiance} x {scattered}{}", self.occluded()), found.diffuse);
        if let Some(traced) = self.reflections {
            section.row("reflection", format!("{}, of which {:.3} is traced", color(traced.radiance), traced.share));
        }
        if self.coefficients.microfacet().is_some() {
            let mut factors = format!("{radiance} x {mirrored}{}", self.occluded_by_map());
            if self.coefficients.has_clearcoat() {
                factors += &format!(" + coat {}", color(found.from_coat));
            }
            section.product("radiance", factors, found.specular);
        }
        section
    }

    fn environment_section(&self, found: &ProbedEnvironment) -> Section {
        let [scattered, mirrored] = [found.shares.scattered, found.shares.mirrored].map(color::<Vec3>);
        let [irradiance, radiance] = [found.irradiance, found.radiance].map(color);
        let occluded = self.occluded();
        let mut section = Section::new("environment");
        section.product("irradiance", format!("{irradiance} x {scattered}{occluded}"), found.diffuse);
        if self.metallic.is_some() {
            let [scale, bias] = found.split_sum;
            section.row("split sum", format!("f0 x {scale:.3} + {bias:.3} = {mirrored}"));
            section.product("radiance", format!("{radiance} x split sum{occluded}"), found.specular);
        } else if self.coefficients.brdf.is_some() {
            section.product("radiance", format!("{radiance} x {mirrored}{occluded}"), found.specular);
        }
        section
    }

    fn layers_section(&self, layers: &ProbedLayers) -> Section {
        let material = &self.coefficients;
        let mut section = Section::new("layers");
        let (ior, factor, tint) = (material.ior, layers.specular_factor, color(layers.specular_color));
        section.row("dielectric", format!("ior {ior}, specular factor {factor:.3}, specular colour {tint}"));
        if material.has_clearcoat() {
            let ProbedLayers { clearcoat, clearcoat_roughness: roughness, clearcoat_share: share, .. } = layers;
            section.row("clearcoat", format!("{clearcoat:.3} x Fresnel = {share:.3}, roughness {roughness:.3}"));
            section.row("", format!("it mirrors {} of the environment", color(layers.clearcoat_environment)));
        }
        if material.has_sheen() {
            section.row("sheen", format!("{}, roughness {:.3}", color(layers.sheen_color), layers.sheen_roughness));
            section.row("", format!("it leaves {:.3} of the light to the base", layers.under_sheen));
        }
        if material.is_glass() {
            let [behind, share] = [layers.behind.into(), layers.transmitted_share].map(color::<Vec3>);
            let left = color(layers.not_absorbed);
            section.row("thickness", format!("{:.3}, after which {left} is left", layers.thickness));
            section.product("transmitted", format!("behind {behind} x {share}"), layers.transmitted);
        }
        section
    }
}
