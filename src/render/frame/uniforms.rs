//! Gathers the numbers of `shaders/core/frame.glsl` from the features that know them.

use crate::{
    render::{
        core::{lights::Lights, world::RenderScene},
        effects::{environment::Environment, shadows::ShadowMaps},
        resources::shader_types,
    },
    scene::{Settings, camera_view::CameraView},
};

/// `lod_error` is the error that a level of detail may have, for each unit of distance.
pub fn uniforms(
    settings: &Settings,
    camera: &CameraView,
    lod_error: f32,
    world: &RenderScene,
    lights: &Lights,
    shadow_maps: &ShadowMaps,
    environment: &Environment,
) -> shader_types::Frame {
    let grid = lights.clusters.grid;
    let bounds = world.tight_bounds();
    let above_ground = world.bounds_without_ground();
    let environment_angle = (settings.environment_rotation % 360.0).to_radians();
    shader_types::Frame {
        view_projection: camera.view_projection(),
        cluster_view_projection: camera.view_projection(),
        eye: camera.position,
        exposure: settings.exposure,
        ambient: settings.ambient,
        global_lights: lights.global_count(),
        cluster_count: grid.count,
        slice_scale: grid.slice_scale,
        slice_bias: grid.slice_bias,
        lod_error,
        cascade_count: shadow_maps.cascade_count(),
        environment_intensity: settings.environment_intensity * environment.scale(),
        scene_min: bounds.min,
        environment_cos: environment_angle.cos(),
        scene_max: bounds.max,
        environment_sin: environment_angle.sin(),
        light_count: lights.packed.len() as u32,
        above_ground_min: above_ground.min,
        above_ground_max: above_ground.max,
        rect_light_count: lights.packed_rects.len() as u32,
    }
}
