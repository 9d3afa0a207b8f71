//! Levels of detail: coarser versions of a mesh, each with its error, which is how far it strays from the original.
//! `chain` makes them for each part of a model, and `check` compares them with pictures of the whole model.

mod chain;
mod check;
mod chunked;
mod comparison;
mod level;
mod lost_pieces;
mod raster;
mod refit;
mod whole;

use std::{
    mem,
    sync::atomic::{AtomicUsize, Ordering},
};

use glam::{DAffine3, Vec3};
use rayon::prelude::*;

pub use self::{chain::LAST_CHUNKED_LOD, level::Lod};
use self::{check::CheckedPart, level::Preserve, raster::Look};
use super::{Part, progress::Progress};
use crate::scene::{AlphaMode, Material};

/// The levels of each part, finest first. The parts' meshes are moved into them.
///
/// `keeps_uv` says whether texture coordinates matter. `None` leaves that to each part's own material.
/// `is_in_a_crowd` says whether the model is drawn many times.
pub fn levels_of_detail(
    parts: &mut [Part],
    keeps_uv: Option<bool>,
    is_in_a_crowd: bool,
    progress: &Progress,
) -> Vec<Vec<Lod>> {
    let part_count = parts.len();
    let parts_done = AtomicUsize::new(0);
    let simplify = |(index, part): (usize, &mut Part)| {
        progress.show("levels of detail", parts_done.fetch_add(1, Ordering::Relaxed), part_count);
        let has_own_maps = part.material.as_ref().is_some_and(|(_, material)| material.maps().next().is_some());
        let preserve = Preserve { uv: keeps_uv.unwrap_or(has_own_maps), borders: part_count > 1 };
        let mesh = mem::take(&mut part.mesh);
        let levels = match part.point_cloud.take() {
            Some(cloud) => {
                let coarser = cloud.thinned_meshes().into_iter().map(|(mesh, spacing)| Lod::new(mesh, spacing));
                [Lod::new(mesh, 0.0)].into_iter().chain(coarser).collect()
            }
            // Which vertices a level can do without depends on the pose.
            None if part.deformation.is_some() => vec![Lod::new(mesh, 0.0)],
            None => chain::levels(mesh, preserve),
        };
        let instances = part.instances.iter().map(DAffine3::as_affine3a).collect();
        CheckedPart { levels, look: look(part, index, preserve.uv), instances }
    };
    let mut checked: Vec<_> = parts.par_iter_mut().enumerate().map(simplify).collect();
    check::check_levels(&mut checked, is_in_a_crowd);
    for part in checked.iter().filter(|_| log::log_enabled!(log::Level::Trace)) {
        let levels = part.levels.iter().map(|lod| (level::triangles(&lod.mesh), lod.error));
        log::trace!("levels of detail, as triangles and error: {:?}", Vec::from_iter(levels));
    }
    checked.into_iter().map(|part| part.levels).collect()
}

/// The levels of a built-in shape. Those never change and are known to simplify well, so no start-up waits for a check.
pub fn levels_of_shape(part: &mut Part, keeps_uv: bool) -> Vec<Lod> {
    chain::levels(mem::take(&mut part.mesh), Preserve { uv: keeps_uv, borders: false })
}

/// One level for each part, which is its mesh as it is.
pub fn full_detail_only(parts: &mut [Part]) -> Vec<Vec<Lod>> {
    parts.iter_mut().map(|part| vec![Lod::new(mem::take(&mut part.mesh), 0.0)]).collect()
}

fn look(part: &Part, index: usize, has_texture: bool) -> Look {
    let default = Material::default();
    let material = part.material.as_ref().map_or(&default, |(_, material)| material);
    // The square root is near enough to sRGB's curve.
    let mut color = material.color.max(material.emissive).clamp(Vec3::ZERO, Vec3::ONE).map(f32::sqrt);
    if has_texture {
        // Textures differ from part to part, so neighbouring parts get different tints.
        color.z *= [1.0, 0.4, 0.7][index % 3];
    }
    Look {
        color,
        has_texture,
        is_double_sided: material.double_sided.unwrap_or(true) && !part.is_one_sided,
        is_transparent: material.alpha_mode == AlphaMode::Blend || material.opacity < 1.0 || material.is_glass(),
    }
}
