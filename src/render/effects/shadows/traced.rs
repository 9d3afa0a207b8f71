//! Which lights have their shadows traced, in a scene with indirect light. They keep their maps too, for glass,
//! transparent surfaces and fog.

use crate::{
    Scene,
    render::core::Lights,
    scene::{LightKind, world_light::WorldLight},
};

/// Each has one channel of an image.
pub const MOST_TRACED_LIGHTS: usize = 4;

/// A map is good enough for a hard shadow, and for the sun, which looks small from everywhere.
fn can_be_traced(light: &WorldLight) -> bool {
    light.radius > 0.0 && light.kind != LightKind::Directional
}

/// How many of the scene's lights `choose` may be offered.
pub fn count_traceable(scene: &Scene) -> u64 {
    let casting = scene.lights.iter().filter(|light| light.enabled && light.shadows);
    let traceable = casting.filter(|light| WorldLight::first(light).is_some_and(|first| can_be_traced(&first)));
    traceable.map(|light| light.grid.instances()).sum()
}

/// The largest of the casting lights, as places in [`Lights::all`].
pub fn choose(lights: &Lights) -> Vec<usize> {
    let casting = lights.casters.iter().map(|caster| caster.light);
    let mut chosen = Vec::from_iter(casting.filter(|&place| can_be_traced(&lights.all[place])));
    chosen.sort_by(|&a, &b| lights.all[b].radius.total_cmp(&lights.all[a].radius));
    chosen.truncate(MOST_TRACED_LIGHTS);
    chosen
}
