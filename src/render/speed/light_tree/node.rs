//! A group of lights that is replaced by one light, and the error that this makes at a distance.

use glam::Vec3;

use crate::{
    scene::{LightKind, bounds::Aabb, world_light::WorldLight},
    shading,
};

/// How much each kind of spread within a group adds to its error, from the Taylor series of cos θ / d².
const SPREAD_WEIGHT: f32 = 4.5;
const COLOR_WEIGHT: f32 = 9.0;
/// Materials reflect much less ambient light than direct.
const AMBIENT_WEIGHT: f32 = 0.25;

/// Within this many times its radius, a group never shines as one light.
const NEAREST_IN_RADII: f32 = 1.25;

pub const ASPECTS: usize = 4;

/// Five numbers: the diffuse red, green and blue, and the means of the ambient and of the specular colour.
type Channels<T> = [T; 5];

#[derive(Clone, Copy)]
pub struct Node {
    /// The one light that replaces the group. It stands at the members' centroid, and has the sum of their colours.
    pub light: WorldLight,
    direct_power: f32,
    ambient_power: f32,
    /// How far the members are from the centroid. This field is the largest distance, and the next is the mean square
    /// along each axis.
    radius: f32,
    variance: Vec3,
    /// Each channel's first moment about the centroid. They are zero if all members have one colour.
    moments: Channels<Vec3>,
    largest_moment: f32,
    /// How far the members' coefficients of attenuation are from the group's.
    attenuation_spread: Vec3,
    /// In radians: how far the members' axes are from the group's, and the bounds of their ramps.
    axis_spread: f32,
    least_inner: f32,
    most_outer: f32,
}

pub fn can_be_grouped(light: &WorldLight) -> bool {
    light.range.is_none()
        && light.cookie.is_none()
        && matches!(light.kind, LightKind::Point | LightKind::Spot)
        && leading_coefficient(light) > 1e-12
}

/// The attenuation's coefficient of the highest power of distance that it has.
fn leading_coefficient(light: &WorldLight) -> f32 {
    light.attenuation.to_array().into_iter().rfind(|&coefficient| coefficient > 0.0).unwrap_or(0.0)
}

/// The same light, scaled so that its leading coefficient is 1. From afar, the colours of such lights simply add.
pub fn normalized(light: &WorldLight) -> WorldLight {
    let scale = leading_coefficient(light).recip();
    let [ambient, diffuse, specular, attenuation] =
        [light.ambient, light.diffuse, light.specular, light.attenuation].map(|values| values * scale);
    WorldLight { ambient, diffuse, specular, attenuation, ..*light }
}

impl Node {
    pub fn leaf(light: &WorldLight) -> Self {
        let light = normalized(light);
        let angle = |cos: f32| if light.kind == LightKind::Spot { cos.acos() } else { 0.0 };
        Self {
            direct_power: (light.diffuse + light.specular).element_sum(),
            ambient_power: AMBIENT_WEIGHT * light.ambient.element_sum(),
            radius: 0.0,
            variance: Vec3::ZERO,
            moments: [Vec3::ZERO; 5],
            largest_moment: 0.0,
            attenuation_spread: Vec3::ZERO,
            axis_spread: 0.0,
            least_inner: angle(light.cos_inner),
            most_outer: angle(light.cos_outer),
            light,
        }
    }

    pub fn power(&self) -> f32 {
        self.direct_power + self.ambient_power
    }

    pub fn surrounds(&self, point: Vec3) -> bool {
        self.light.position.distance_squared(point) < (NEAREST_IN_RADII * self.radius).powi(2)
    }

    /// How a cluster sees the group, from 0 for a flat group face on to 3 for edge on.
    pub fn aspect(&self, cluster_center: Vec3) -> usize {
        let path = cluster_center - self.light.position;
        let along_path = self.variance.dot(path * path) / (self.variance.element_sum() * path.length_squared());
        ((6.0 * along_path + 0.5) as usize).min(ASPECTS - 1)
    }

    /// The one light that stands for the group. Members that are spread along the line to the cluster give more light
    /// than they would at the centroid. Members that are spread across that line give less. To the second order, this
    /// changes only the constant term of the attenuation.
    pub fn as_one(&self, aspect: usize) -> WorldLight {
        let nearer = (aspect as f32 / 1.5 - 1.0) * self.variance.element_sum();
        WorldLight { attenuation: self.light.attenuation - Vec3::X * nearer * self.light.attenuation.z, ..self.light }
    }

    fn channels(&self) -> Channels<f32> {
        let WorldLight { ambient, diffuse, specular, .. } = self.light;
        [diffuse.x, diffuse.y, diffuse.z, ambient.element_sum() / 3.0, specular.element_sum() / 3.0]
    }

