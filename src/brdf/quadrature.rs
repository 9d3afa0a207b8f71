//! Directions for integrating a BRDF over the hemisphere. A sharp lobe lies around the mirror direction, or back towards
//! the source. So the directions stand in rings around those two, and the rings crowd together near their centres.

use std::f32::consts::{PI, TAU};

use glam::Vec3;

/// How many rings each of the two sets has, and how many directions each ring has.
#[derive(Clone, Copy)]
pub struct Resolution(u32, u32);

impl Resolution {
    /// Quick enough to follow a slider.
    pub const COARSE: Self = Self(20, 20);
    pub const FINE: Self = Self(64, 48);
}

#[derive(Clone, Copy)]
pub struct Node {
    pub direction: Vec3,
    /// Its solid angle, times its cosine. The weights add up to π.
    pub weight: f32,
    /// Whether its ring lies around the fixed direction itself. Light that goes back there is retroreflection.
    pub is_retro: bool,
    /// The tangent of the tilt of the mirror that sends the ring's centre here.
    pub slope: f32,
}

/// Both angles are in degrees. The first is from the normal, and the second is around it, from X.
pub fn direction(from_normal: f32, around: f32) -> Vec3 {
    let (sine, cosine) = from_normal.to_radians().sin_cos();
    (sine * glam::Vec2::from_angle(around.to_radians())).extend(cosine)
}

/// The inverse of `direction`.
pub fn angles(direction: Vec3) -> [f32; 2] {
    [direction.truncate().length().atan2(direction.z), direction.y.atan2(direction.x)].map(f32::to_degrees)
}

pub fn describe(direction: Vec3) -> String {
    let [from_normal, around] = angles(direction);
    format!("{from_normal:.0}° from N ({:.0}° around it)", around.rem_euclid(360.0))
}

/// For integrating over one direction while the other is `fixed`.
pub fn nodes(fixed: Vec3, Resolution(rings, spokes): Resolution) -> Vec<Node> {
    let mirrored = (-fixed).reflect(Vec3::Z);
    let mut nodes = Vec::new();
    // Each set mirrors its `source` in tilted mirrors. An untilted one gives the set's `center`.
    for (source, center, is_retro) in [(fixed, mirrored, false), (mirrored, fixed, true)] {
        for spoke in 0..spokes {
            let around = glam::Vec2::from_angle(TAU * (spoke as f32 + 0.5) / spokes as f32);
            // At this tilt, the reflection reaches the horizon.
            let most_tilt = 0.5 * source.z.atan2(-source.truncate().dot(around));
            for ring in 0..rings {
                let share = (ring as f32 + 0.5) / rings as f32;
                let tilt = most_tilt * share.powi(3);
                let halfway = (tilt.sin() * around).extend(tilt.cos());
                let direction = (-source).reflect(halfway);
                let solid_angle = 4.0 * source.dot(halfway) * tilt.sin() * most_tilt * share * share;
                // Both sets cover the whole hemisphere. Each counts most where its own rings are closer together.
                let [own, other] = [center, source].map(|middle| direction.distance_squared(middle).max(1e-15).powi(2));
                let weight = solid_angle * direction.z * other / (own + other);
                nodes.push(Node { direction, weight, is_retro, slope: tilt.tan() });
            }
        }
    }
    let scale = PI / nodes.iter().map(|node| node.weight).sum::<f32>();
    nodes.iter_mut().for_each(|node| node.weight *= scale);
    nodes
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A power n of the cosine has the integral 2π / (n + 1). A narrow lobe's centre gives the second cosine.
    #[test]
    fn sharp_lobes_are_found_in_the_mirror_direction_and_back_towards_the_source() {
        for from_normal in [0.0, 30.0, 70.0] {
            let fixed = direction(from_normal, 40.0);
            for center in [fixed, direction(from_normal, 220.0)] {
                for exponent in [200.0, 2e4] {
                    let value = |node: &Node| (-0.5 * exponent * node.direction.distance_squared(center)).exp();
                    let sum: f32 = nodes(fixed, Resolution::FINE).iter().map(|node| node.weight * value(node)).sum();
                    let expected = TAU / (exponent + 1.0) * center.z;
                    assert!((sum / expected - 1.0).abs() < 0.005, "{sum} for {expected}, at {from_normal}");
                }
            }
        }
    }
}
