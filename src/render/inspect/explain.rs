//! A probed pixel as text: the equation, with its numbers filled in.

use std::fmt::{self, Display, Formatter};

use glam::Vec3;

use super::{
    parts::indirect::ProbedIndirectLight,
    parts::layers::ProbedLayers,
    result::{Probe, ProbedLight},
};
use crate::{
    scene::{Curves, LightKind, Named, Shading, Specular, ToneMap, View},
    shading::{self, Factors},
    text::escaped,
};

/// Writes a colour as three numbers, or as one number if all three are equal.
fn color<T: Into<[f32; 3]>>(values: T) -> String {
    match values.into() {
        [r, g, b] if r == g && g == b => format!("{r:.3}"),
        values => vector(values),
    }
}

fn vector([x, y, z]: [f32; 3]) -> String {
    format!("({x:.3}, {y:.3}, {z:.3})")
}

/// Writes the lines for a group of lights that shine as one light.
fn write_group(out: &mut Formatter<'_>, members: &[&ProbedLight]) -> fmt::Result {
    const MAX_NAMED: usize = 6;
    let named = members.iter().take(MAX_NAMED).map(|light| format!("{} (instance {})", light.index + 1, light.copy));
    let more = if members.len() > MAX_NAMED { ", ..." } else { "" };
    writeln!(out, "\ngroup of {} lights: {}{more}", members.len(), Vec::from_iter(named).join(", "))?;
    writeln!(out, "  L           {}", vector(members[0].to_light))?;
    writeln!(out, "  distance    {:.3}", members[0].distance.unwrap_or_default())?;
    let sum = |term: fn(&ProbedLight) -> [f32; 3]| members.iter().map(|light| Vec3::from(term(light))).sum::<Vec3>();
    writeln!(out, "  ambient     {}", color(sum(|light| light.ambient)))?;
    writeln!(out, "  diffuse     {}", color(sum(|light| light.diffuse)))?;
    writeln!(out, "  specular    {}", color(sum(|light| light.specular)))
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
            _ if self.is_rect_light => writeln!(out, "pixel {x}, {y}: a rectangular light")?,
            _ if self.is_floor => writeln!(out, "pixel {x}, {y}: the floor, which is a part of the background")?,
            _ if self.is_environment => writeln!(out, "pixel {x}, {y}: the environment")?,
            _ => writeln!(out, "pixel {x}, {y}: the background")?,
        }
        writeln!(out, "\nsum  {}", vector(self.sum))?;
        let settings = &self.settings;
        let changes_the_sum = settings.exposure != 1.0 || settings.tone_map != ToneMap::None;
        if self.is_tone_mapped() && changes_the_sum {
            writeln!(out, "     then exposure {} and tone map {}", settings.exposure, settings.tone_map.name())?;
        }
        if let Some(spread) = self.bloom {
            let share = settings.bloom;
            writeln!(
                out,
                "     before the tone map, bloom keeps {:.3} and adds {share} x {}",
                1.0 - share,
                color(spread)
            )?;
        }
        writeln!(out, "CPU  {:?}  the sum, clamped and encoded ({})", self.cpu_pixel, settings.color_space.name())?;
        write!(out, "GPU  {:?}", self.pixel)?;
        match self.alpha {
            _ if self.view != View::Lit => {
                write!(out, "  in the {} view, which is not the sum", self.view.name())
            }
            Some(alpha) if alpha < 1.0 => write!(out, "  blended at alpha {alpha:.3} over what lies behind"),
            _ => self.mismatch().map_or(Ok(()), |mismatch| write!(out, "\n{mismatch}")),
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
            writeln!(out, "  roughness   {roughness:.3}, so alpha = {:.3}", self.alpha_of_highlights)?;
        }
        if let Some(file) = &self.coefficients.brdf {
            writeln!(out, "  model       {}", escaped(file.file_name().unwrap_or_default().display()))?;
        }
        writeln!(out, "  emissive    {}", color(self.emissive))?;
        self.write_ambient(out)?;
        if let Some(layers) = &self.layers {
            self.write_layers(out, layers)?;
        }
        if self.settings.shading == Shading::Vertex {
            writeln!(out, "  Shading is per vertex: each term is a blend of three corners, not the product shown.")?;
        }
        let (mut grouped, single): (Vec<_>, Vec<_>) = self.lights.iter().partition(|light| light.group.is_some());
        for light in single {
            self.write_light(out, light)?;
        }
        grouped.sort_by_key(|light| light.group);
        for members in grouped.chunk_by(|a, b| a.group == b.group) {
            write_group(out, members)?;
        }
        if self.lights_out_of_range > 0 {
            writeln!(out, "\n{} more lights are out of range", self.lights_out_of_range)?;
        }
        Ok(())
    }

    /// The occlusion map's factor, if it has one.
    fn occluded_by_map(&self) -> String {
        match self.occlusion {
            Some(share) if share != 1.0 => format!(" x occlusion {share:.3}"),
            _ => String::new(),
        }
    }

    /// The text for all the occlusion factors that darken the ambient terms.
    fn occluded(&self) -> String {
        let on_screen = self.ambient_occlusion.map(|share| format!(" x ambient occlusion {share:.3}"));
        self.occluded_by_map() + &on_screen.unwrap_or_default()
    }

    fn write_indirect_light(&self, out: &mut Formatter<'_>, found: &ProbedIndirectLight) -> fmt::Result {
        let [scattered, mirrored] = [found.shares.scattered, found.shares.mirrored].map(color::<Vec3>);
        let [irradiance, radiance] = [found.irradiance, found.radiance].map(color);
        writeln!(out, "\nindirect light, in place of the ambient terms")?;
        writeln!(out, "  irradiance  {irradiance} x {scattered}{} = {}", self.occluded(), color(found.diffuse))?;
        if let Some(traced) = self.reflections {
            writeln!(out, "  reflection  {}, of which {:.3} is traced", color(traced.radiance), traced.share)?;
        }
        if self.coefficients.microfacet().is_some() {
            let occluded = self.occluded_by_map();
            let from_coat = if self.coefficients.has_clearcoat() {
                format!(" + coat {}", color(found.from_coat))
            } else {
                String::new()
            };
            writeln!(out, "  radiance    {radiance} x {mirrored}{occluded}{from_coat} = {}", color(found.specular))?;
        }
        Ok(())
    }

    fn write_ambient(&self, out: &mut Formatter<'_>) -> fmt::Result {
        if let Some(found) = &self.indirect_light {
            return self.write_indirect_light(out, found);
        }
        let light = self.settings.ambient;
        let material = self.coefficients.ambient;
        let occluded = self.occluded();
        let product =
            light * self.ambient_share * self.occlusion.unwrap_or(1.0) * self.ambient_occlusion.unwrap_or(1.0);
        let share = if self.layers.is_some() || self.coefficients.brdf.is_some() {
            format!("albedo {}", color(self.ambient_share))
        } else {
            format!("{} x surface", color(material))
        };
        writeln!(out, "  ambient     {} x {share}{occluded} = {}", color(light), color(product))?;
        let Some(found) = self.environment else { return Ok(()) };
        let mirrored = color(found.shares.mirrored);
        let scattered = color(found.shares.scattered);
        writeln!(out, "\nenvironment")?;
        writeln!(out, "  irradiance  {} x {scattered}{occluded} = {}", color(found.irradiance), color(found.diffuse))?;
        if self.metallic.is_some() {
            writeln!(out, "  split sum   f0 x {:.3} + {:.3} = {mirrored}", found.split_sum[0], found.split_sum[1])?;
            writeln!(out, "  radiance    {} x split sum{occluded} = {}", color(found.radiance), color(found.specular))?;
        } else if self.coefficients.brdf.is_some() {
            writeln!(
                out,
                "  radiance    {} x {mirrored}{occluded} = {}",
                color(found.radiance),
                color(found.specular)
            )?;
        }
        Ok(())
    }

    fn write_layers(&self, out: &mut Formatter<'_>, layers: &ProbedLayers) -> fmt::Result {
        writeln!(out, "\nlayers")?;
        let (factor, tint) = (layers.specular_factor, color(layers.specular_color));
        writeln!(
            out,
            "  dielectric  ior {}, specular factor {factor:.3}, specular colour {tint}",
            self.coefficients.ior
        )?;
        if self.coefficients.has_clearcoat() {
            let ProbedLayers { clearcoat, clearcoat_roughness, clearcoat_share, .. } = layers;
            writeln!(
                out,
                "  clearcoat   {clearcoat:.3} x Fresnel = {clearcoat_share:.3}, roughness {clearcoat_roughness:.3}"
            )?;
            writeln!(out, "              it mirrors {} of the environment", color(layers.clearcoat_environment))?;
        }
        if self.coefficients.has_sheen() {
            writeln!(out, "  sheen       {}, roughness {:.3}", color(layers.sheen_color), layers.sheen_roughness)?;
            writeln!(out, "              it leaves {:.3} of the light to the base", layers.under_sheen)?;
        }
        if self.coefficients.is_glass() {
            let [behind, share] = [layers.behind.into(), layers.transmitted_share].map(color::<Vec3>);
            writeln!(out, "  thickness   {:.3}, after which {} is left", layers.thickness, color(layers.not_absorbed))?;
            writeln!(out, "  transmitted behind {behind} x {share} = {}", color(layers.transmitted))?;
        }
        Ok(())
    }

    fn write_light(&self, out: &mut Formatter<'_>, probed: &ProbedLight) -> fmt::Result {
        let ProbedLight { light, contribution, attenuation, cone, shadow, .. } = probed;
        let name = probed.name.as_ref().map(escaped).map_or(String::new(), |name| format!(", {name}"));
        let instance = if probed.copy > 0 { format!(", instance {}", probed.copy) } else { String::new() };
        writeln!(out, "\nlight {} ({}{name}{instance})", probed.index + 1, light.kind.name())?;
        writeln!(out, "  L           {}", vector(probed.to_light))?;
        if let Some(d) = probed.distance.filter(|_| light.kind != LightKind::Rect) {
            let [constant, linear, quadratic] = light.attenuation.to_array();
            let window = shading::window(light, d);
            writeln!(out, "  distance    {d:.3}")?;
            writeln!(
                out,
                "  attenuation {window:.3} / ({constant} + {linear} x {d:.3} + {quadratic} x {d:.3}^2) = {attenuation:.3}"
            )?;
        }
        if light.kind == LightKind::Spot {
            let cos = -contribution.to_light.dot(light.direction);
            let (inner, outer) = (light.cos_inner, light.cos_outer);
            let power = if light.curves == Curves::Gltf { "^2" } else { "" };
            writeln!(
                out,
                "  cone        clamp(({cos:.3} - {outer:.3}) / ({inner:.3} - {outer:.3})){power} = {cone:.3}"
            )?;
        }
        writeln!(out, "  shadow      {shadow:.3}")?;
        let n_dot_l = contribution.reflectance.n_dot_l;
        let direct = attenuation * cone * shadow;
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
                let mut arriving = format!("N.L {:.3} x {direct:.3}", n_dot_l.max(0.0));
                let mut from_layers = String::new();
                if self.layers.is_some() {
                    arriving += &format!(" x uncovered {:.3}", contribution.reflectance.uncovered);
                    from_layers = format!(" + sheen {} + coat {}", color(probed.sheen), color(probed.clearcoat));
                }
                let [diffuse, specular] = [light.diffuse, light.specular].map(color);
                writeln!(
                    out,
                    "  diffuse     {diffuse} x {entering:.3} x surface x {arriving} = {}",
                    color(probed.diffuse)
                )?;
                writeln!(
                    out,
                    "  specular    {specular} x pi x D x V x F x {arriving}{from_layers} = {}",
                    color(probed.specular)
                )
            }
            Factors::File { value } => {
                for watched in probed.brdf.iter().flat_map(|brdf| &brdf.watched) {
                    writeln!(out, "  {} = {}", escaped(watched.label()), watched.value)?;
                }
                let [light, value, result] = [light.diffuse, value, probed.diffuse.into()].map(color);
                writeln!(
                    out,
                    "  reflected   {light} x pi x BRDF {value} x N.L {:.3} x {direct:.3} = {result}",
                    n_dot_l.max(0.0)
                )
            }
            Factors::Rect { form_factor, lobe_share } => {
                let reflected = &contribution.reflectance;
                let ambient_strength = attenuation * contribution.ambient_mask;
                writeln!(
                    out,
                    "  covers      {form_factor:.3} of the diffuse lobe, {lobe_share:.3} of the highlight's"
                )?;
                for (name, radiance, share, strength, term) in [
                    ("ambient", light.ambient, reflected.ambient, ambient_strength, probed.ambient),
                    ("diffuse", light.diffuse, reflected.diffuse, direct, probed.diffuse),
                    ("specular", light.specular, reflected.specular, direct, probed.specular),
                ] {
                    if name == "ambient" && self.indirect_light.is_some() {
                        continue;
                    }
                    let [radiance, share] = [radiance, share].map(color);
                    writeln!(out, "  {name:<11} {radiance} x reflected {share} x {strength:.3} = {}", color(term))?;
                }
                Ok(())
            }
        }
    }

    fn write_phong_terms(&self, out: &mut Formatter<'_>, probed: &ProbedLight, highlight: f32) -> fmt::Result {
        let ProbedLight { light, contribution, attenuation, cone, shadow, .. } = probed;
        let material = &self.coefficients;
        let ambient_strength = attenuation * contribution.ambient_mask;
        let direct = attenuation * cone * shadow;
        let n_dot_l = contribution.reflectance.n_dot_l.max(0.0);
        let tint = if material.tint_specular { " x surface" } else { "" };
        let mut write_term = |name: &str, light: Vec3, material: Vec3, factors: String, result: [f32; 3]| {
            writeln!(out, "  {name:<11} {} x {} x {factors} = {}", color(light), color(material), color(result))
        };

        if self.indirect_light.is_none() {
            let factors = format!("surface x {ambient_strength:.3}{}", self.occluded());
            write_term("ambient", light.ambient, material.ambient, factors, probed.ambient)?;
        }
        let factors = format!("surface x N.L {n_dot_l:.3} x {direct:.3}");
        write_term("diffuse", light.diffuse, material.diffuse, factors, probed.diffuse)?;
        let factors = format!("{highlight:.3}{tint} x {direct:.3}");
        write_term("specular", light.specular, material.specular, factors, probed.specular)
    }
}
