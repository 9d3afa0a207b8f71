//! Mirrors, glass, coats and sheen in MTL files. Many exporters write the same `illum`, `Ni` and `Tf` on every material,
//! so these count only where the rest of the material agrees with them. `docs/models.md` lists the rules.

use std::collections::HashMap;

use glam::Vec3;

use super::definition::{Definition, Slot};
use crate::{
    import::{Mesh, triangle_area},
    scene::Material,
};

/// A `Kd` below this leaves nearly all the light to be mirrored or refracted.
const DARK: f32 = 0.2;
/// A mirror's `Kd` is at most this share of its `Ks`.
const MOST_DIFFUSE_IN_A_MIRROR: f32 = 0.25;
/// What a dielectric mirrors where it faces the eye.
const DIELECTRIC_F0: f32 = 0.04;
/// The well-known Cornell boxes write a grey `Tf` below this for clear glass. To them it is the share that is lost.
const LEAST_GREY_FILTER: f32 = 0.15;

/// A body may have cracks that are this many times as long as the square root of its area. A flat sheet's rim is at
/// least 3.5 times as long, and a hemisphere's 2.5 times.
const MOST_OPEN_EDGES: f32 = 2.0;

/// `plain` is the material without any of these.
pub fn apply(plain: Material, definition: &Definition) -> Material {
    let special = glass(&plain, definition).or_else(|| mirror(&plain, definition));
    let mut material = special.unwrap_or(plain);

    let optics = &definition.optics;
    let is_only_map = material.sheen_color_map.is_some() && optics.sheen == Vec3::ZERO;
    material.sheen_color = if is_only_map { Vec3::ONE } else { optics.sheen };
    if material.has_sheen() {
        material.sheen_roughness = 0.5;
    }
    if optics.clearcoat > 0.0 {
        (material.clearcoat, material.clearcoat_roughness) = (optics.clearcoat, optics.clearcoat_roughness);
    }
    if material.is_layered() && material.roughness_map.is_none() {
        // This roughness gives a highlight as wide as Blinn-Phong's.
        material.roughness.get_or_insert((2.0 / (material.shininess + 2.0)).powf(0.25));
    }
    material
}

fn glass(plain: &Material, definition: &Definition) -> Option<Material> {
    let values = definition.values();
    let (illum, filter) = (values.illumination_model?, definition.optics.transmission_filter);
    let ior = values.optical_density.filter(|&ior| ior > 1.0);
    let is_tinted = filter.is_some_and(|filter| !is_grey(filter));
    let is_dark = values.diffuse.is_none() || plain.color.max_element() < DARK;
    let is_meant = match illum {
        4 | 9 => is_dark && filter.is_some(),
        6 => is_dark || is_tinted,
        7 => is_dark || is_tinted || plain.opacity < 1.0 || plain.color == Vec3::ONE,
        _ => false,
    };
    if !is_meant || !(ior.is_some() || is_tinted) || definition.maps.contains_key(&Slot::Diffuse) {
        return None;
    }
    let color = match filter {
        Some(filter) if is_grey(filter) && filter.x < LEAST_GREY_FILTER => 1.0 - filter,
        Some(filter) => filter,
        None if is_dark => Vec3::ONE,
        None => plain.color,
    };
    Some(Material {
        color,
        transmission: 1.0,
        ior: ior.unwrap_or(plain.ior),
        // Only 6 and 7 refract. `measure_glass` finds the true thickness.
        thickness: if matches!(illum, 6 | 7) && ior.is_some() { 1.0 } else { 0.0 },
        opacity: 1.0,
        roughness: plain.roughness.or(Some(0.0)),
        ..plain.clone()
    })
}

fn mirror(plain: &Material, definition: &Definition) -> Option<Material> {
    let values = definition.values();
    let (illum, mirrored) = (values.illumination_model?, Vec3::from(values.specular?).clamp(Vec3::ZERO, Vec3::ONE));
    // Blender writes this for any metal, and keeps the metal's colour in `Kd`.
    let is_from_blender = illum == 3 && mirrored == Vec3::splat(0.5);
    let has_maps = definition.maps.contains_key(&Slot::Diffuse) || plain.specular_map.is_some();
    let is_left_alone = is_from_blender || has_maps || plain.microfacet().is_some();
    if !matches!(illum, 3 | 5 | 8) || mirrored == Vec3::ZERO || is_left_alone {
        return None;
    }
    let diffuse = if values.diffuse.is_some() { plain.color } else { Vec3::ZERO };
    let smooth = Material { roughness: Some(0.0), ..plain.clone() };
    if diffuse.max_element() <= MOST_DIFFUSE_IN_A_MIRROR * mirrored.max_element() {
        return Some(Material { color: mirrored, metallic: Some(1.0), ..smooth });
    }
    // Polished paint, unless it would reflect more light than it receives.
    let is_possible = (diffuse + mirrored).max_element() <= 1.0;
    (illum == 5 && is_possible).then_some(Material { specular_color: mirrored / DIELECTRIC_F0, ..smooth })
}

fn is_grey(color: Vec3) -> bool {
    color == Vec3::splat(color.x)
}

/// MTL gives glass no thickness. The mean length of a ray's way through a body is 4 × volume / area (Cauchy). A sheet,
/// which a ray would enter and never leave, becomes a thin wall.
pub fn measure_glass(material: &mut Material, mesh: &Mesh) {
    if material.thickness == 0.0 {
        return;
    }
    let apex = mesh.vertices[0].position;
    let volume_under = |corners: [Vec3; 3]| {
        let [a, b, c] = corners.map(|corner| (corner - apex).as_dvec3());
        a.dot(b.cross(c)) / 6.0
    };
    let volume = mesh.triangles().map(volume_under).sum::<f64>().abs() as f32;
    let area: f32 = mesh.triangles().map(triangle_area).sum();
    let mean_chord = 4.0 * volume / area;
    let is_body = mean_chord > 1e-5 * area.sqrt() && length_of_open_edges(mesh) < MOST_OPEN_EDGES * area.sqrt();
    material.thickness = if is_body { mean_chord } else { 0.0 };
}

/// An edge is open if no other triangle runs along it in the opposite direction.
fn length_of_open_edges(mesh: &Mesh) -> f32 {
    let mut balances = HashMap::new();
    for [a, b, c] in mesh.triangles() {
        for (from, to) in [(a, b), (b, c), (c, a)] {
            // Adding 0 turns -0 into 0.
            let [start, end] = [from, to].map(|corner| (corner + 0.0).to_array().map(f32::to_bits));
            let length = from.distance(to);
            *balances.entry((start.min(end), start.max(end))).or_insert(0.0) +=
                if start < end { length } else { -length };
        }
    }
    balances.into_values().map(f32::abs).sum()
}
