//! Appendix B of the glTF 2.0 specification, in its own form and in double precision.

use std::f64::consts::PI;

use tealight::glam::DVec3;

#[derive(Clone, Copy, Debug)]
pub struct Material {
    pub color: DVec3,
    pub metallic: f64,
    pub roughness: f64,
}

impl Material {
    pub fn toml(&self) -> String {
        format!(
            "{{ color = {:?}, metallic = {}, roughness = {} }}",
            self.color.to_array(),
            self.metallic,
            self.roughness
        )
    }

    /// D and G / (4 N·L N·V).
    pub fn distribution_and_visibility(&self, n: DVec3, v: DVec3, l: DVec3) -> [f64; 2] {
        let (a2, nl, nv, nh) = (self.roughness.powi(4), n.dot(l).abs(), n.dot(v).abs(), n.dot((l + v).normalize()));
        let g = 2.0 * nl * nv / (nv * (a2 + (1.0 - a2) * nl * nl).sqrt() + nl * (a2 + (1.0 - a2) * nv * nv).sqrt());
        [a2 / (PI * (nh * nh * (a2 - 1.0) + 1.0).powi(2)), g / (4.0 * nl * nv)]
    }

    /// f × N·L.
    pub fn reflected(&self, n: DVec3, v: DVec3, l: DVec3) -> DVec3 {
        if n.dot(l) <= 0.0 {
            return DVec3::ZERO;
        }
        let specular = DVec3::splat(self.distribution_and_visibility(n, v, l).iter().product());
        let weight = (1.0 - v.dot((l + v).normalize()).abs()).powi(5);
        let dielectric = (self.color / PI).lerp(specular, 0.04 + 0.96 * weight);
        let metal = specular * (self.color + (1.0 - self.color) * weight);
        dielectric.lerp(metal, self.metallic) * n.dot(l)
    }
}

/// f × N·L of a white sheen, as `KHR_materials_sheen` writes it. The normal is +Z.
pub fn sheen_lobe(v: DVec3, l: DVec3, roughness: f64) -> f64 {
    let alpha = roughness * roughness;
    let blend = |rough: f64, smooth: f64| rough + (smooth - rough) * (1.0 - alpha).powi(2);
    let fit = |x: f64| {
        let quotient = blend(21.5473, 25.3245) / (1.0 + blend(3.82987, 3.32435) * x.powf(blend(0.19823, 0.16801)));
        quotient + blend(-1.97760, -1.27393) * x + blend(-4.32054, -4.85967)
    };
    let lambda = |cos: f64| if cos < 0.5 { fit(cos).exp() } else { (2.0 * fit(0.5) - fit(1.0 - cos)).exp() };
    let sine_squared = 1.0 - (v + l).normalize().z.powi(2);
    let distribution = (2.0 + 1.0 / alpha) * sine_squared.max(0.0).powf(0.5 / alpha) / (2.0 * PI);
    distribution / ((1.0 + lambda(v.z) + lambda(l.z)) * 4.0 * v.z)
}

/// That lobe's integral, by the midpoint rule.
pub fn sheen_albedo(n_dot_v: f64, roughness: f64) -> f64 {
    const STEPS: u32 = 128;
    let direction = |cos: f64, angle: f64| {
        let sine = (1.0 - cos * cos).sqrt();
        DVec3::new(sine * angle.cos(), sine * angle.sin(), cos)
    };
    let middle = |step: u32| (f64::from(step) + 0.5) / f64::from(STEPS);
    let mut sum = 0.0;
    for cell in 0..STEPS * STEPS {
        let to_light = direction(middle(cell / STEPS), 2.0 * PI * middle(cell % STEPS));
        sum += sheen_lobe(direction(n_dot_v, 0.0), to_light, roughness);
    }
    2.0 * PI * sum / f64::from(STEPS * STEPS)
}
