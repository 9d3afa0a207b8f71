//! Ambient occlusion in screen space (GTAO): how much of its surroundings each point can see. One step searches the
//! G-buffer for horizons, and two more blur away the pattern of that search. The work is all in the shaders.

use super::g_buffer::{self, GBufferDesc, StepInput};
use crate::{
    Result,
    gpu::Image,
    render::{core::Plan, frame::Passes, resources::Layouts, speed::heavy_frames::add_steps},
};

pub struct AmbientOcclusion {
    /// The search writes to this image. The blur's second step then writes its result here too.
    pub image: Image,
    half_blurred: Image,
    across_input: StepInput,
    down_input: StepInput,
}

impl AmbientOcclusion {
    pub fn new(desc: GBufferDesc, layouts: &Layouts) -> Result<Self> {
        let image = desc.screen_image(&layouts.device, "ambient occlusion")?;
        let half_blurred = desc.screen_image(&layouts.device, "half-blurred ambient occlusion")?;
        let (across_input, down_input) = (StepInput::new(&image, layouts)?, StepInput::new(&half_blurred, layouts)?);
        Ok(Self { image, half_blurred, across_input, down_input })
    }
}

pub fn add_pass(images: Option<&AmbientOcclusion>, plan: &Plan, passes: &mut Passes) -> Result<()> {
    let mut horizons = g_buffer::screen_key("effects/indirect_light/ambient_occlusion/horizons.frag", 1);
    horizons.constants.indirect.probes = plan.desc.constants.indirect.probes;
    let across = g_buffer::screen_key("effects/indirect_light/ambient_occlusion/blur_across.frag", 1);
    let down = g_buffer::screen_key("effects/indirect_light/ambient_occlusion/blur_down.frag", 1);
    let [horizons, across, down] = [horizons, across, down].map(|key| passes.pipeline("ambient occlusion", key));
    let (Some(images), Some(frame)) = (images, plan.frame) else { return Ok(()) };
    let steps = [
        g_buffer::screen_step("find horizons", frame, horizons, None, vec![&images.image]),
        g_buffer::screen_step("blur across", frame, across, Some(&images.across_input), vec![&images.half_blurred]),
        g_buffer::screen_step("blur down", frame, down, Some(&images.down_input), vec![&images.image]),
    ];
    add_steps(plan, passes, "ambient occlusion", &steps)
}
