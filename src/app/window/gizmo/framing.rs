//! Moves the camera to show the chosen thing, or the whole scene, from the side that it is on.

use glam::Vec3;

use super::handle::has_position;
use crate::{
    Renderer,
    app::window::{selection::Selection, state::AppState},
    scene::{bounds::Aabb, light_pose},
};

pub fn frame(selection: Option<Selection>, state: &mut AppState, renderer: &mut Renderer) {
    let (mut camera, time, scene) = (renderer.camera_view(&state.shot()), state.shot.time, renderer.scene_bounds());
    let chosen = match selection {
        Some(Selection::Object { index, grid_index }) => {
            renderer.locate(index, grid_index, time).map(|found| found.bounds)
        }
        Some(Selection::Light { index, instance }) => {
            // The camera cannot move towards a light that is attached to it.
            let light = state.document.scene.lights.get(index);
            light.filter(|light| has_position(light) && !light.attach_to_camera).map(|light| {
                let position = light_pose::poses(light, &renderer.pose_context(&state.shot()))(instance).position;
                // A light alone shows nothing, so the view also includes what it shines on.
                let to_scene =
                    if scene.is_empty() { 0.0 } else { position.distance(position.clamp(scene.min, scene.max)) };
                let radius = light.range.unwrap_or(to_scene.max(20.0 * light.marker_size));
                Aabb { min: position - Vec3::splat(0.8 * radius), max: position + Vec3::splat(0.8 * radius) }
            })
        }
        None => None,
    };
    let has_size = |bounds: &Aabb| !bounds.is_empty() && bounds.sphere().radius.is_normal();
    if let Some(bounds) = chosen.into_iter().chain([scene]).find(has_size) {
        camera.frame(bounds, bounds.sphere().center, camera.forward());
        state.document.camera = Some(camera);
    }
}
