//! The angles that a light's terms depend on.

use glam::Vec3;

use crate::{
    render::inspect::{Probe, ProbedLight},
    scene::Specular,
    shading::Factors,
};

/// The angle between two unit vectors, each with its name in the equation.
pub struct Angle(pub [(&'static str, Vec3); 2]);

impl Angle {
    pub fn degrees(&self) -> f32 {
        self.0[0].1.angle_between(self.0[1].1).to_degrees()
    }
}

impl Probe {
    /// The diffuse term's angle, and then the highlight's, if the material has one.
    pub(crate) fn angles(&self, light: &ProbedLight) -> Vec<Angle> {
        let [normal, to_eye] = [self.normal, self.to_eye].map(|vector| Vec3::from(vector.unwrap_or_default()));
        let to_light = Vec3::from(light.to_light);
        let halfway = Angle([("N", normal), ("H", (to_light + to_eye).normalize_or(normal))]);
        let highlight = match light.contribution.reflectance.factors {
            // A rectangle shines from many directions, so no one angle counts.
            Factors::Rect { .. } => return Vec::new(),
            Factors::File { .. } => None,
            Factors::Phong { .. } if self.coefficients.specular == Vec3::ZERO => None,
            Factors::Phong { .. } if self.coefficients.highlight == Some(Specular::Phong) => {
                Some(Angle([("V", to_eye), ("R", (-to_light).reflect(normal))]))
            }
            Factors::Phong { .. } | Factors::Microfacet { .. } => Some(halfway),
        };
        [Angle([("N", normal), ("L", to_light)])].into_iter().chain(highlight).collect()
    }
}
