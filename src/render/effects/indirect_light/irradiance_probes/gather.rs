//! The pass that looks up the probes for the surfaces in the G-buffer, and its two images.

use std::rc::Rc;

use crate::{
    Result,
    gpu::{Device, Image},
    render::{
        core::{Plan, find},
        effects::indirect_light::g_buffer::{self, GBufferDesc},
        frame::Passes,
        rays::scene::{RayScene, shader_types::SurfaceFlags},
        speed::heavy_frames::add_steps,
    },
};

pub struct Gathered {
    pub irradiance: Image,
    pub radiance: Image,
}

impl Gathered {
    pub fn new(device: &Rc<Device>, desc: GBufferDesc) -> Result<Self> {
        Ok(Self {
            irradiance: desc.screen_image(device, "gathered irradiance")?,
            radiance: desc.screen_image(device, "gathered radiance")?,
        })
    }
}

pub fn add_gather_pass(images: Option<&Gathered>, plan: &Plan, passes: &mut Passes) -> Result<()> {
    let mut key = g_buffer::screen_key("effects/indirect_light/irradiance_probes/gather.frag", 2);
    key.constants.indirect.ambient_occlusion = plan.desc.constants.indirect.ambient_occlusion;
    key.constants.frame.environment = plan.desc.constants.frame.environment;
    // Only metallic-roughness materials need the radiance.
    key.constants.surface.material.microfacet =
        find::<RayScene>(plan.features).contents.flags.contains(SurfaceFlags::IS_MICROFACET);
    let pipeline = passes.pipeline("irradiance probes", key);
    let (Some(images), Some(frame)) = (images, plan.frame) else { return Ok(()) };
    let step = g_buffer::screen_step("look up", frame, pipeline, vec![&images.irradiance, &images.radiance]);
    add_steps(plan, passes, "gather probes", &[step])
}
