//! How a cube's faces are laid out.

use glam::{Vec2, Vec3};

/// As `cube_direction` in `shaders/effects/environment/cube.glsl`.
pub fn direction(face: u32, at: Vec2) -> Vec3 {
    let (Vec2 { x, y }, side) = (2.0 * at - 1.0, if face.is_multiple_of(2) { 1.0 } else { -1.0 });
    Vec3::from([[side, -y, -side * x], [x, side, side * y], [side * x, -y, side]][face as usize / 2]).normalize()
}
