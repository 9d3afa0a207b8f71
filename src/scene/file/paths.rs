//! Keeps a scene's mesh and texture paths leading to the same files when it is saved elsewhere.

use std::{
    fs,
    path::{self, Component, Path, PathBuf},
};

use crate::{
    Error, Result, embedded,
    scene::{Material, SHAPES, Scene},
};

/// Tells a path from a mistyped built-in name.
pub fn looks_like_path(name: &str) -> bool {
    name.contains(['.', '/', '\\'])
}

/// A copy of `scene` whose relative paths start from `folder`.
pub fn rebased(scene: &Scene, folder: &Path) -> Result<Scene> {
    let (from, to) = (real_folder(&scene.folder)?, real_folder(folder)?);
    let rebase = |path: &Path| {
        let stays = from == to || path.is_absolute() || embedded::name(path).is_some();
        let path = if stays { path.to_owned() } else { route(&to, &join(&from, path)) };
        let text = path.to_str().ok_or_else(|| Error::in_file(&path, "a scene file's paths must be Unicode"))?;
        Ok::<_, Error>(if stays { text.to_owned() } else { portable(text) })
    };
    let mut scene = Scene { folder: folder.to_owned(), ..scene.clone() };
    let meshes = scene.objects.iter_mut().filter_map(|object| object.mesh.as_mut());
    for mesh in meshes.filter(|mesh| !SHAPES.contains(&mesh.as_str())) {
        *mesh = rebase(Path::new(mesh))?;
    }
    if let Some(file) = scene.render.environment_file() {
        scene.render.environment = Some(rebase(Path::new(file))?);
    }
    for map in scene.materials.values_mut().flat_map(Material::maps_mut) {
        map.file = rebase(&map.file)?.into();
    }
    let brdf_files = scene.materials.values_mut().filter_map(|material| material.brdf.as_mut());
    for file in brdf_files.chain(scene.lights.iter_mut().filter_map(|light| light.cookie.as_mut())) {
        *file = rebase(file)?.into();
    }
    if let Some((file, anchor)) = scene.lesson_file() {
        scene.lesson = Some(rebase(file)? + &anchor.map(|anchor| format!("#{anchor}")).unwrap_or_default());
    }
    Ok(scene)
}

/// Links are followed, because `..` leads out of a link's target and not back to the link.
fn real_folder(folder: &Path) -> Result<PathBuf> {
    let here = Path::new(".").join(folder);
    fs::canonicalize(&here).or_else(|_| path::absolute(&here)).map_err(|error| Error::in_file(folder, error))
}

/// Like `Path::join`, but each leading `..` takes a name off the real `folder`.
fn join(folder: &Path, path: &Path) -> PathBuf {
    let mut folder = folder.to_owned();
    let mut rest = path.components().filter(|part| *part != Component::CurDir).peekable();
    while rest.next_if_eq(&Component::ParentDir).is_some() {
        folder.pop();
    }
    folder.extend(rest);
    folder
}

/// The relative path from `folder` to `file`, or the absolute one if they are on different drives.
fn route(folder: &Path, file: &Path) -> PathBuf {
    let shared = folder.components().zip(file.components()).take_while(|(a, b)| a == b).count();
    if shared == 0 {
        return file.to_owned();
    }
    let up = folder.components().skip(shared).map(|_| Component::ParentDir);
    up.chain(file.components().skip(shared)).collect()
}

/// Every system reads `/` in a relative path, and `./` keeps a bare name from being taken for a built-in.
fn portable(path: &str) -> String {
    match path {
        _ if Path::new(path).is_absolute() => path.to_owned(),
        _ if looks_like_path(path) => path.replace(path::MAIN_SEPARATOR, "/"),
        _ => format!("./{path}"),
    }
}
