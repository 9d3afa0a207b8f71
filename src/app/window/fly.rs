//! Moving the camera by hand. Its target travels with it, and is what it orbits.

use glam::{Quat, Vec2, Vec3};

use crate::scene::eye::Eye;

/// In distances to the target a second, so that scenes of any size feel the same.
const SPEED: f32 = 0.6;
const RADIANS_A_POINT: f32 = 0.005;
const ZOOM_A_NOTCH: f32 = 0.88;
/// Short of straight up and down, where "right" has no meaning.
const STEEPEST: f32 = 89.0_f32.to_radians();

/// `travel` is a direction in view space, times the seconds flown.
pub fn fly(eye: &mut Eye, travel: Vec3) {
    let step = eye.view().transpose().transform_vector3(travel) * SPEED * eye.position.distance(eye.target);
    eye.position += step;
    eye.target += step;
}

pub fn look(eye: &mut Eye, drag: Vec2) {
    eye.target = eye.position + turned(eye, drag);
}

pub fn orbit(eye: &mut Eye, drag: Vec2) {
    eye.position = eye.target - turned(eye, drag);
}

pub fn zoom(eye: &mut Eye, notches: f32) {
    // Any nearer, and rounding would merge the eye with its target.
    let nearest = (2.0 * eye.near).max(1e-4 * eye.target.length());
    let distance = (eye.position.distance(eye.target) * ZOOM_A_NOTCH.powf(notches)).min(eye.far).max(nearest);
    eye.position = eye.target - eye.forward() * distance;
}

/// From the eye to its target, after turning right and down by `drag` points.
fn turned(eye: &Eye, drag: Vec2) -> Vec3 {
    let right = eye.view().row(0).truncate();
    let pitch = (eye.forward().y.clamp(-1.0, 1.0).asin() - drag.y * RADIANS_A_POINT).clamp(-STEEPEST, STEEPEST);
    let forward =
        Quat::from_rotation_y(-drag.x * RADIANS_A_POINT) * Quat::from_axis_angle(right, pitch) * Vec3::Y.cross(right);
    forward * eye.position.distance(eye.target)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::scene::{Camera, bounds::Bounds};

    fn eye() -> Eye {
        Eye::new(&Camera::new(Vec3::Z * 5.0, Vec3::ZERO), 1.0, Bounds::EMPTY)
    }

    #[test]
    fn a_second_of_flight_is_as_long_at_any_frame_rate() {
        for frames in [1, 7, 240] {
            let mut eye = eye();
            (0..frames).for_each(|_| fly(&mut eye, Vec3::NEG_Z / frames as f32));
            assert!(eye.position.abs_diff_eq(Vec3::Z * (5.0 - 5.0 * SPEED), 1e-3), "{frames}: {}", eye.position);
        }
    }

    #[test]
    fn looking_keeps_the_eye_and_orbiting_keeps_the_target() {
        let quarter_turn = Vec2::X * std::f32::consts::FRAC_PI_2 / RADIANS_A_POINT;
        let (mut looking, mut orbiting) = (eye(), eye());
        look(&mut looking, quarter_turn);
        orbit(&mut orbiting, quarter_turn);
        assert!(looking.position == eye().position && looking.target.abs_diff_eq(Vec3::new(5.0, 0.0, 5.0), 1e-4));
        assert!(orbiting.target == Vec3::ZERO && orbiting.position.abs_diff_eq(Vec3::NEG_X * 5.0, 1e-4));
        look(&mut looking, Vec2::Y * 1e6);
        assert!((looking.forward().y + STEEPEST.sin()).abs() < 1e-5);
    }
}
