//! Moving the camera by hand. Its target travels with it, and is what it orbits.

use glam::{Quat, Vec2, Vec3};

use crate::scene::camera_view::CameraView;

/// In one second, the camera flies this share of its distance to the target. So scenes of any size feel the same.
const SPEED: f32 = 0.6;
const RADIANS_PER_POINT: f32 = 0.005;
const ZOOM_PER_NOTCH: f32 = 0.88;
/// The camera stops short of looking straight up or down, where "right" would have no meaning.
const STEEPEST: f32 = 89.0_f32.to_radians();

/// `travel` is a direction in view space, times the seconds flown.
pub fn fly(camera: &mut CameraView, travel: Vec3) {
    let step = camera.view().transpose().transform_vector3(travel) * SPEED * camera.position.distance(camera.target);
    camera.position += step;
    camera.target += step;
}

pub fn look(camera: &mut CameraView, drag: Vec2) {
    camera.target = camera.position + turned(camera, drag);
}

pub fn orbit(camera: &mut CameraView, drag: Vec2) {
    camera.position = camera.target - turned(camera, drag);
}

pub fn zoom(camera: &mut CameraView, notches: f32) {
    // If the camera came any nearer, rounding would put it at the same point as its target.
    let nearest = (2.0 * camera.near).max(1e-4 * camera.target.length()).max(1e-12);
    let distance =
        (camera.position.distance(camera.target) * ZOOM_PER_NOTCH.powf(notches)).min(camera.far).max(nearest);
    camera.position = camera.target - camera.forward() * distance;
}

/// From the camera to its target, after turning right and down by `drag` points.
fn turned(camera: &CameraView, drag: Vec2) -> Vec3 {
    let right = CameraView { roll: 0.0, ..*camera }.view().row(0).truncate();
    let pitch = (camera.forward().y.clamp(-1.0, 1.0).asin() - drag.y * RADIANS_PER_POINT).clamp(-STEEPEST, STEEPEST);
    let forward =
        Quat::from_rotation_y(-drag.x * RADIANS_PER_POINT) * Quat::from_axis_angle(right, pitch) * Vec3::Y.cross(right);
    forward * camera.position.distance(camera.target)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Camera, bounds::Aabb};

    fn camera() -> CameraView {
        CameraView::new(&Camera::new(Vec3::Z * 5.0, Vec3::ZERO), 1.0, Aabb::EMPTY, Aabb::EMPTY)
    }

    #[test]
    fn a_second_of_flight_is_as_long_at_any_frame_rate() {
        for frames in [1, 7, 240] {
            let mut camera = camera();
            (0..frames).for_each(|_| fly(&mut camera, Vec3::NEG_Z / frames as f32));
            assert!(camera.position.abs_diff_eq(Vec3::Z * (5.0 - 5.0 * SPEED), 1e-3), "{frames}: {}", camera.position);
        }
    }

    #[test]
    fn looking_keeps_the_eye_and_orbiting_keeps_the_target() {
        let quarter_turn = Vec2::X * std::f32::consts::FRAC_PI_2 / RADIANS_PER_POINT;
        let (mut looking, mut orbiting) = (camera(), camera());
        look(&mut looking, quarter_turn);
        orbit(&mut orbiting, quarter_turn);
        assert!(looking.position == camera().position && looking.target.abs_diff_eq(Vec3::new(5.0, 0.0, 5.0), 1e-4));
        assert!(orbiting.target == Vec3::ZERO && orbiting.position.abs_diff_eq(Vec3::NEG_X * 5.0, 1e-4));
        look(&mut looking, Vec2::Y * 1e6);
        assert!((looking.forward().y + STEEPEST.sin()).abs() < 1e-5);
    }
}
