//! Rectangular lights. They have a buffer of their own, and a loop of their own in the lit pass, which also draws them.

use bytemuck::{Pod, Zeroable};

use crate::{
    Result,
    gpu::GraphicsDesc,
    render::{
        core::{Feature, Features, Frame, FrameDesc, Lights, Plan, find_mut, lit},
        frame::Passes,
        resources::{BufferRing, DRAW_LAYOUT, PipelineKey, frame_set, shader_types::Light},
        speed::fast_lights,
    },
    scene::{LightKind, world_light::WorldLight},
};

/// `shaders/effects/rect_lights/rect_light.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct RectLight {
    light: Light,
    half_width: [f32; 4],
    half_height: [f32; 4],
}

#[cfg(test)]
crate::render::spirv_tests::test_fields!(RectLight: light half_width half_height);

impl RectLight {
    pub fn new(light: &WorldLight, first_shadow_map: Option<u32>) -> Self {
        let [half_width, half_height] = light.half_sides().map(|side| side.extend(0.0).into());
        Self { light: Light::new(light, first_shadow_map), half_width, half_height }
    }
}

/// As lavapipe counts them, for a light that is in range. Each has a loop over its four quarters.
const LOOP_TURNS_PER_LIGHT: u32 = 7;

#[derive(Default)]
pub struct RectLights {
    buffer: BufferRing,
}

impl Feature for RectLights {
    fn describe(&self, desc: &mut FrameDesc) -> Result<()> {
        desc.constants.lights.has_rects =
            desc.scene.lights.iter().any(|light| light.enabled && light.kind == LightKind::Rect);
        Ok(())
    }

    fn prepare(&mut self, frame: &mut Frame, earlier: &mut Features) -> Result<()> {
        let packed = if frame.desc.constants.lights.has_rects { pack(frame.lights, &frame.desc) } else { Vec::new() };
        let turns = |rect: &RectLight| if rect.light.inverse_range > 0.0 { 1 } else { LOOP_TURNS_PER_LIGHT };
        find_mut::<fast_lights::FastLights>(earlier).warn_of_long_loops(frame.lights, packed.iter().map(turns).sum());
        frame.uniforms.rect_light_count = packed.len() as u32;
        frame.counters.lights_in_view += packed.len() as u64;
        frame.bind_buffer(frame_set::RECT_LIGHTS, "rectangular lights", &mut self.buffer, &packed)?;
        Ok(())
    }

    fn add_passes(&self, plan: &mut Plan, passes: &mut Passes) -> Result<()> {
        let desc = plan.desc;
        if !desc.constants.lights.has_rects {
            return Ok(());
        }
        let shader =
            if desc.target.is_picture { "effects/rect_lights/shape.frag" } else { "effects/rect_lights/inspect.frag" };
        let state = GraphicsDesc { streams: &[], ..lit::opaque_state(desc) };
        let key = PipelineKey::graphics(DRAW_LAYOUT, "effects/rect_lights/shape.vert", shader, state);
        let pipeline = passes.pipeline("rectangular lights", lit::glowing_key(desc, key));
        plan.lit.join(move |commands, frame| {
            commands.bind(pipeline, frame.set(), &[]);
            commands.label("rectangular lights", || commands.draw_squares(frame.uniforms.rect_light_count));
        });
        Ok(())
    }
}

/// The rectangles that have no range, and then those whose range may matter.
fn pack(lights: &Lights, desc: &FrameDesc) -> Vec<RectLight> {
    let is_global = |(light, _): &(&WorldLight, _)| light.kind == LightKind::Rect && light.range.is_none();
    let global = lights.all.sources().filter(is_global).flat_map(|(_, places)| places);
    let candidates = lights.all.candidates.iter().filter(|run| lights.all[run.start].kind == LightKind::Rect);
    let matters = |&place: &usize| {
        fast_lights::reach(&lights.all[place], &desc.camera).is_some_and(|sphere| desc.light_frustum.touches(sphere))
    };
    let places = global.chain(candidates.cloned().flatten().filter(matters));
    places.map(|place| RectLight::new(&lights.all[place], lights.first_shadow_map(place))).collect()
}
