//! Loads a model file of any format.

use std::path::Path;

use super::{
    Model, gltf::load_gltf, obj::load_obj, ply::load_ply, progress::Progress, stl::load_stl, warnings::Warnings,
};
use crate::{
    Result,
    scene::{ModelFormat, NameOrIndex},
};

/// Logs a warning for each fault that it works around. A file of no known format is taken for OBJ.
pub fn load_model(path: &Path, clip: Option<&NameOrIndex>, progress: &Progress) -> Result<Model> {
    let mut warnings = Warnings::default();
    let model = match ModelFormat::of(path).unwrap_or(ModelFormat::Obj) {
        ModelFormat::Obj => load_obj(path, progress, &mut warnings),
        ModelFormat::Gltf => load_gltf(path, clip, progress, &mut warnings),
        ModelFormat::Stl => load_stl(path, progress, &mut warnings),
        ModelFormat::Ply => load_ply(path, progress, &mut warnings),
    }?;
    warnings.log();
    Ok(model)
}
