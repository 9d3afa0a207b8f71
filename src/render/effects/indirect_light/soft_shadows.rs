//! Traced soft shadows: each pixel of the G-buffer sends a ray to each of the largest lights, and a blur combines those
//! of its neighbours. The lit pass reads the result in place of those lights' shadow maps. The work is all in
//! `shaders/effects/indirect_light/soft_shadows`.

use std::ops::Range;

use super::{
    g_buffer::{self, RayImages, TargetLight},
    work::RayWork,
};
use crate::{
    Result,
    gpu::access,
    render::{
        core::{FrameDesc, Plan, find},
        effects::shadows::{self, Shadows},
        frame::Passes,
        rays::scene::variants,
        resources::Specialization,
        speed::heavy_frames::{Step, add_steps},
    },
    scene::{LightKind, world_light::WorldLight},
};

/// A rectangle is usually large, and one ray in each pixel would leave bands in its shadows.
const RAYS_TO_A_RECTANGLE: u32 = 3;

/// The most rays that one sample of one pixel takes.
pub fn most_rays(desc: &FrameDesc) -> u64 {
    let lights = shadows::count_traceable(desc.scene).min(shadows::MOST_TRACED_LIGHTS as u64);
    if desc.constants.lights.has_rects { lights * u64::from(RAYS_TO_A_RECTANGLE) } else { lights }
}

/// `constants` describe the traced scene. `samples` are the numbers of the rays that each pixel traces in this frame.
pub fn add_pass(
    images: Option<&RayImages>,
    samples: Range<u32>,
    constants: Specialization,
    plan: &Plan,
    passes: &mut Passes,
) -> Result<()> {
    let device = plan.desc.device;
    let trace = g_buffer::ray_key(variants!("effects/indirect_light/soft_shadows/trace.comp"), constants, device);
    let blur = g_buffer::screen_key("effects/indirect_light/soft_shadows/blur.frag", 1);
    let [pipeline, blur] = [trace, blur].map(|key| passes.pipeline("soft shadows", key));

    let (Some(images), Some(frame)) = (images, plan.frame) else { return Ok(()) };
    let work_per_pixel = RayWork::new(constants.tracing, device.physical.uses_ray_queries).of_shadow();
    let rays = images.dispatch(pipeline, work_per_pixel);
    let mut steps = Vec::new();
    for (channel, &place) in (0..).zip(&find::<Shadows>(plan.features).traced_lights) {
        let light = &frame.lights.all[place];
        let count = if light.kind == LightKind::Rect { RAYS_TO_A_RECTANGLE } else { 1 };
        steps.extend(rays.steps(plan, count * samples.start..count * samples.end, towards(light, channel)));
    }
    // If other lights have taken all the shadow maps, nothing is traced. The blur still needs the image in this layout.
    steps
        .push(Step::light("finish", |commands| commands.image_barrier(images.traced.whole(), access::FRAGMENT_SAMPLE)));
    steps.push(images.blur_step(frame, blur));
    add_steps(plan, passes, "soft shadows", &steps)
}

fn towards(light: &WorldLight, channel: u32) -> TargetLight {
    let [half_width, half_height] = light.half_sides();
    let radius = if light.kind == LightKind::Rect { 0.0 } else { light.radius };
    TargetLight { center: light.position, radius, half_width, half_height, channel, ..TargetLight::default() }
}
