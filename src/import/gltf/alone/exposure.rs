//! Chooses an exposure as a camera's meter does, since a file's lights may be 1 candela or 50,000.

use glam::{Vec3, vec3};

use crate::{
    import::Model,
    scene::{Light, LightKind, Material, Scene, bounds::Aabb, camera_view::CameraView},
    text::two_digits,
};

const SAMPLES: usize = 4096;
const MAX_LIGHTS: usize = 1024;
/// This share of what is lit and in view may be brighter than white.
const BRIGHTEST_SHARE: f32 = 0.08;

/// `None` if the lights reach nothing.
pub fn choose(model: &Model, scene: &Scene) -> Option<f32> {
    let camera = CameraView::new(&scene.camera, 16.0 / 9.0, model.bounds(), Aabb::EMPTY);
    let (view, half_size) = (camera.view(), camera.half_size());
    let lights: Vec<_> = scene.lights.iter().step_by(scene.lights.len().div_ceil(MAX_LIGHTS).max(1)).collect();
    let reading = |Sample { position, area, .. }| {
        let (to_eye, in_view) = (camera.position - position, view.transform_point3(position));
        // Each sample is weighted by its size on screen. It keeps a small weight even when it is out of view.
        let is_seen = in_view.truncate().abs().cmple(-in_view.z * half_size).all();
        let weight = area.dot(to_eye).abs() / to_eye.length().powi(3) * if is_seen { 1.0 } else { 1e-6 };
        let normal = area.normalize() * area.dot(to_eye).signum();
        let light = lights.iter().map(|light| illuminance(light, position, normal)).sum::<f32>();
        (light * (scene.lights.len() / lights.len().max(1)) as f32, weight)
    };
    let mut readings: Vec<_> =
        samples(model).map(reading).filter(|it| it.0.is_normal() && it.0 > 0.0 && it.1 > 0.0).collect();
    readings.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut left = BRIGHTEST_SHARE * readings.iter().map(|reading| reading.1).sum::<f32>();
    let (white, _) = readings.into_iter().find(|reading| {
        left -= reading.1;
        left <= 0.0
    })?;
    Some(two_digits(white.recip())).filter(|exposure| exposure.is_normal())
}

/// From 0 to 1, by area.
pub fn share_of_metal(model: &Model) -> f32 {
    let mut metal_area = 0.0;
    let mut whole_area = 0.0;
    for Sample { area, material, .. } in samples(model) {
        let factor = material.and_then(|material| material.metallic).unwrap_or(0.0);
        // A map multiplies the factor, so the true value lies between 0 and the factor.
        let has_map = material.is_some_and(|material| material.metallic_map.is_some());
        metal_area += area.length() * if has_map { 0.5 * factor } else { factor };
        whole_area += area.length();
    }
    if whole_area.is_normal() { metal_area / whole_area } else { 0.0 }
}

/// A point on the surface.
struct Sample<'a> {
    position: Vec3,
    /// The area that it stands for, as a vector along its normal.
    area: Vec3,
    material: Option<&'a Material>,
}

fn samples(model: &Model) -> impl Iterator<Item = Sample<'_>> {
    let placed = || model.parts.iter().flat_map(|part| part.instances.iter().map(move |matrix| (part, matrix)));
    let count = placed().count();
    let each = (4 * SAMPLES / count).max(4);
    placed().step_by(count.div_ceil(SAMPLES)).flat_map(move |(part, matrix)| {
        let mesh = &part.mesh;
        let material = part.material.as_ref().map(|(_, material)| material);
        let (triangles, matrix) = (mesh.indices.as_chunks::<3>().0, matrix.as_affine3a());
        (0..each).map(move |sample| {
            // An additive recurrence spreads the points evenly, even over a floor of two triangles.
            let [pick, u, v] = (vec3(0.819_173, 0.671_044, 0.549_7) * (sample as f32 + 0.5)).fract().to_array();
            let triangle = triangles[((pick * triangles.len() as f32) as usize).min(triangles.len() - 1)];
            let [a, b, c] = triangle.map(|index| matrix.transform_point3(mesh.vertices[index as usize].position));
            Sample {
                position: a.lerp(b.lerp(c, v), u.sqrt()),
                area: (b - a).cross(c - a) * triangles.len() as f32,
                material,
            }
        })
    })
}

/// Roughly what a white surface would show.
fn illuminance(light: &Light, position: Vec3, normal: Vec3) -> f32 {
    let (path, strength) = (light.position - position, light.intensity * light.color.max_element());
    if light.kind == LightKind::Directional {
        return strength * normal.dot(-light.direction).max(0.0);
    }
    let window = light.range.map_or(1.0, |range| (1.0 - (path.length() / range).powi(4)).max(0.0));
    let is_in_cone =
        light.kind == LightKind::Point || path.angle_between(-light.direction).to_degrees() < light.cone[1];
    if is_in_cone { strength * window * normal.dot(path).max(0.0) / path.length().powi(3) } else { 0.0 }
}