    pub fn merged(a: &Self, b: &Self) -> Self {
        let (first, second) = (&a.light, &b.light);
        // The stronger of the two groups has more weight in the mean.
        let share = b.power() / (a.power() + b.power());
        let mix = |a: f32, b: f32| a + (b - a) * share;
        let light = WorldLight {
            position: first.position.lerp(second.position, share),
            direction: first.direction.lerp(second.direction, share).normalize_or(first.direction),
            ambient: first.ambient + second.ambient,
            diffuse: first.diffuse + second.diffuse,
            specular: first.specular + second.specular,
            attenuation: first.attenuation.lerp(second.attenuation, share),
            cos_inner: mix(first.cos_inner, second.cos_inner),
            cos_outer: mix(first.cos_outer, second.cos_outer),
            ..*first
        };
        let to_a = first.position - light.position;
        let to_b = second.position - light.position;
        let (channels_a, channels_b) = (a.channels(), b.channels());
        let moments: Channels<Vec3> =
            std::array::from_fn(|i| a.moments[i] + b.moments[i] + to_a * channels_a[i] + to_b * channels_b[i]);
        let attenuation_spread =
            |node: &Self| node.attenuation_spread + (node.light.attenuation - light.attenuation).abs();
        let axis_spread = |node: &Self| match light.kind {
            LightKind::Spot => node.axis_spread + angle(node.light.direction, light.direction),
            _ => 0.0,
        };
        Self {
            direct_power: a.direct_power + b.direct_power,
            ambient_power: a.ambient_power + b.ambient_power,
            radius: (to_a.length() + a.radius).max(to_b.length() + b.radius),
            variance: (a.variance + to_a * to_a).lerp(b.variance + to_b * to_b, share),
            largest_moment: moments.iter().map(|moment| moment.length_squared()).fold(0.0, f32::max).sqrt(),
            moments,
            attenuation_spread: attenuation_spread(a).max(attenuation_spread(b)),
            axis_spread: axis_spread(a).max(axis_spread(b)),
            least_inner: a.least_inner.min(b.least_inner),
            most_outer: a.most_outer.max(b.most_outer),
            light,
        }
    }

    /// The power that shines outside the cone too.
    fn unmasked_power(&self) -> f32 {
        if self.light.cone_masks_ambient { 0.0 } else { self.ambient_power }
    }

    /// Roughly the least light that the group gives to a point in `cluster`.
    pub fn least_light(&self, cluster: Aabb) -> f32 {
        let sphere = cluster.sphere();
        let path = sphere.center - self.light.position;
        let cone = match self.light.kind {
            LightKind::Spot => shading::cone(&self.light, path.normalize_or_zero().dot(self.light.direction)),
            _ => 1.0,
        };
        let power = self.unmasked_power() + cone * (self.power() - self.unmasked_power());
        power * shading::attenuation(&self.light, path.length() + sphere.radius)
    }

    /// Roughly the largest difference between the group's light and its members' light at a point in `cluster`. `None`
    /// if the members give no light there.
    pub fn error(&self, cluster: Aabb) -> Option<f32> {
        let position = self.light.position;
        let distance = position.distance(position.clamp(cluster.min, cluster.max));
        let (power, cone_error) = match self.light.kind {
            LightKind::Spot => self.within_cones(cluster, distance),
            _ => (self.power(), 0.0),
        };
        if power == 0.0 {
            return None;
        }
        if distance <= NEAREST_IN_RADII * self.radius {
            return Some(f32::INFINITY);
        }
        // At the centroid the first-order terms cancel, except the terms that come from differences in colour.
        let powers = Vec3::new(1.0, distance, distance * distance);
        let attenuation = self.light.attenuation.dot(powers).recip();
        let position_error = SPREAD_WEIGHT * self.variance.element_sum() / (powers.z - self.radius * self.radius);
        let color_error = COLOR_WEIGHT * self.largest_moment / (self.power() * distance);
        let falloff_error = (self.attenuation_spread.dot(powers) * attenuation).powi(2);
        Some(power * attenuation * (position_error + color_error + falloff_error + cone_error))
    }

    /// The power that may reach `cluster`, and the share of it that differences between the cones may get wrong.
    fn within_cones(&self, cluster: Aabb, distance: f32) -> (f32, f32) {
        let sphere = cluster.sphere();
        let path = sphere.center - self.light.position;
        let sine = (sphere.radius + self.radius) / path.length();
        let margin = if sine < 1.0 { sine.asin() + self.axis_spread } else { f32::INFINITY };
        let off_axis = angle(path.normalize_or_zero(), self.light.direction);
        if off_axis - margin > self.most_outer {
            (self.unmasked_power(), 0.0)
        } else if off_axis + margin < self.least_inner {
            (self.power(), 0.0)
        } else {
            let ramp = self.light.cos_outer.acos() - self.light.cos_inner.acos();
            let spread = self.radius / distance + self.axis_spread + (self.most_outer - self.least_inner - ramp);
            (self.power(), (spread / ramp.max(1e-6)).min(1.0))
        }
    }
}

/// The angle between two unit vectors. Unlike the arc cosine, it is precise when they are close.
fn angle(a: Vec3, b: Vec3) -> f32 {
    2.0 * (0.5 * a.distance(b)).min(1.0).asin()
}
