//! The pass that looks up the probes for the surfaces in the G-buffer, and its two images.

use crate::{
    Result,
    gpu::Image,
    render::{
        core::{Frame, Plan, find},
        effects::indirect_light::g_buffer::{self, GBufferDesc, StepInput},
        frame::Passes,
        rays::scene::{RayScene, shader_types::SurfaceFlags},
        speed::heavy_frames::add_steps,
    },
};

pub struct Gathered {
    pub irradiance: Image,
    pub radiance: Image,
    no_final_gather: StepInput,
}

impl Gathered {
    pub fn new(desc: GBufferDesc, frame: &Frame) -> Result<Self> {
        let device = frame.device();
        Ok(Self {
            irradiance: desc.screen_image(device, "gathered irradiance")?,
            radiance: desc.screen_image(device, "gathered radiance")?,
            no_final_gather: StepInput::new(&frame.fixed_images.black, frame.layouts)?,
        })
    }
}

/// The pass also blends in the `final_gather`, once there is one.
pub fn add_gather_pass(
    images: Option<&Gathered>,
    final_gather: Option<&StepInput>,
    plan: &Plan,
    passes: &mut Passes,
) -> Result<()> {
    let mut key = g_buffer::screen_key("effects/indirect_light/irradiance_probes/gather.frag", 2);
    key.constants.indirect.ambient_occlusion = plan.desc.constants.indirect.ambient_occlusion;
    key.constants.frame.environment = plan.desc.constants.frame.environment;
    // Only metallic-roughness materials need the radiance.
    key.constants.surface.material.microfacet =
        find::<RayScene>(plan.features).contents.flags.contains(SurfaceFlags::IS_MICROFACET);
    let pipeline = passes.pipeline("irradiance probes", key);
    let (Some(images), Some(frame)) = (images, plan.frame) else { return Ok(()) };
    let input = final_gather.unwrap_or(&images.no_final_gather);
    let step =
        g_buffer::screen_step("look up", frame, pipeline, Some(input), vec![&images.irradiance, &images.radiance]);
    add_steps(plan, passes, "gather probes", &[step])
}
