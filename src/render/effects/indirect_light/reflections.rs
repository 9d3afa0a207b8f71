//! Traced reflections: one compute dispatch sends a ray from each smooth pixel of the G-buffer, and lights what it hits.
//! A second step blurs that for rough surfaces, and the lit pass puts it in place of the environment.
//! The work is all in `shaders/effects/indirect_light/reflections`.

use std::ops::Range;

use super::{
    g_buffer::{self, RayImages, TargetLight},
    work::RayWork,
};
use crate::{
    Result,
    render::{
        core::Plan, frame::Passes, rays::scene::variants, resources::Specialization, speed::heavy_frames::add_steps,
    },
};

/// A rougher surface gets no traced reflection. The shaders' `roughness.glsl` has the same number.
pub const UNTRACED_ROUGHNESS: f32 = 0.55;

/// `constants` describe the traced scene. `samples` are the numbers of the rays that each pixel traces in this frame.
pub fn add_pass(
    images: Option<&RayImages>,
    samples: Range<u32>,
    constants: Specialization,
    plan: &Plan,
    passes: &mut Passes,
) -> Result<()> {
    let device = plan.desc.device;
    let trace = g_buffer::ray_key(variants!("effects/indirect_light/reflections/trace.comp"), constants, device);
    let mut blur = g_buffer::screen_key("effects/indirect_light/reflections/blur.frag", 1);
    blur.constants.indirect = constants.indirect;
    let [pipeline, blur] = [trace, blur].map(|key| passes.pipeline("reflections", key));

    let (Some(images), Some(frame)) = (images, plan.frame) else { return Ok(()) };
    let work_per_pixel = RayWork::new(constants.tracing, device.physical.uses_ray_queries).of_reflection();
    let rays = images.dispatch(pipeline, work_per_pixel);
    let mut steps = rays.steps(plan, samples, TargetLight::default());
    steps.push(images.blur_step(frame, blur));
    add_steps(plan, passes, "reflections", &steps)
}
