//! Draws each irradiance probe as a small sphere, for `--show-probes`.

use crate::{
    gpu::GraphicsDesc,
    render::{
        core::{Plan, lit},
        frame::Passes,
        resources::{DRAW_LAYOUT, PipelineKey},
    },
};

pub fn join_lit_pass(probe_count: u32, plan: &mut Plan, passes: &mut Passes) {
    let vertex = "effects/indirect_light/irradiance_probes/sphere.vert";
    let fragment = "effects/indirect_light/irradiance_probes/sphere.frag";
    let state = GraphicsDesc { streams: &[], ..lit::opaque_state(plan.desc) };
    let key = lit::glowing_key(plan.desc, PipelineKey::graphics(DRAW_LAYOUT, vertex, fragment, state));
    let pipeline = passes.pipeline("irradiance probes", key);
    plan.lit.join(move |commands, frame| {
        commands.bind(pipeline, frame.set(), &[]);
        commands.label("irradiance probes", || commands.draw_squares(probe_count));
    });
}
