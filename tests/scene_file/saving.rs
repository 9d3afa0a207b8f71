//! Saving changes only what was edited.

use std::fs;

use tealight::{
    Scene,
    glam::{Vec3, vec3},
    scene::{Light, LightKind, Map, Material, Object},
};

use super::EVERY_KEY;

const ANNOTATED: &str = "\
# Three lamps.
version = 1

[materials.pot]
preset = 'gold'   # not brass
shininess = 1_0

# The left one.
[[lights]]
type = 'point'
position = [-1.0, 0, 0]   # by the door
# range = 5

# The middle one.
[[lights]]
type = 'spot'
# Far enough.
range = 9
cone = [10, 20]

[[objects]]
mesh = 'cube'
spin = { axis = [1, 0, 0] }

# The right one.
[[lights]]
type = 'point'
position = [1e0, 0, 0]
color = 0.50
# The end.
";

/// The text of `original` after it is loaded, edited and saved. It must load as the edited scene.
pub fn after(original: &str, edit: impl FnOnce(&mut Scene)) -> String {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scene.toml");
    fs::write(&path, original).unwrap();
    let mut scene = Scene::load(&path).unwrap();
    edit(&mut scene);
    scene.save(&path).unwrap();
    let text = fs::read_to_string(&path).unwrap();
    assert_eq!(Scene::load(&path).map_err(|error| error.to_string()), Ok(scene), "{text}");
    text
}

#[test]
fn an_unchanged_scene_keeps_every_byte() {
    for text in [ANNOTATED, EVERY_KEY, "title='no line end'"] {
        assert_eq!(after(text, |_| ()), text);
    }
}

#[test]
fn an_edit_changes_only_its_own_value() {
    let text = after(ANNOTATED, |scene| {
        scene.lights[0].position.y = 0.1;
        scene.objects[0].spin.speed = 20.0;
        scene.materials.get_mut("pot").unwrap().diffuse = Vec3::splat(0.7);
    });
    let expected = ANNOTATED
        .replace("[-1.0, 0, 0]", "[-1, 0.1, 0]")
        .replace("[1, 0, 0] }", "[1, 0, 0], speed = 20 }")
        .replace("1_0\n", "1_0\ndiffuse = 0.7\n");
    assert_eq!(text, expected);
}

#[test]
fn a_removed_key_leaves_the_comment_above_it() {
    assert_eq!(after(ANNOTATED, |scene| scene.lights[1].range = None), ANNOTATED.replace("range = 9\n", ""));
}

#[test]
fn a_removed_light_takes_only_its_own_comments() {
    let middle = "\n# The middle one.\n[[lights]]\ntype = 'spot'\n# Far enough.\nrange = 9\ncone = [10, 20]\n";
    let text = after(ANNOTATED, |scene| {
        scene.lights.remove(1);
        scene.lights[0].position.x = -2.0;
        scene.lights[1].color = Vec3::X;
    });
    assert_eq!(text, ANNOTATED.replace(middle, "").replace("-1.0", "-2").replace("0.50", "[1, 0, 0]"));
}

#[test]
fn an_added_light_leaves_the_others_their_comments() {
    let added = "\n[[lights]]\ntype = \"directional\"\n";
    for (index, before) in ["\n# The left one.", "# range = 5", "\n[[objects]]", "# The end."].iter().enumerate() {
        let text = after(ANNOTATED, |scene| scene.lights.insert(index, Light::new(LightKind::Directional)));
        assert_eq!(text, ANNOTATED.replace(before, &format!("{added}{before}")));
    }
}

#[test]
fn a_new_file_is_short() {
    let text = after("", |scene| {
        scene.camera.position = Some(vec3(0.1, 2.0, 1e-9));
        scene.materials.insert("my wood".into(), Material::default());
        scene.objects.push(Object::new("teapot"));
        scene.lights.push(Light::new(LightKind::Point));
    });
    let expected = "version = 1\n\n[camera]\nposition = [0.1, 2, 1e-9]\n\n[materials.\"my wood\"]\n\n\
                    [[objects]]\nmesh = \"teapot\"\n\n[[lights]]\ntype = \"point\"\n";
    assert_eq!(text, expected);
}

#[test]
fn the_float_whose_shortest_digits_mislead_survives() {
    // 7.038531e-26 rounds to its neighbour when it is read through an f64.
    let text = after("", |scene| scene.render.exposure = f32::from_bits(0x15ae_43fd));
    assert!(text.contains("exposure"));
}

#[test]
fn paths_lead_to_the_same_files_from_another_folder() {
    let root = tempfile::tempdir().unwrap();
    let [from, to] = ["art/scenes", "out"].map(|name| root.path().join(name));
    [&from, &to].into_iter().try_for_each(fs::create_dir_all).unwrap();
    let absolute = root.path().join("far.obj").display().to_string();
    let mut scene = Scene::default();
    scene.folder = from;
    let meshes = ["pot.obj", "../pot.obj", "../../out/cube", "cube", "builtin:models/vase.obj", &absolute];
    scene.objects = meshes.map(Object::new).into();
    scene.materials.entry("wood".into()).or_default().bump_map = Some(Map::new("./maps/wood.png"));
    scene.lesson = Some("text.md#one".into());
    scene.save(to.join("copy.toml")).unwrap();

    let copy = Scene::load(to.join("copy.toml")).unwrap();
    assert_eq!(copy.lesson.as_deref(), Some("../art/scenes/text.md#one"));
    let expected = ["../art/scenes/pot.obj", "../art/pot.obj", "./cube", "cube", meshes[4], &absolute];
    assert_eq!(copy.objects, expected.map(Object::new));
    assert_eq!(copy.materials["wood"].bump_map, Some(Map::new("../art/scenes/maps/wood.png")));
}

#[cfg(unix)]
#[test]
fn paths_survive_a_linked_folder() {
    let root = tempfile::tempdir().unwrap();
    fs::create_dir_all(root.path().join("deep/down")).unwrap();
    std::os::unix::fs::symlink(root.path().join("deep/down"), root.path().join("link")).unwrap();
    let mut scene = Scene::from_toml("objects = [{ mesh = 'pot.obj' }]").unwrap();
    scene.folder = root.path().into();
    scene.save(root.path().join("link/copy.toml")).unwrap();
    assert_eq!(Scene::load(root.path().join("link/copy.toml")).unwrap().objects, [Object::new("../../pot.obj")]);
}
