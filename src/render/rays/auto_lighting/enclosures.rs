//! Finds the meshes that shut light in or out: a bulb around its lamp, a closed room, an outline's shell or a sky dome.

use std::collections::BTreeMap;

use super::{
    caster::{Blocker, Hit},
    meter::{Meter, ray_to},
};
use crate::{
    import::triangle_area,
    render::{rays::bvh::Ray, resources::material_set},
    scene::{LightKind, bounds::Aabb, world_light::WorldLight},
};

/// Points look black if they get less than this share of the light that they would get without shadows.
const DARK_SHARE: f32 = 0.02;
/// Fewer points than this say too little.
const FEWEST_POINTS: usize = 4;
const RAYS_FROM_A_LAMP: usize = 64;
/// A bulb's radius is at most this share of the distance from its lamp to what the camera sees.
const LARGEST_BULB: f32 = 0.15;

pub struct Enclosure {
    pub blocker: Blocker,
    /// The place among the scene's lights of the one that is inside it, if it is a bulb.
    pub light: Option<usize>,
}

/// From here on, the meter lets light pass through those that are returned.
pub fn find_and_open(meter: &mut Meter) -> Vec<Enclosure> {
    let mut enclosures = Vec::new();
    for light in meter.lights.clone() {
        let opened = open_up(rays_in_bulb(meter, &light), &mut meter.opened);
        enclosures.extend(opened.into_iter().map(|blocker| Enclosure { blocker, light: Some(light.source as usize) }));
    }

    // What is inside a shell may be black while the rest of the picture is lit, so it is judged by itself.
    let mut groups = BTreeMap::<_, Vec<Hit>>::new();
    for point in &meter.points {
        groups.entry(point.behind).or_default().push(point.hit);
    }
    for points in groups.values().filter(|points| points.len() >= FEWEST_POINTS) {
        if is_dark(meter, points) {
            let lit = points.iter().map(|point| meter.choose_light(point)).filter(|&(light, _)| light > 0.0);
            let opened = open_up(lit.map(|(_, ray)| meter.blockers(ray)).collect(), &mut meter.opened);
            enclosures.extend(opened.into_iter().map(|blocker| Enclosure { blocker, light: None }));
        }
    }
    enclosures
}

/// What some short rays from the light meet, if something small surrounds it on every side. Otherwise there are no rays.
fn rays_in_bulb(meter: &Meter, light: &WorldLight) -> Vec<Vec<Blocker>> {
    if light.kind == LightKind::Directional || meter.points.is_empty() {
        return Vec::new();
    }
    let mut distances = Vec::from_iter(meter.points.iter().map(|point| point.hit.position.distance(light.position)));
    distances.sort_by(f32::total_cmp);
    let reach = LARGEST_BULB * distances[distances.len() / 2];

    let mut rays = Vec::new();
    for _ in 0..RAYS_FROM_A_LAMP {
        let blockers = meter.blockers(Ray { origin: light.position, direction: meter.random_direction(), reach });
        if blockers.is_empty() {
            return Vec::new();
        }
        rays.push(blockers);
    }
    // The rays may have missed a narrow opening.
    let reaches_view = meter.points.iter().any(|point| meter.blockers(ray_to(light, point.hit.position)).is_empty());
    if reaches_view { Vec::new() } else { rays }
}

fn is_dark(meter: &Meter, points: &[Hit]) -> bool {
    let unshadowed: f32 = points.iter().map(|point| meter.choose_light(point).0).sum();
    let mut missing = DARK_SHARE * unshadowed;
    for point in points {
        let reading = meter.read(point);
        missing -= reading.direct + reading.bounced;
        if missing <= 0.0 {
            return false;
        }
    }
    mean_glow(meter) * (points.len() as f32) < missing
}

/// About the light that glowing surfaces would give, if they lit all surfaces evenly. Rays would miss the small ones.
fn mean_glow(meter: &Meter) -> f32 {
    let world = meter.world;
    let has_sun = meter.lights.iter().any(|light| light.kind == LightKind::Directional);
    let (mut glow, mut whole_area) = (0.0, 0.0);
    for batch in world.batches.iter().filter(|batch| !batch.mesh.is_chunk()) {
        let source = world.material(batch);
        let (color, map) = match source.material.unlit {
            true => (source.material.color / meter.exposure, source.map(material_set::COLOR_MAP)),
            false => (source.material.emissive, source.map(material_set::EMISSIVE_MAP)),
        };
        let radiance = color.max_element() * map.map_or(1.0, |map| map.texture.thumbnail.mean_brightness);
        let groups = &world.groups[batch.groups.clone()];
        let area = batch.mesh.lods[0].mesh.triangles().map(triangle_area).sum::<f32>()
            * groups.iter().map(|group| group.instances() as f32 * group.scale.powi(2)).sum::<f32>();
        // A glowing sky dome is no reason to keep the sun out.
        let is_dome = has_sun && batch.bounds.intersection(Aabb::around([meter.eye])).is_some();
        glow += if is_dome { 0.0 } else { radiance * area };
        whole_area += area;
    }
    glow / whole_area
}

/// Each of `rays` is what one ray meets. This opens one batch after another, until at least half of the rays are free.
fn open_up(mut rays: Vec<Vec<Blocker>>, opened: &mut Vec<usize>) -> Vec<Blocker> {
    for blockers in &mut rays {
        blockers.sort_by_key(|blocker| blocker.batch);
        blockers.dedup_by_key(|blocker| blocker.batch);
    }
    let mut chosen = Vec::new();
    while 2 * rays.iter().filter(|blockers| blockers.is_empty()).count() < rays.len() {
        // A batch counts most where nothing else is in the ray's way.
        let mut blame = BTreeMap::new();
        for blockers in &rays {
            for &blocker in blockers {
                blame.entry(blocker.batch).or_insert((blocker, 0.0)).1 += (blockers.len() as f32).powi(-2);
            }
        }
        let Some((worst, _)) = blame.into_values().max_by(|a, b| a.1.total_cmp(&b.1)) else { break };
        for blockers in &mut rays {
            blockers.retain(|blocker| blocker.batch != worst.batch);
        }
        opened.push(worst.batch);
        chosen.push(worst);
    }
    chosen
}
