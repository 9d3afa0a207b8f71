//! The layers under one light: the twin of `shaders/effects/layers/layered.glsl`.

use glam::Vec3;

use super::{
    clearcoat::{clearcoat_reflectance, clearcoat_share},
    sheen::{sheen_reflectance, under_sheen},
    specular::base_reflectance,
};
use crate::shading::surface::{Layers, Reflectance, SurfacePoint};

/// The base, as far as it is seen through the sheen and the coat.
pub fn covered_base(point: &SurfacePoint, layers: &Layers, to_light: Vec3) -> Reflectance {
    let past_sheen = under_sheen(layers, point.n_dot_v()).min(under_sheen(layers, point.normal.dot(to_light)));
    let uncovered = (1.0 - clearcoat_share(point, layers)) * past_sheen;
    let base = base_reflectance(point, layers, to_light);
    Reflectance { diffuse: uncovered * base.diffuse, specular: uncovered * base.specular, uncovered, ..base }
}

/// The sheen, as far as it is seen through the coat.
pub fn covered_sheen(point: &SurfacePoint, layers: &Layers, to_light: Vec3) -> Vec3 {
    (1.0 - clearcoat_share(point, layers)) * sheen_reflectance(point, layers, to_light)
}

pub fn layered(point: &SurfacePoint, layers: &Layers, to_light: Vec3) -> Reflectance {
    let base = covered_base(point, layers, to_light);
    // As for every material, a light behind the base's normal counts for nothing.
    if base.n_dot_l <= 0.0 {
        return base;
    }
    let sheen = covered_sheen(point, layers, to_light);
    let clearcoat = Vec3::splat(clearcoat_share(point, layers) * clearcoat_reflectance(point, layers, to_light));
    Reflectance { specular: base.specular + sheen + clearcoat, sheen, clearcoat, ..base }
}
