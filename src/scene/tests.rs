//! Tests of the parts of scenes that only the crate can reach. The rest are in `tests/scene_file.rs`.

use std::{fs, path::Path};

use super::*;

fn open(argument: impl AsRef<Path>) -> Result<SceneFile, String> {
    SceneFile::open(argument.as_ref()).map_err(|error| error.to_string())
}

#[test]
fn every_scene_file_is_listed_and_has_a_title_and_something_to_try() {
    let files = fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/assets/scenes")).unwrap();
    assert_eq!(files.filter(|file| file.as_ref().unwrap().path().is_file()).count(), builtin::list().count());
    for (name, title) in builtin::list() {
        assert!(!title.is_empty() && builtin::text(name).unwrap().contains("# Try: "), "{name}");
    }
}

#[test]
fn the_courses_scenes_use_the_courses_conventions() {
    let (lessons, beyond) = builtin::NAMES.split_at(23);
    for name in lessons {
        let Scene { render, lights, .. } = Scene::builtin(name).unwrap();
        assert_eq!((render.color_space, render.backlit_specular), (ColorSpace::Display, true), "{name}");
        let mut placed = lights.iter().filter(|it| it.kind != LightKind::Directional && !it.attach_to_camera);
        assert!(placed.all(|light| light.marker), "{name}");
    }
    assert!(beyond.iter().all(|name| Scene::builtin(name).unwrap().render.color_space == ColorSpace::Linear));
}

#[test]
fn a_built_in_scene_is_saved_anywhere_as_it_is() {
    for name in builtin::NAMES {
        let file = open(name).unwrap();
        assert_eq!(file.path, None);
        assert_eq!(file.scene.to_toml(&file.text, Path::new("some/where")).unwrap(), file.text);
    }
}

#[test]
fn a_scene_file_opens_in_any_letter_case() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("TEA.TOML");
    fs::write(&path, "title = 'Tea'\r\n").unwrap();
    let file = open(&path).unwrap();
    assert_eq!((file.text.as_str(), file.path), ("title = 'Tea'\n", Some(path)));
    assert_eq!(file.scene.resolve(Path::new("pot.obj")), folder.path().join("pot.obj"));
}

#[test]
fn a_model_is_framed_and_keeps_its_materials() {
    let SceneFile { scene, text, path } = open("my models/Car.OBJ").unwrap();
    assert_eq!(scene.objects, [Object { fit: true, ..Object::new("Car.OBJ") }]);
    assert_eq!((scene.camera.position, path), (None, None));
    assert_eq!(Scene { folder: "my models".into(), ..Scene::from_toml(&text).unwrap() }, scene);
}

#[test]
fn a_models_lights_do_not_wash_out_white() {
    let scene = open("white.obj").unwrap().scene;
    // A diffuse sum is largest along the sum of some of the lights' vectors, so trying every subset finds it.
    for subset in 1..1 << scene.lights.len() {
        let chosen = scene.lights.iter().enumerate().filter(|(index, _)| subset & (1 << index) != 0);
        let vectors = chosen.map(|(_, light)| light.direction.normalize() * light.diffuse.unwrap().max_element());
        assert!(vectors.sum::<glam::Vec3>().length() + scene.render.ambient.max_element() <= 1.0);
    }
}

#[test]
fn other_arguments_say_what_would_do() {
    assert!(open("two_lights").unwrap_err().ends_with("did you mean `two-lights`?"));
    assert!(open("car.fbx").unwrap_err().starts_with("car.fbx: not a scene"));
    assert!(open("absent.toml").unwrap_err().starts_with("absent.toml: cannot read it"));
}

#[test]
fn a_model_replaces_teapots_only() {
    let objects = vec![Object::new("teapot"), Object::new("cube")];
    let mut scene = Scene { objects, folder: "elsewhere".into(), ..Scene::default() };
    scene.replace_teapots(Path::new("car.obj"), Up::Y);
    let mesh = Path::new(scene.objects[0].mesh.as_ref().unwrap());
    assert_eq!(scene.resolve(mesh), std::env::current_dir().unwrap().join("car.obj"));
    assert!(scene.objects[0].fit);
    assert_eq!(scene.objects[1], Object::new("cube"));
}

#[test]
fn a_parent_may_follow_its_child() {
    let scene = Scene::from_toml("objects = [{ parent = 'a' }, { name = 'a' }]").unwrap();
    assert_eq!(scene.parents().unwrap(), [Some(1), None]);
}

#[test]
fn a_scenes_own_material_hides_the_preset() {
    let scene = Scene::from_toml("[materials.gold]").unwrap();
    assert_eq!(scene.material("gold"), Some(Material::default()));
    assert_eq!(scene.material("jade").unwrap().shininess, 12.8);
    assert_eq!((scene.material("tin"), presets::names().count()), (None, 24));
}
