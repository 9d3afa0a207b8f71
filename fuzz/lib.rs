//! What the fuzz targets share. The readers are private to Tealight, so their source is compiled again here.

// The fuzz targets use only a part of these modules.
#![allow(dead_code, unused_imports)]

#[path = "../src/brdf/text.rs"]
mod brdf_text;
#[path = "../src/embedded.rs"]
mod embedded;
#[path = "../src/error.rs"]
mod error;
#[path = "../src/files.rs"]
mod files;
#[path = "../src/import/mod.rs"]
mod import;
#[path = "../src/limits.rs"]
mod limits;
#[path = "../src/scene/mod.rs"]
mod scene;
#[path = "../src/text.rs"]
mod text;

#[path = "../src/glsl"]
mod glsl {
    mod fault;
    mod source;

    pub use fault::Fault;
    pub use source::{Source, is_identifier};
}

use std::{fs, sync::LazyLock};

use tempfile::TempDir;

use self::{
    error::{Error, Result},
    import::{Model, Progress},
    scene::{ModelFormat, NameOrIndex, Object, Scene},
};

static FOLDER: LazyLock<TempDir> = LazyLock::new(|| tempfile::tempdir().expect("a temporary folder can be made"));

/// Any bytes must give a sound model, or an error that names the file.
pub fn load(name: &str, bytes: &[u8]) {
    let path = FOLDER.path().join(name);
    fs::write(&path, bytes).expect("the temporary folder takes a file");
    match import::load_model(&path, None, &Progress::new(&path)) {
        Ok(model) => assert_sound(&model),
        Err(error) => return assert!(error.to_string().contains(name), "`{error}` does not name the file"),
    }
    if ModelFormat::of(&path) == Some(ModelFormat::Gltf) {
        let clips = import::read_names(&path).expect("the file has just been read").clips;
        let animation = (!clips.is_empty()).then_some(NameOrIndex::Index(0));
        if animation.is_some() {
            let played = import::load_model(&path, animation.as_ref(), &Progress::new(&path));
            assert_sound(&played.expect("a damaged clip is only a warning"));
        }
        let mut scene = Scene { objects: vec![Object { animation, ..Object::new(name) }], ..Scene::default() };
        if let Err(error) = import::use_own_camera_and_lights(&path, &mut scene) {
            assert!(error.to_string().contains(name), "`{error}` does not name the file");
        }
    }
}

/// Any bytes must give parameters that can be sliders, or an error that names one of the file's lines or none.
pub fn read_brdf(bytes: &[u8]) {
    let path = FOLDER.path().join("model.brdf");
    fs::write(&path, bytes).expect("the temporary folder takes a file");
    match brdf_text::BrdfText::read(&path) {
        Ok(text) => assert!(text.parameters.iter().all(|declared| declared.range.start() <= declared.range.end())),
        Err(fault) => assert!(fault.line.is_none_or(|line| (1..=bytes.len() + 1).contains(&line)), "{fault:?}"),
    }
}

/// The rest of the program relies on these.
fn assert_sound(model: &Model) {
    assert!(!model.parts.is_empty());
    for part in &model.parts {
        let mesh = &part.mesh;
        assert!(!mesh.indices.is_empty() && mesh.indices.len() % 3 == 0);
        assert!(mesh.indices.iter().all(|&index| (index as usize) < mesh.vertices.len()));
        assert!(mesh.vertices.iter().all(|vertex| vertex.position.is_finite()));
        assert!(part.deformation.as_ref().is_none_or(|tables| tables.vertices.len() == mesh.vertices.len()));
    }
}
