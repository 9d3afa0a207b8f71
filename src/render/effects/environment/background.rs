//! Draws the environment wherever the opaque surfaces have left the depth buffer clear.

use bytemuck::{Pod, Zeroable};
use glam::{DMat3, Mat4};

use super::maps::{LAYOUT, Maps};
use crate::{
    gpu::{DepthTest, GraphicsDesc},
    render::{
        core::{Plan, lit},
        frame::Passes,
        resources::PipelineKey,
    },
    scene::Settings,
};

/// `shaders/effects/environment/background.glsl`
#[derive(Clone, Copy, Default, Pod, Zeroable)]
#[repr(C)]
struct Background {
    clip_to_environment: [[f32; 4]; 3],
    intensity: f32,
    exposure: f32,
}

#[cfg(test)]
crate::render::spirv_tests::test_fields!(Background: clip_to_environment intensity exposure);

pub fn join_lit_pass<'a>(maps: Option<&'a Maps>, plan: &mut Plan<'a>, passes: &mut Passes) {
    let desc = plan.desc;
    let shader =
        if desc.target.is_picture { "effects/environment/background.frag" } else { "effects/environment/inspect.frag" };
    // Its triangle lies on the far plane, so it shows only where the depth buffer is still clear.
    let state = GraphicsDesc { streams: &[], depth_test: DepthTest::Equal, ..lit::opaque_state(desc) };
    let pipeline =
        passes.pipeline("the environment", lit::glowing_key(desc, PipelineKey::full_screen(LAYOUT, shader, state)));
    let Some(maps) = maps else { return };
    let constants = Background::new(maps, desc.settings(), desc.view_projection());
    plan.lit.join(move |commands, _| {
        commands.bind(pipeline, maps.source_set.get(0), bytemuck::bytes_of(&constants));
        commands.label("background", || commands.draw_full_screen());
    });
}

impl Background {
    fn new(maps: &Maps, settings: &Settings, view_projection: Mat4) -> Self {
        // The background depends only on the view's direction, so only these nine numbers of the matrix are needed.
        let [x, y, w] = [0, 1, 3].map(|row| view_projection.row(row).truncate().as_dvec3());
        let clip_to_world = DMat3::from_cols(x, y, w).transpose().inverse();
        let world_to_environment = DMat3::from_rotation_y(-f64::from(settings.environment_rotation).to_radians());
        let matrix = (world_to_environment * clip_to_world).as_mat3();
        Self {
            clip_to_environment: [0, 1, 2].map(|column| matrix.col(column).extend(0.0).into()),
            intensity: settings.environment_intensity * maps.source.scale,
            exposure: settings.exposure,
        }
    }
}
