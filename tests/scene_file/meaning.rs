//! Valid files give the values that they spell.

use std::fs;

use tealight::{
    Scene,
    glam::{UVec3, Vec2, Vec3, vec2, vec3},
    scene::*,
};

use super::EVERY_KEY;

fn every_key() -> Scene {
    Scene::from_toml(EVERY_KEY).unwrap()
}

#[test]
fn version_1_keeps_its_camera_and_settings() {
    let Scene { title, camera, render, .. } = every_key();
    assert_eq!(title, "Every key");
    assert_eq!((camera.position, camera.target), (Some(vec3(1.0, 2.0, 9.0)), Some(vec3(0.0, 0.5, 0.0))));
    assert_eq!((camera.fov, camera.near, camera.far), (50.0, Some(0.25), Some(200.0)));
    assert_eq!((render.background, render.ambient), (vec3(0.1, 0.2, 0.3), Vec3::splat(0.125)));
    assert_eq!(render.background_follows.as_deref(), Some("sun"));
    assert_eq!((render.specular, render.shading), (Specular::BlinnPhong, Shading::Vertex));
    assert_eq!((render.color_space, render.backlit_specular), (ColorSpace::Display, true));
    assert_eq!((render.exposure, render.tone_map, render.view), (1.5, ToneMap::Aces, View::LightCount));
}

#[test]
fn version_1_keeps_its_materials() {
    let materials = every_key().materials;
    let it = &materials["everything"];
    assert_eq!((it.color, it.ambient), (vec3(0.9, 0.8, 0.7), Vec3::splat(0.3)));
    assert_eq!((it.diffuse, it.specular), (vec3(0.4, 0.5, 0.6), Vec3::splat(0.25)));
    assert_eq!((it.shininess, it.emissive), (64.0, vec3(0.0, 0.1, 0.0)));
    assert_eq!((it.tint_specular, it.double_sided), (true, Some(true)));
    assert_eq!((it.opacity, it.alpha_mode, it.alpha_cutoff), (0.75, AlphaMode::Cutout, 0.4));
    assert_eq!((it.uv_scale, it.bump_strength), (vec2(2.0, 3.0), 0.5));
    assert_eq!(it.texture, Some(Map::new("builtin:textures/crate.png")));
    assert_eq!(it.emissive_map, Some(Map::new("builtin:models/porcelain.png")));
    let map = it.specular_map.as_ref().unwrap();
    assert_eq!(map.file.to_str(), Some("builtin:textures/smiley.png"));
    assert_eq!((map.scale, map.offset, map.clamp), (vec2(4.0, 5.0), vec2(0.5, 0.25), true));
    let scales = [&it.alpha_map, &it.normal_map, &it.bump_map].map(|map| map.as_ref().unwrap().scale);
    assert_eq!(scales, [2.0, 3.0, 4.0].map(Vec2::splat));

    // The material's own key wins, though it comes before `preset`.
    let gold = &materials["dull-gold"];
    assert_eq!((gold.shininess, gold.ambient), (5.0, vec3(0.24725, 0.1995, 0.0745)));
    assert_eq!(gold.diffuse, vec3(0.75164, 0.60648, 0.22648));
    assert_eq!(gold.specular, vec3(0.628281, 0.555802, 0.366065));
}

#[test]
fn version_1_keeps_its_objects() {
    let [pot, table] = &every_key().objects[..] else { panic!("there are two objects") };
    let names = [&pot.name, &pot.parent, &pot.mesh, &pot.material].map(|name| name.as_deref().unwrap());
    assert_eq!(names, ["pot", "table", "builtin:models/vase.obj", "everything"]);
    assert_eq!((pot.fit, pot.position, pot.scale), (true, vec3(-1.0, 0.0, 2.0), vec3(1.0, -2.0, 0.5)));
    assert_eq!(pot.rotation, Rotation::new(vec3(1.0, 1.0, 0.0), 30.0));
    assert_eq!(pot.spin, Spin::new(Vec3::Z, -20.0));
    assert_eq!(pot.grid, Grid::new(UVec3::new(2, 1, 3), vec3(4.0, 0.0, -4.0)));
    assert_eq!((pot.turn_keys, table.turn_keys), (Some(TurnKeys::Model), Some(TurnKeys::Ground)));
    assert_eq!((&table.mesh, table.scale), (&None, Vec3::splat(0.5)));
}

