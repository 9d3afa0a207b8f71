//! Which techniques a frame uses.

use super::reflections::UNTRACED_ROUGHNESS;
use crate::{
    render::{core::FrameDesc, effects::shadows, resources::Techniques},
    scene::{Material, View},
};

/// A technique's own debug view turns it on.
pub fn techniques(desc: &FrameDesc) -> Techniques {
    if desc.shot.is_preview {
        return Techniques::default();
    }
    let settings = desc.settings();
    let traces_shadows = settings.indirect_light && desc.shot.shows_shadows(desc.view);
    let soft_lights = if traces_shadows { shadows::count_traceable(desc.scene) } else { 0 };
    let asked_for = Techniques {
        probes: settings.indirect_light,
        ambient_occlusion: settings.ambient_occlusion,
        reflections: settings.reflections && desc.surfaces.iter().any(|surface| may_be_a_mirror(surface.material)),
        soft_shadows: soft_lights > 0,
        all_soft_shadows: (1..=shadows::MOST_TRACED_LIGHTS as u64).contains(&soft_lights),
    };
    match desc.view {
        View::Lit | View::Ambient => asked_for,
        View::IndirectLight => Techniques { probes: true, ..asked_for },
        View::AmbientOcclusion => Techniques { ambient_occlusion: true, ..asked_for },
        View::Reflections => Techniques { reflections: true, ..asked_for },
        _ => Techniques::default(),
    }
}

fn may_be_a_mirror(material: &Material) -> bool {
    let Some([_, roughness]) = material.microfacet() else { return false };
    let is_smooth = roughness < UNTRACED_ROUGHNESS || material.roughness_map.is_some() || material.has_clearcoat();
    // A slider changes the roughness of a `.brdf` file, and must not change the pipelines.
    (is_smooth || material.brdf.is_some()) && !material.is_glass()
}
