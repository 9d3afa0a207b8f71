//! `--orbit`: turns the camera about the upright line through its target.

use std::f64::consts::TAU;

use glam::{DQuat, Vec3};

use crate::{Renderer, Shot};

/// A camera that frames the scene is tried from this many sides.
const SIDES: u32 = 36;

/// `shot`, with its camera taken round by this many turns, counter-clockwise as seen from above.
pub fn orbited(renderer: &Renderer, shot: Shot, turns: f64) -> Shot {
    let turned = |vector: Vec3, turns: f64| DQuat::from_rotation_y(TAU * turns.fract()).as_quat() * vector;
    let (camera, mut view) = (renderer.camera(&shot), renderer.camera_view(&shot));
    let mut from_target = view.position - view.target;
    let bounds = renderer.scene_bounds();
    if camera.position.is_none() && !bounds.is_empty() {
        // A long model needs more room from its side than from its end, and the distance must not change on the way.
        let distance_from = |side: u32| {
            let mut framing = view;
            framing.frame(bounds, view.target, turned(view.forward(), f64::from(side) / f64::from(SIDES)));
            framing.position.distance(view.target)
        };
        from_target = -view.forward() * (0..SIDES).map(distance_from).fold(from_target.length(), f32::max);
    }
    view.position = view.target + turned(from_target, turns);
    Shot { camera: Some(view.applied_to(camera)), ..shot }
}