#[test]
fn version_1_keeps_its_lights() {
    let [it, sun, bulb] = &every_key().lights[..] else { panic!("there are three lights") };
    assert_eq!([it.kind, sun.kind, bulb.kind], [LightKind::Spot, LightKind::Directional, LightKind::Point]);
    assert_eq!(it.name.as_deref(), Some("everything"));
    assert_eq!((it.position, it.direction), (vec3(0.0, 3.0, 1.0), vec3(0.0, -1.0, -1.0)));
    assert_eq!((it.color, it.ambient), (vec3(1.0, 0.5, 0.25), Some(Vec3::splat(0.1))));
    assert_eq!((it.diffuse, it.specular), (Some(vec3(0.2, 0.3, 0.4)), Some(Vec3::splat(0.5))));
    assert_eq!((it.intensity, it.attenuation, it.range), (2.0, vec3(1.0, 0.1, 0.02), Some(12.0)));
    assert_eq!((it.cone, it.cone_masks_ambient), ([15.0, 25.0], false));
    assert_eq!((it.enabled, it.shadows, it.attach_to_camera), (false, true, true));
    assert_eq!((it.marker, it.marker_shape, it.marker_size), (true, Some(MarkerShape::Cube), 0.3));
    assert_eq!(it.orbit, Orbit::new(vec3(0.0, 1.0, -5.0), Vec3::X, 45.0));
    assert_eq!((it.horizon_fade, it.color_spin), (Some(10.0), Spin::new(Vec3::ONE, 60.0)));
    assert_eq!(it.grid, Grid::new(UVec3::new(1, 2, 1), vec3(0.0, 1.5, 0.0)));
    assert_eq!(it.palette, [Vec3::X, Vec3::splat(0.5)]);
}

#[test]
fn the_documented_defaults_are_the_real_ones() {
    let spelled = r#"
        version = 1
        title = ""
        camera.fov = 45
        [render]
        background = 0
        ambient = 0
        specular = "phong"
        shading = "fragment"
        color_space = "linear"
        backlit_specular = false
        [materials.plain]
        color = 1
        uv_scale = [1, 1]
        ambient = 0.2
        diffuse = 0.7
        specular = 1
        shininess = 20
        emissive = 0
        tint_specular = false
        [[objects]]
        position = [0, 0, 0]
        rotation = { axis = [0, 1, 0], angle = 0 }
        scale = 1
        spin = { axis = [0, 1, 0], speed = 0 }
        grid = { count = [1, 1, 1], step = [0, 0, 0] }
        [[lights]]
        type = "spot"
        position = [0, 0, 0]
        direction = [0, -1, 0]
        color = 1
        intensity = 1
        attenuation = [1, 0, 0]
        cone = [40, 45]
        cone_masks_ambient = true
        enabled = true
        shadows = false
        marker = false
        orbit = { center = [0, 0, 0], axis = [0, 1, 0], speed = 0 }
    "#;
    let bare = "materials.plain = {}\nobjects = [{}]\nlights = [{ type = 'spot' }]";
    assert_eq!(Scene::from_toml(spelled).unwrap(), Scene::from_toml(bare).unwrap());
    assert_eq!(Scene::from_toml("").unwrap(), Scene::default());
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let text = EVERY_KEY.replace("Every key", "Théière à 45°");
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    let marked = format!("\u{feff}{text}");
    let files: [Vec<u8>; 8] = [
        marked.clone().into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(&text, u16::to_le_bytes),
        text.chars().map(|latin| latin as u8).collect(),
        text.replace('\n', "\r\n").into(),
        text.replace('\n', "\r").into(),
        text.replace(" = ", "\t=\t").trim_end().into(),
    ];
    let folder = tempfile::tempdir().unwrap();
    let mut expected = every_key();
    (expected.title, expected.folder) = ("Théière à 45°".into(), folder.path().into());
    for (index, bytes) in files.into_iter().enumerate() {
        let path = folder.path().join(format!("{index}.toml"));
        fs::write(&path, bytes).unwrap();
        assert_eq!(Scene::load(&path).unwrap(), expected, "file {index}");
    }
}

#[test]
fn a_hundred_thousand_separate_lights_and_objects_load() {
    let item = |i| {
        let parent = if i == 0 { String::new() } else { format!("parent = 'o{}'", i / 2) };
        format!("[[objects]]\nname = 'o{i}'\n{parent}\n[[lights]]\ntype = 'point'\nposition = [{i}, 0, 0]\n")
    };
    let scene = Scene::from_toml(&(0..100_000).map(item).collect::<String>()).unwrap();
    assert_eq!((scene.objects.len(), scene.lights.len()), (100_000, 100_000));
    assert_eq!(scene.lights[99_999].position.x, 99_999.0);
}

#[test]
fn the_references_examples_load() {
    let page = include_str!("../../docs/scene-file.md");
    let examples: Vec<_> = page.split("```toml").skip(1).filter_map(|rest| rest.split("```").next()).collect();
    assert!(!examples.is_empty());
    for example in examples {
        assert_ne!(Scene::from_toml(example).unwrap(), Scene::default());
    }
    for key in EVERY_KEY.lines().filter_map(|line| Some(line.split_once(" = ")?.0)) {
        assert!(page.contains(&format!("`{key}`")), "the reference lacks `{key}`");
    }
}
