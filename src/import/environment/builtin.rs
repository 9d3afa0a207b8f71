//! The environments that are computed and not read.

use glam::{FloatExt, IVec2, Vec2, Vec3, swizzles::*, vec3};

use super::{Cube, MIN_CUBE_SIDE};

/// Towards the sky's sun, which is 17 degrees high.
const SUN: Vec3 = vec3(-0.829, 0.292, -0.477);
const HIGHEST_HILL: f32 = 0.075;

pub fn builtin_environment(name: &str) -> Option<Cube> {
    Some(match name {
        "studio" => Cube::from_radiance(MIN_CUBE_SIDE, studio),
        "sky" => Cube::from_radiance(2 * MIN_CUBE_SIDE, sky),
        "furnace" => Cube::from_radiance(MIN_CUBE_SIDE, |_| Vec3::ONE),
        _ => return None,
    })
}

/// A grey room with a key, a fill, a rim and a top softbox.
fn studio(direction: Vec3) -> Vec3 {
    let softbox = |towards: Vec3, half_size: Vec2| {
        if direction.dot(towards) < 0.7 {
            return 0.0;
        }
        let (forward, right) = (towards.normalize(), towards.cross(Vec3::Y).normalize());
        let at =
            Vec2::new(direction.dot(right), direction.dot(right.cross(forward))) / direction.dot(forward).max(1e-3);
        let edge = (at.abs() - half_size + 0.06).max(Vec2::ZERO).length();
        smoothstep(0.08, 0.04, edge) * (1.0 - 0.2 * (at / half_size).length_squared().min(2.0))
    };
    let room = 0.1.lerp(0.3, smoothstep(-0.5, 0.1, direction.y)) + 0.12 * smoothstep(-0.2, 1.0, direction.z);
    room + vec3(7.0, 6.7, 6.2) * softbox(vec3(-0.65, 0.6, 0.75), Vec2::new(0.36, 0.28))
        + vec3(2.0, 2.15, 2.4) * softbox(vec3(1.0, 0.2, 0.35), Vec2::new(0.22, 0.45))
        + 6.0 * softbox(vec3(0.5, 0.55, -0.8), Vec2::new(0.4, 0.1))
        + 1.6 * softbox(vec3(0.0, 1.0, -0.1), Vec2::new(0.4, 0.4))
}

/// An evening sky with clouds, over hills. Its colours were chosen to look right, and do not come from a physical
/// model.
fn sky(direction: Vec3) -> Vec3 {
    let (height, to_sun) = (direction.y.max(0.0), direction.distance(SUN));
    let sunward = (-0.9 * to_sun * to_sun).exp();
    let horizon = vec3(0.62, 0.42, 0.36).lerp(vec3(2.2, 0.95, 0.26), sunward);
    let ground =
        vec3(0.018, 0.016, 0.02).lerp(vec3(0.04, 0.04, 0.06) + 0.13 * horizon, (2.2 * direction.y.min(0.0)).exp());
    if direction.y <= 0.0 {
        return ground;
    }
    let clear = vec3(0.03, 0.075, 0.22)
        .lerp(vec3(0.11, 0.24, 0.46), (-3.0 * height).exp())
        .lerp(horizon, (-8.0 * height).exp());
    let halo = vec3(1.0, 0.62, 0.3) * (0.5 * (-3.0 * to_sun).exp() + 3.0 * (-16.0 * to_sun).exp());

    // The clouds lie on a dome. Where they thin out towards the sun, they are lit.
    let overhead = direction.xz() / (height + 0.16) * Vec2::new(0.9, 1.7);
    let (thickness, nearer_sun) = (fractal_noise(overhead), fractal_noise(overhead + 0.12 * SUN.xz()));
    let lit = vec3(0.95, 0.6, 0.5).lerp(vec3(2.6, 1.35, 0.6), sunward);
    let cloud = vec3(0.2, 0.19, 0.29).lerp(lit, smoothstep(-0.07, 0.11, thickness - nearer_sun));
    let cover = smoothstep(0.48, 0.7, thickness) * smoothstep(0.0, 0.12, height) * smoothstep(0.04, 0.25, to_sun);
    let above = clear.lerp(cloud, 0.9 * cover) + halo + vec3(60.0, 42.0, 24.0) * smoothstep(0.026, 0.016, to_sun);

    if height > HIGHEST_HILL {
        return above;
    }
    let hill = |scale: f32, most: f32| {
        let ridge = most * (1.6 * fractal_noise(scale * direction.xz()) - 0.3).clamp(0.1, 0.95);
        smoothstep(0.003, -0.003, height - ridge)
    };
    above.lerp(ground.lerp(0.5 * above, 0.5), hill(4.0, HIGHEST_HILL)).lerp(ground, hill(6.5, 0.45 * HIGHEST_HILL))
}

fn smoothstep(from: f32, to: f32, value: f32) -> f32 {
    let x = ((value - from) / (to - from)).clamp(0.0, 1.0);
    x * x * (3.0 - 2.0 * x)
}

/// Four octaves of value noise, from 0 to 1.
fn fractal_noise(at: Vec2) -> f32 {
    let random = |cell: IVec2| {
        let mixed = cell.x.wrapping_mul(374_761_393).wrapping_add(cell.y.wrapping_mul(668_265_263)) as u32;
        ((mixed ^ mixed >> 13).wrapping_mul(1_274_126_177) >> 8) as f32 / (1 << 24) as f32
    };
    let noise = |at: Vec2| {
        let (cell, share) = (at.floor().as_ivec2(), (at - at.floor()).map(|x| smoothstep(0.0, 1.0, x)));
        let row = |y| random(cell + IVec2::new(0, y)).lerp(random(cell + IVec2::new(1, y)), share.x);
        row(0).lerp(row(1), share.y)
    };
    let octaves = [Vec2::X, Vec2::new(1.7, 1.2), Vec2::new(1.4, 4.1), Vec2::new(-4.6, 7.7)];
    octaves.into_iter().zip([0.52, 0.27, 0.14, 0.07]).map(|(turn, weight)| weight * noise(turn.rotate(at))).sum()
}
