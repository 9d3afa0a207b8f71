//! FLIP's colour pipeline. It blurs away what the eye cannot resolve, and measures what is left in a space where equal
//! distances look equally different.

use std::f32::consts::PI;

use glam::{Mat3, Vec3, vec3};

use super::plane::{PIXELS_PER_DEGREE, Plane, offsets};
use crate::import::srgb;

/// From linear sRGB to CIE XYZ.
const TO_XYZ: Mat3 = Mat3::from_cols(
    vec3(0.412_386_56, 0.212_636_82, 0.019_330_62),
    vec3(0.357_591_5, 0.715_183, 0.119_197_16),
    vec3(0.180_450_5, 0.072_180_2, 0.950_372_6),
);

/// The eye's contrast sensitivity is a sum of two Gaussians for each of brightness, red-green and blue-yellow.
/// These are their heights and their widths.
const SENSITIVITY: [(Vec3, Vec3); 2] =
    [(vec3(1.0, 1.0, 34.1), vec3(0.0047, 0.0053, 0.04)), (vec3(0.0, 0.0, 13.5), vec3(1e-5, 1e-5, 0.025))];

const DISTANCE_EXPONENT: f32 = 0.7;
/// All large differences look about equally large. So the distances below this share of the largest one are given most
/// of the range of errors.
const SMALL_DISTANCES: f32 = 0.4;
const THEIR_SHARE_OF_ERRORS: f32 = 0.95;

fn relative_xyz(linear: Vec3) -> Vec3 {
    TO_XYZ * linear / (TO_XYZ * Vec3::ONE)
}

/// CIELAB's three axes. Given XYZ itself, and not its cube root, this is the linear space YyCxCz.
fn opponent_axes(Vec3 { x, y, z }: Vec3) -> Vec3 {
    vec3(116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z))
}

pub fn opponent_color(pixel: [u8; 3]) -> Vec3 {
    let linear = pixel.map(|value| srgb::decode(f32::from(value) / 255.0));
    opponent_axes(relative_xyz(linear.into()))
}

/// From 0 to 1.
pub fn luminance(opponent: Vec3) -> f32 {
    (opponent.x + 16.0) / 116.0
}

pub fn errors(reference: &Plane<Vec3>, test: &Plane<Vec3>) -> Plane<f32> {
    let largest = distance(perceived(Vec3::Y), perceived(Vec3::Z));
    let small = SMALL_DISTANCES * largest;
    as_seen(reference).zip(&as_seen(test), |a, b| match distance(a, b) {
        found if found < small => THEIR_SHARE_OF_ERRORS * found / small,
        found => THEIR_SHARE_OF_ERRORS + (1.0 - THEIR_SHARE_OF_ERRORS) * (found - small) / (largest - small),
    })
}

fn as_seen(opponent: &Plane<Vec3>) -> Plane<Vec3> {
    let widest = SENSITIVITY[0].1.max_element();
    let degrees = offsets(3.0 * (widest / (2.0 * PI * PI)).sqrt() * PIXELS_PER_DEGREE).map(|x| x / PIXELS_PER_DEGREE);
    // A round Gaussian is the product of one along the rows and one along the columns, so each takes the root of its height.
    let [first, second] = SENSITIVITY.map(|(height, width)| {
        let scale = (height * (PI / width).map(f32::sqrt)).map(f32::sqrt);
        Vec::from_iter(degrees.clone().map(|x| scale * (-PI * PI * x * x / width).exp()))
    });
    let total: Vec3 = [&first, &second].iter().map(|weights| weights.iter().sum::<Vec3>().powf(2.0)).sum();

    let from_xyz = TO_XYZ.inverse();
    opponent.filtered(&first, &first).zip(&opponent.filtered(&second, &second), |a, b| {
        let blurred = (a + b) / total;
        let y = luminance(blurred);
        let xyz = vec3(y + blurred.y / 500.0, y, y - blurred.z / 200.0) * (TO_XYZ * Vec3::ONE);
        perceived((from_xyz * xyz).clamp(Vec3::ZERO, Vec3::ONE))
    })
}

/// CIELAB, with the Hunt effect: a darker colour looks less colourful.
fn perceived(linear: Vec3) -> Vec3 {
    let knee: f32 = 6.0 / 29.0;
    let root = |value: f32| if value > knee.powi(3) { value.cbrt() } else { value / (3.0 * knee * knee) + 4.0 / 29.0 };
    let lab = opponent_axes(relative_xyz(linear).map(root));
    lab * vec3(1.0, 0.01 * lab.x, 0.01 * lab.x)
}

/// The HyAB distance, which suits large differences better than a straight line does.
fn distance(a: Vec3, b: Vec3) -> f32 {
    let difference = a - b;
    (difference.x.abs() + difference.y.hypot(difference.z)).powf(DISTANCE_EXPONENT)
}
