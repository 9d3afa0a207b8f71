//! Which techniques a frame uses, and the pipelines that they need.

use super::{
    ambient_occlusion,
    irradiance_probes::{self, ProbePipelines},
    reflections::{self, UNTRACED_ROUGHNESS},
};
use crate::{
    Error, Result,
    gpu::Device,
    render::{
        rays::scene::{SceneContents, shader_types::SurfaceFlags},
        resources::{
            pipelines::{KeyList, Layouts, PipelineKey},
            specialization::{Specialization, Techniques},
        },
    },
    scene::{Material, Settings, View},
};

/// A technique's own debug view turns it on. `materials` are those that the scene uses.
pub fn techniques<'a>(
    settings: &Settings,
    view: View,
    mut materials: impl Iterator<Item = &'a Material>,
) -> Techniques {
    let asked_for = Techniques {
        probes: settings.indirect_light,
        ambient_occlusion: settings.ambient_occlusion,
        reflections: settings.reflections && materials.any(may_be_a_mirror),
    };
    match view {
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
    is_smooth && !material.is_glass()
}

/// All that decides the pipelines of the three techniques.
#[derive(Clone, Copy)]
pub struct IndirectDesc {
    pub techniques: Techniques,
    has_environment: bool,
    has_microfacets: bool,
    /// The constants that describe the traced scene.
    for_rays: Specialization,
}

impl IndirectDesc {
    /// `contents` are those of the traced scene, if the techniques need one.
    pub fn new(
        techniques: Techniques,
        settings: &Settings,
        contents: SceneContents,
        layouts: &Layouts,
    ) -> Result<Self> {
        let device = &layouts.device;
        if !layouts.has_indirect_light() {
            return Err(Error::new(format_args!(
                "{} allows a shader too few sampled images for indirect_light, ambient_occlusion or reflections",
                device.physical.name
            )));
        }
        let mut for_rays = contents.real_time_constants(settings, device)?;
        for_rays.indirect.probes = techniques.probes;
        let has_microfacets = contents.flags.contains(SurfaceFlags::IS_MICROFACET);
        Ok(Self { techniques, has_environment: settings.environment.is_some(), has_microfacets, for_rays })
    }

    pub(super) fn probe_pipelines(&self, device: &Device) -> ProbePipelines {
        ProbePipelines::new(device, self.for_rays)
    }

    pub(super) fn gather_key(&self) -> PipelineKey {
        irradiance_probes::gather_key(self.techniques, self.has_environment, self.has_microfacets)
    }

    pub(super) fn reflection_keys(&self, device: &Device) -> [PipelineKey; 2] {
        reflections::pipeline_keys(device, self.for_rays)
    }

    pub fn add_pipeline_keys(&self, device: &Device, keys: &mut KeyList) {
        if self.techniques.reflections {
            keys.add_all("reflections", self.reflection_keys(device));
        }
        if self.techniques.probes {
            keys.add_all("irradiance probes", self.probe_pipelines(device).keys());
            keys.add("irradiance probes", self.gather_key());
        }
        if self.techniques.ambient_occlusion {
            keys.add_all("ambient occlusion", ambient_occlusion::pipeline_keys(self.techniques));
        }
    }
}
