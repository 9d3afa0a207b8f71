//! A probed pixel as text: the equation, with its numbers filled in.

use std::fmt::{self, Display, Formatter};

use glam::Vec3;

use super::result::{Probe, ProbedLight};
use crate::{
    scene::{Curves, LightKind, Named, Shading, Specular, ToneMap, View},
    shading::{self, Factors},
    text::escaped,
};

/// Three numbers, or one if they are equal and a colour.
fn color(values: impl Into<[f32; 3]>) -> String {
    match values.into() {
        [r, g, b] if r == g && g == b => format!("{r:.3}"),
        values => vector(values),
    }
}

fn vector([x, y, z]: [f32; 3]) -> String {
    format!("({x:.3}, {y:.3}, {z:.3})")
}

/// Lights that shine as one.
fn write_group(out: &mut Formatter<'_>, members: &[&ProbedLight]) -> fmt::Result {
    const MAX_NAMED: usize = 6;
    let named = members.iter().take(MAX_NAMED).map(|light| format!("{} (instance {})", light.index + 1, light.copy));
    let more = if members.len() > MAX_NAMED { ", ..." } else { "" };
    writeln!(out, "\ngroup of {} lights: {}{more}", members.len(), Vec::from_iter(named).join(", "))?;
    writeln!(out, "  L           {}", vector(members[0].to_light))?;
    writeln!(out, "  distance    {:.3}", members[0].distance.unwrap_or_default())?;
    ["ambient", "diffuse", "specular"].into_iter().enumerate().try_for_each(|(term, name)| {
        let shares = members.iter().map(|light| Vec3::from([light.ambient, light.diffuse, light.specular][term]));
        writeln!(out, "  {name:<11} {}", color(shares.sum::<Vec3>()))
    })
}

impl Display for Probe {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let [x, y] = self.at;
        match (self.object.as_ref().map(escaped), self.material.as_ref().map(escaped)) {
            (Some(object), Some(material)) => {
                let level = self.level_of_detail.unwrap_or_default();
                writeln!(out, "pixel {x}, {y}: {object} in {material}, level of detail {level}")?;
                self.write_surface(out)?;
            }
            _ if self.is_marker => writeln!(out, "pixel {x}, {y}: a light's marker")?,
            _ if self.is_environment => writeln!(out, "pixel {x}, {y}: the environment")?,
            _ => writeln!(out, "pixel {x}, {y}: the background")?,
        }
        writeln!(out, "\nsum  {}", vector(self.sum))?;
        let settings = &self.settings;
        if self.is_tone_mapped() && (settings.exposure, settings.tone_map) != (1.0, ToneMap::None) {
            writeln!(out, "     then exposure {} and tone map {}", settings.exposure, settings.tone_map.name())?;
        }
        writeln!(out, "CPU  {:?}  the sum, clamped and encoded ({})", self.cpu_pixel, settings.color_space.name())?;
        write!(out, "GPU  {:?}", self.pixel)?;
        match self.alpha {
            _ if self.view != View::Lit => {
                write!(out, "  in the {} view, which is not the sum", self.view.name())
            }
            Some(alpha) if alpha < 1.0 => write!(out, "  blended at alpha {alpha:.3} over what lies behind"),
            _ => Ok(()),
        }
    }
}

impl Probe {
    fn write_surface(&self, out: &mut Formatter<'_>) -> fmt::Result {
        for (name, value) in
            [("position", self.position), ("N", self.normal), ("V", self.to_eye), ("surface", self.surface)]
        {
            writeln!(out, "  {name:<11} {}", vector(value.unwrap_or_default()))?;
        }
        if self.coefficients.unlit {
            return writeln!(out, "  The material is unlit: it shows the surface colour as it is.");
        }
        if let Some((metallic, roughness)) = self.metallic.zip(self.roughness) {
            writeln!(out, "  metallic    {metallic:.3}")?;
            writeln!(out, "  roughness   {roughness:.3}, so alpha = {:.3}", shading::ggx_alpha(roughness))?;
        }
        writeln!(out, "  emissive    {}", color(self.emissive))?;
        self.write_ambient(out)?;
        if self.settings.shading == Shading::Vertex {
            writeln!(out, "  Shading is per vertex: each term is a blend of three corners, not the product shown.")?;
        }
        let (mut grouped, single): (Vec<_>, Vec<_>) = self.lights.iter().partition(|light| light.group.is_some());
        single.iter().try_for_each(|light| self.write_light(out, light))?;
        grouped.sort_by_key(|light| light.group);
        grouped.chunk_by(|a, b| a.group == b.group).try_for_each(|members| write_group(out, members))?;
        if self.lights_out_of_range > 0 {
            writeln!(out, "\n{} more lights are out of range", self.lights_out_of_range)?;
        }
        Ok(())
    }

    /// A factor for the ambient terms, if there is one.
    fn occluded(&self) -> String {
        self.occlusion.filter(|&share| share != 1.0).map_or(String::new(), |share| format!(" x occlusion {share:.3}"))
    }

