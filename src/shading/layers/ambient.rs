//! The layers under light from all directions: the twin of `shaders/effects/layers/ambient.glsl`.

use glam::Vec3;

use super::{
    clearcoat::clearcoat_share,
    sheen::{stopped_by_fibres, under_sheen},
    specular::{BaseAlbedo, base_albedo},
};
use crate::shading::{
    surface::{Layers, SurfacePoint},
    tables,
};

/// How much of the light from all directions a layered surface reflects.
#[derive(Clone, Copy, Debug)]
pub struct AmbientShares {
    /// The share of the light within the base's lobe.
    pub mirrored: Vec3,
    /// The share of the irradiance.
    pub scattered: Vec3,
    /// The share of the light within the coat's lobe.
    pub clearcoat: f32,
}

pub fn covered_base_albedo(point: &SurfacePoint, layers: &Layers, roughness: f32) -> BaseAlbedo {
    let passing = (1.0 - clearcoat_share(point, layers)) * under_sheen(layers, point.n_dot_v());
    let base = base_albedo(point, layers, tables::ggx_albedo(point.n_dot_v(), roughness));
    BaseAlbedo {
        mirrored: passing * base.mirrored,
        mirrored_again: passing * base.mirrored_again,
        entering: passing * base.entering,
    }
}

pub fn ambient_shares(point: &SurfacePoint, layers: &Layers) -> AmbientShares {
    let base = covered_base_albedo(point, layers, point.roughness);
    let clearcoat = clearcoat_share(point, layers);
    let sheen = (1.0 - clearcoat) * layers.sheen_color * stopped_by_fibres(layers, point.n_dot_v());
    let scattered = base.mirrored_again + (1.0 - layers.transmission) * base.entering + sheen;
    AmbientShares { mirrored: base.mirrored, scattered, clearcoat }
}
