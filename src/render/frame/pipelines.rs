//! The pipelines of a frame's passes. A frame has only those that are asked for here, and `tealight pipelines`
//! describes the same ones.

use crate::{
    gpu::Device,
    render::{
        core::lit::LitDesc,
        effects::{
            bloom, environment,
            indirect_light::{IndirectDesc, g_buffer},
            shadows, tone_mapping,
        },
        resources::{
            pipelines::{KeyList, PipelineKey},
            specialization::SurfaceConstants,
        },
        speed::{culling, occlusion_culling, prepass},
    },
    scene::Settings,
};

/// A material on a mesh, with the material's name.
pub struct NamedSurface<'a> {
    pub name: &'a str,
    pub constants: SurfaceConstants,
}

/// All that decides which pipelines a frame needs. It holds nothing that must be allocated on the device.
#[derive(Clone, Copy)]
pub struct FrameDesc<'a> {
    pub settings: &'a Settings,
    pub lit: &'a LitDesc,
    pub surfaces: &'a [NamedSurface<'a>],
    pub has_shadows: bool,
    pub has_prepass: bool,
    pub culls_occluded: bool,
    pub has_bloom: bool,
    pub indirect: Option<&'a IndirectDesc>,
}

impl<'a> FrameDesc<'a> {
    pub fn pipeline_keys(&self, device: &Device) -> KeyList<'a> {
        let mut keys = KeyList::default();
        for surface in self.surfaces {
            keys.add(surface.name, self.lit.surface_key(surface.constants));
            keys.add_all(surface.name, self.lit.opaque_parts_key(surface.constants));
        }
        if let Some(indirect) = self.indirect {
            indirect.add_pipeline_keys(device, &mut keys);
            for surface in self.surfaces {
                keys.add_all(surface.name, g_buffer::pipeline_key(device, surface.constants));
            }
            keys.add_all("irradiance probes", self.lit.probe_sphere_key());
        }
        if self.has_prepass {
            keys.add("the depth prepass", prepass::pipeline_key(device, &self.lit.target));
        }
        if self.has_shadows {
            for surface in self.surfaces {
                keys.add(surface.name, shadows::pipeline_key(device, surface.constants.material));
            }
        }
        if self.settings.environment.is_some() {
            keys.add_all("the environment", environment::prefilter_keys());
            keys.add_all("the environment", self.lit.background_key());
        }
        keys.add_all("the floor", self.lit.floor_key());
        keys.add("markers", self.lit.marker_key());
        keys.add_all("rectangular lights", self.lit.rect_light_key());
        if self.has_bloom {
            keys.add_all("bloom", bloom::pipeline_keys());
        }
        keys.add_all(
            "tone mapping",
            tone_mapping::pipeline_key(&self.lit.target, self.settings.tone_map, self.has_bloom),
        );
        keys.add_all("culling", culling::SHADERS.map(PipelineKey::for_culling));
        if self.culls_occluded {
            keys.add_all("occlusion culling", occlusion_culling::SHADERS.map(PipelineKey::for_culling));
        }
        keys
    }
}
