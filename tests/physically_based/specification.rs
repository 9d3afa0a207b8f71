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