    fn write_ambient(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let (light, material, occluded) = (self.settings.ambient, self.coefficients.ambient, self.occluded());
        let product = light * material * Vec3::from(self.surface.unwrap_or_default()) * self.occlusion.unwrap_or(1.0);
        writeln!(out, "  ambient     {} x {} x surface{occluded} = {}", color(light), color(material), color(product))?;
        let Some(found) = self.environment else { return Ok(()) };
        let [mirrored, scattered] = found.shares.map(color);
        writeln!(out, "\nenvironment")?;
        writeln!(out, "  irradiance  {} x {scattered}{occluded} = {}", color(found.irradiance), color(found.diffuse))?;
        if self.metallic.is_some() {
            writeln!(out, "  split sum   f0 x {:.3} + {:.3} = {mirrored}", found.split_sum[0], found.split_sum[1])?;
            writeln!(out, "  radiance    {} x split sum{occluded} = {}", color(found.radiance), color(found.specular))?;
        }
        Ok(())
    }

    fn write_light(&self, out: &mut Formatter<'_>, probed: &ProbedLight) -> fmt::Result {
        let ProbedLight { light, contribution, attenuation, cone, shadow, .. } = probed;
        let name = probed.name.as_ref().map(escaped).map_or(String::new(), |name| format!(", {name}"));
        let instance = if probed.copy > 0 { format!(", instance {}", probed.copy) } else { String::new() };
        writeln!(out, "\nlight {} ({}{name}{instance})", probed.index + 1, light.kind.name())?;
        writeln!(out, "  L           {}", vector(probed.to_light))?;
        if let Some(d) = probed.distance {
            let ([constant, linear, quadratic], window) = (light.attenuation.to_array(), shading::window(light, d));
            writeln!(out, "  distance    {d:.3}")?;
            writeln!(
                out,
                "  attenuation {window:.3} / ({constant} + {linear} x {d:.3} + {quadratic} x {d:.3}^2) = {attenuation:.3}"
            )?;
        }
        if light.kind == LightKind::Spot {
            let (cos, inner, outer) = (-contribution.to_light.dot(light.direction), light.cos_inner, light.cos_outer);
            let power = if light.curves == Curves::Gltf { "^2" } else { "" };
            writeln!(
                out,
                "  cone        clamp(({cos:.3} - {outer:.3}) / ({inner:.3} - {outer:.3})){power} = {cone:.3}"
            )?;
        }
        writeln!(out, "  shadow      {shadow:.3}")?;
        let (n_dot_l, direct) = (contribution.reflectance.n_dot_l, attenuation * cone * shadow);
        match contribution.reflectance.factors {
            Factors::Phong { alignment, highlight } => {
                let name = if self.coefficients.highlight == Some(Specular::Phong) { "V.R" } else { "N.H" };
                let unlit = if n_dot_l <= 0.0 && !self.settings.backlit_specular { " (facing away)" } else { "" };
                let shininess = self.coefficients.shininess;
                writeln!(out, "  highlight   max({name} {alignment:.3}, 0)^{shininess} = {highlight:.3}{unlit}")?;
                self.write_phong_terms(out, probed, highlight)
            }
            Factors::Microfacet { n_dot_h, n_dot_v, v_dot_h, distribution, visibility, fresnel, entering } => {
                writeln!(out, "  D           GGX(N.H {n_dot_h:.3}) = {distribution:.3}")?;
                writeln!(out, "  V           Smith(N.L {n_dot_l:.3}, N.V {n_dot_v:.3}) = {visibility:.3}")?;
                writeln!(out, "  F           Schlick(V.H {v_dot_h:.3}) = {}", color(fresnel))?;
                let arriving = format!("N.L {:.3} x {direct:.3}", n_dot_l.max(0.0));
                let [diffuse, specular] = [light.diffuse, light.specular].map(color);
                writeln!(
                    out,
                    "  diffuse     {diffuse} x {entering:.3} x surface x {arriving} = {}",
                    color(probed.diffuse)
                )?;
                writeln!(out, "  specular    {specular} x pi x D x V x F x {arriving} = {}", color(probed.specular))
            }
        }
    }

    fn write_phong_terms(&self, out: &mut Formatter<'_>, probed: &ProbedLight, highlight: f32) -> fmt::Result {
        let (ProbedLight { light, contribution, attenuation, cone, shadow, .. }, material) =
            (probed, &self.coefficients);
        let ambient_strength = attenuation * if light.cone_masks_ambient { *cone } else { 1.0 };
        let (direct, n_dot_l) = (attenuation * cone * shadow, contribution.reflectance.n_dot_l.max(0.0));
        let tint = if material.tint_specular { " x surface" } else { "" };
        let terms = [
            (
                "ambient",
                light.ambient,
                material.ambient,
                format!("surface x {ambient_strength:.3}{}", self.occluded()),
                probed.ambient,
            ),
            (
                "diffuse",
                light.diffuse,
                material.diffuse,
                format!("surface x N.L {n_dot_l:.3} x {direct:.3}"),
                probed.diffuse,
            ),
            (
                "specular",
                light.specular,
                material.specular,
                format!("{highlight:.3}{tint} x {direct:.3}"),
                probed.specular,
            ),
        ];
        terms.into_iter().try_for_each(|(name, light, material, factors, result)| {
            writeln!(out, "  {name:<11} {} x {} x {factors} = {}", color(light), color(material), color(result))
        })
    }
}
