//! The rows for each light.

use glam::Vec3;

use super::{Angle, Section, color, vector};
use crate::{
    render::inspect::{Probe, ProbedLight},
    scene::{Curves, LightKind, Named, Specular},
    shading::{self, Factors},
    text::escaped,
};

impl Probe {
    pub(super) fn light_sections(&self) -> Vec<Section> {
        let (mut grouped, single): (Vec<_>, Vec<_>) = self.lights.iter().partition(|light| light.group.is_some());
        let mut sections = Vec::from_iter(single.into_iter().map(|light| self.light_section(light)));
        grouped.sort_by_key(|light| light.group);
        sections.extend(grouped.chunk_by(|a, b| a.group == b.group).map(group_section));
        if self.lights_out_of_range > 0 {
            sections.push(Section::new(format!("{} more lights are out of range", self.lights_out_of_range)));
        }
        sections
    }

    fn light_section(&self, probed: &ProbedLight) -> Section {
        let ProbedLight { light, contribution, attenuation, cone, shadow, .. } = probed;
        let mut section = arrival_section(probed);
        let in_words = |angle: &Angle| format!("{} to {} {:.1}°", angle.0[0].0, angle.0[1].0, angle.degrees());
        let angles = Vec::from_iter(self.angles(probed).iter().map(in_words));
        if !angles.is_empty() {
            section.row("angles", angles.join(", "));
        }

        let reflected = &contribution.reflectance;
        let n_dot_l = reflected.n_dot_l;
        let direct = attenuation * cone * shadow;
        let ambient_strength = attenuation * contribution.ambient_mask;
        let mut arriving = format!("N.L {:.3} x {direct:.3}", n_dot_l.max(0.0));
        let [ambient, diffuse, specular] = [light.ambient, light.diffuse, light.specular].map(color);
        match reflected.factors {
            Factors::Phong { alignment, highlight } => {
                let material = &self.coefficients;
                let name = if material.highlight == Some(Specular::Phong) { "V.R" } else { "N.H" };
                let unlit = if n_dot_l <= 0.0 && !self.settings.backlit_specular { " (facing away)" } else { "" };
                let shininess = material.shininess;
                section.row("highlight", format!("max({name} {alignment:.3}, 0)^{shininess} = {highlight:.3}{unlit}"));
                if self.indirect_light.is_none() {
                    let factors = format!("{ambient} x {} x surface x {ambient_strength:.3}", color(material.ambient));
                    section.product("ambient", factors + &self.occluded(), probed.ambient);
                }
                let factors = format!("{diffuse} x {} x surface x {arriving}", color(material.diffuse));
                section.product("diffuse", factors, probed.diffuse);
                let tint = if material.tint_specular { " x surface" } else { "" };
                let factors = format!("{specular} x {} x {highlight:.3}{tint} x {direct:.3}", color(material.specular));
                section.product("specular", factors, probed.specular);
            }
            Factors::Microfacet { n_dot_h, n_dot_v, v_dot_h, distribution, visibility, fresnel, entering } => {
                section.row("D", format!("GGX(N.H {n_dot_h:.3}) = {distribution:.3}"));
                section.row("V", format!("Smith(N.L {n_dot_l:.3}, N.V {n_dot_v:.3}) = {visibility:.3}"));
                section.row("F", format!("Schlick(V.H {v_dot_h:.3}) = {}", color(fresnel)));
                let mut from_layers = String::new();
                if self.layers.is_some() {
                    arriving += &format!(" x uncovered {:.3}", reflected.uncovered);
                    from_layers = format!(" + sheen {} + coat {}", color(probed.sheen), color(probed.clearcoat));
                }
                section.product("diffuse", format!("{diffuse} x {entering:.3} x surface x {arriving}"), probed.diffuse);
                let factors = format!("{specular} x pi x D x V x F x {arriving}{from_layers}");
                section.product("specular", factors, probed.specular);
            }
            Factors::File { value } => {
                for watched in probed.brdf.iter().flat_map(|brdf| &brdf.watched) {
                    section.row("", format!("{} = {}", escaped(watched.label()), watched.value));
                }
                let factors = format!("{diffuse} x pi x BRDF {} x {arriving}", color(value));
                section.product("reflected", factors, probed.diffuse);
            }
            Factors::Rect { form_factor, lobe_share } => {
                section
                    .row("covers", format!("{form_factor:.3} of the diffuse lobe, {lobe_share:.3} of the highlight's"));
                for (name, radiance, share, strength, term) in [
                    ("ambient", ambient, reflected.ambient, ambient_strength, probed.ambient),
                    ("diffuse", diffuse, reflected.diffuse, direct, probed.diffuse),
                    ("specular", specular, reflected.specular, direct, probed.specular),
                ] {
                    if name != "ambient" || self.indirect_light.is_none() {
                        section.product(name, format!("{radiance} x reflected {} x {strength:.3}", color(share)), term);
                    }
                }
            }
        }
        section
    }
}

/// The start of a light's section: how much of it arrives, and from where.
fn arrival_section(probed: &ProbedLight) -> Section {
    let ProbedLight { light, attenuation, cone, shadow, .. } = probed;
    let name = probed.name.as_ref().map(escaped).map_or(String::new(), |name| format!(", {name}"));
    let instance = if probed.copy > 0 { format!(", instance {}", probed.copy) } else { String::new() };
    let mut section = Section::new(format!("light {} ({}{name}{instance})", probed.index + 1, light.kind.name()));
    section.row("L", vector(probed.to_light));
    if let Some(d) = probed.distance.filter(|_| light.kind != LightKind::Rect) {
        let [constant, linear, quadratic] = light.attenuation.to_array();
        let divisor = format!("{constant} + {linear} x {d:.3} + {quadratic} x {d:.3}^2");
        section.row("distance", format!("{d:.3}"));
        section.row("attenuation", format!("{:.3} / ({divisor}) = {attenuation:.3}", shading::window(light, d)));
    }
    if light.kind == LightKind::Spot {
        let cos = -Vec3::from(probed.to_light).dot(light.direction);
        let (inner, outer) = (light.cos_inner, light.cos_outer);
        let power = if light.curves == Curves::Gltf { "^2" } else { "" };
        section.row("cone", format!("clamp(({cos:.3} - {outer:.3}) / ({inner:.3} - {outer:.3})){power} = {cone:.3}"));
    }
    section.row("shadow", format!("{shadow:.3}"));
    if let Some(cookie) = probed.cookie {
        section.row("cookie", format!("{}, which is in the light's colour below", color(cookie)));
    }
    if let Some(share) = probed.fog {
        section.row("fog", format!("lets {share:.3} through, which is in the light's colour below"));
    }
    section
}

/// For lights that shine as one light.
fn group_section(members: &[&ProbedLight]) -> Section {
    const MAX_NAMED: usize = 6;
    let named = members.iter().take(MAX_NAMED).map(|light| format!("{} (instance {})", light.index + 1, light.copy));
    let more = if members.len() > MAX_NAMED { ", ..." } else { "" };
    let mut section =
        Section::new(format!("group of {} lights: {}{more}", members.len(), Vec::from_iter(named).join(", ")));
    section.row("L", vector(members[0].to_light));
    section.row("distance", format!("{:.3}", members[0].distance.unwrap_or_default()));
    let sum = |term: fn(&ProbedLight) -> [f32; 3]| members.iter().map(|light| Vec3::from(term(light))).sum::<Vec3>();
    section.term("ambient", sum(|light| light.ambient));
    section.term("diffuse", sum(|light| light.diffuse));
    section.term("specular", sum(|light| light.specular));
    section
}
