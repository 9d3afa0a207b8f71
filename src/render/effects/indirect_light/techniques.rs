//! Which techniques a frame uses.

use super::reflections::UNTRACED_ROUGHNESS;
use crate::{
    render::{core::FrameDesc, effects::shadows, resources::Techniques},
    scene::{Light, Material, View, world_light::WorldLight},
};

/// A technique's own debug view turns it on.
pub fn techniques(desc: &FrameDesc) -> Techniques {
    let settings = desc.settings();
    let asked_for = Techniques {
        probes: settings.indirect_light,
        ambient_occlusion: settings.ambient_occlusion,
        reflections: settings.reflections && desc.surfaces.iter().any(|surface| may_be_a_mirror(surface.material)),
        soft_shadows: settings.indirect_light
            && desc.shot.shows_shadows(desc.view)
            && desc.scene.lights.iter().any(has_soft_shadow),
    };
    match desc.view {
        View::Lit | View::Ambient => asked_for,
        View::IndirectLight => Techniques { probes: true, ..asked_for },
        View::AmbientOcclusion => Techniques { ambient_occlusion: true, ..asked_for },
        View::Reflections => Techniques { reflections: true, ..asked_for },
        _ => Techniques::default(),
    }
}

fn has_soft_shadow(light: &Light) -> bool {
    light.enabled && WorldLight::first(light).is_some_and(|light| shadows::can_be_traced(&light))
}

fn may_be_a_mirror(material: &Material) -> bool {
    let Some([_, roughness]) = material.microfacet() else { return false };
    let is_smooth = roughness < UNTRACED_ROUGHNESS || material.roughness_map.is_some() || material.has_clearcoat();
    // A slider changes the roughness of a `.brdf` file, and must not change the pipelines.
    (is_smooth || material.brdf.is_some()) && !material.is_glass()
}
