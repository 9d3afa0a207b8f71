//! Keeps a dark model from vanishing into a dark background. The materials are measured, and not the picture, so
//! nothing changes as the camera moves.

use glam::Vec3;

use crate::{
    import::Vertex,
    render::{
        core::{Batch, RenderScene},
        resources::{Alpha, GpuMaterial, MaterialMap, material_set},
    },
    scene::Settings,
};

/// About this many triangles are looked at, and at least a few of each batch.
const SAMPLES: usize = 8192;
/// The exposure is raised until the median surface looks as bright as a surface with this reflectance normally does.
const TARGET: f32 = 0.25;
const MAX_GAIN: f32 = 3.0;
/// The exposure is not raised so far that this share of the surface would be brighter than white.
const BRIGHT_SHARE: f32 = 0.1;
/// A model that is still darker than this, with the raised exposure, is shown against a light background.
const TOO_DARK: f32 = 0.17;
const LIGHT_BACKGROUND: f32 = 0.4;
/// A metal mirrors mostly the dim parts of its surroundings, and so looks darker than paint of its colour.
const METAL_DARKENING: f32 = 0.65;

struct Sample {
    /// From 0 for black to 1 for white.
    reflectance: f32,
    area: f32,
    /// An unlit material ignores the exposure.
    is_exposed: bool,
}

pub fn adjust(settings: &mut Settings, world: &RenderScene) {
    let mut samples = Vec::new();
    let samples_per_batch = (SAMPLES / world.batches.len().max(1)).max(4);
    for batch in world.batches.iter().filter(|batch| !batch.mesh.is_chunk()) {
        add_samples(&mut samples, world, batch, samples_per_batch);
    }
    samples.retain(|sample| sample.area.is_normal() && sample.reflectance.is_finite());
    let Some(median) = percentile(&mut samples, 0.5) else { return };
    let bright = percentile(&mut samples, 1.0 - BRIGHT_SHARE).unwrap_or(median);

    let gain = (TARGET / median).min(1.0 / bright).clamp(1.0, MAX_GAIN);
    settings.exposure *= gain;
    for sample in samples.iter_mut().filter(|sample| sample.is_exposed) {
        sample.reflectance *= gain;
    }
    if percentile(&mut samples, 0.5).is_some_and(|median| median < TOO_DARK) {
        settings.background = settings.background.max(Vec3::splat(LIGHT_BACKGROUND));
    }
}

fn add_samples(samples: &mut Vec<Sample>, world: &RenderScene, batch: &Batch, wanted: usize) {
    let mesh = &batch.mesh.lods[0].mesh;
    let material = world.material(batch);
    let groups = &world.groups[batch.groups.clone()];
    let area_scale: f32 = groups.iter().map(|group| group.instances() as f32 * group.scale * group.scale).sum();
    let (triangles, _) = mesh.indices.as_chunks::<3>();
    // A quad is two triangles. With an odd stride, the sample includes both first and second triangles.
    let stride = (triangles.len() / wanted) | 1;
    for triangle in triangles.iter().step_by(stride) {
        let [a, b, c] = triangle.map(|index| mesh.vertices[index as usize]);
        let middle = Vertex { uv: (a.uv + b.uv + c.uv) / 3.0, color: (a.color + b.color + c.color) / 3.0, ..a };
        let (reflectance, alpha) = reflectance_and_alpha(material, &middle);
        let area = (b.position - a.position).cross(c.position - a.position).length() * stride as f32 * area_scale;
        samples.push(Sample { reflectance, area: area * alpha, is_exposed: !material.material.unlit });
    }
}

fn reflectance_and_alpha(source: &GpuMaterial, vertex: &Vertex) -> (f32, f32) {
    let GpuMaterial { material, constants, .. } = source;
    let mut encoded = vertex.color;
    let mut alpha = material.opacity;
    if let Some(MaterialMap { map, texture, .. }) = source.map(material_set::COLOR_MAP) {
        let texel = texture.thumbnail.at(vertex.uv * material.uv_scale * map.scale + map.offset);
        encoded *= texel.truncate();
        alpha *= texel.w;
    }
    // The power is close enough to sRGB's curve. A strong colour is easy to see, so only its brightest channel counts.
    let mut reflectance = (material.color * encoded.powf(2.2)).max_element();
    if let Some([metallic, _]) = material.microfacet().filter(|_| !material.unlit) {
        // A map multiplies the factor, so the true value lies between 0 and the factor.
        let metallic = if material.metallic_map.is_some() { 0.5 * metallic } else { metallic };
        reflectance *= 1.0 - METAL_DARKENING * metallic;
    }
    // Cloth may owe all its colour to its sheen, which reflects about a quarter of the light.
    reflectance += 0.25 * material.sheen_color.max_element();
    if material.emissive_map.is_none() {
        reflectance += material.emissive.max_element();
    }
    let coverage = if constants.alpha == Alpha::Opaque { 1.0 } else { alpha };
    (reflectance, coverage)
}

/// Returns the reflectance that this `share` of the surface area does not exceed.
fn percentile(samples: &mut [Sample], share: f32) -> Option<f32> {
    samples.sort_by(|a, b| a.reflectance.total_cmp(&b.reflectance));
    let mut area_left = share * samples.iter().map(|sample| sample.area).sum::<f32>();
    for sample in samples {
        area_left -= sample.area;
        if area_left <= 0.0 {
            return Some(sample.reflectance);
        }
    }
    None
}
