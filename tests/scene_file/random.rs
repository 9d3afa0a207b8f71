//! Seeded property tests: no text makes the parser panic, and every edit survives saving.

use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
};
use tealight::{
    Scene,
    glam::Vec3,
    scene::{Keyframe, Light, LightKind, Map, Material, Object},
};

use super::{EVERY_KEY, saving::after};

/// TOML's other ways to write tables, which saving must edit as well as the usual one.
const LAYOUTS: [&str; 6] = [
    "",
    "# only a comment",
    EVERY_KEY,
    "camera.near = 1\nmaterials.a.texture.file = 'a.png'\nmaterials.b.preset = 'jade'\n\
     lights = [\n  # one\n  { type = 'spot', range = 2, orbit.speed = 1 },\n  { type = 'point' },\n]\nobjects = []",
    "materials = { a = { texture = 'a.png' } }\ncamera = {\n  near = 1, # close\n}\nlights = []",
    "[[lights]]\ntype = 'spot'\n[[objects]]\n# loose\n\n[lights.orbit]\nspeed = 2\n[materials.a.texture]\n\
     file = 'a.png'\n[[lights]]\ntype = 'point'\n# why\nrange = 3\ngrid.step = [1, 1, 1]\n[objects.spin]\n[[objects]]",
];

#[rustfmt::skip]
const SCRAPS: [&str; 24] = [
    "", "\n", "[", "]", "{", "}", "=", ".", ",", "\"", "#", "é", "\0", "-", "0", "nan", "1e38", "9999999999",
    "true", "[]", "{}", "1979-05-27", "\n[[lights]]\n", "\nparent = 'pot'\n",
];

fn keyframes(count: usize, x: f32) -> Vec<Keyframe> {
    let keyframe = |time| {
        let mut keyframe = Keyframe::new(time as f32);
        keyframe.position = Some(Vec3::new(x % 1e3, 7.0, 7.0));
        keyframe
    };
    (0..count).map(keyframe).collect()
}

fn edit(scene: &mut Scene, (action, place, number): (u8, Index, f32)) {
    let name = *place.get(&["a", "b", "dull-gold", "odd \"name\".\n"]);
    let light = (!scene.lights.is_empty()).then(|| place.index(scene.lights.len()));
    let optional = (number > 0.0).then_some(number);
    match (action, light) {
        (0, _) => scene.lights.insert(place.index(scene.lights.len() + 1), Light::new(LightKind::Spot)),
        (1, Some(light)) => drop(scene.lights.remove(light)),
        (2, Some(light)) => scene.lights.swap(0, light),
        (3, Some(light)) => scene.lights[light].range = optional,
        (4, Some(light)) => scene.lights[light].orbit.speed = number,
        (5, Some(light)) => scene.lights[light].attach_to_camera ^= true,
        (6, Some(light)) => scene.lights[light].palette = vec![Vec3::splat(number); place.index(3)],
        (7, Some(light)) => scene.lights[light].grid.step.y = number,
        (8, _) => scene.objects.insert(place.index(scene.objects.len() + 1), Object::new("a b.obj")),
        (9, _) => scene.objects.iter_mut().for_each(|object| object.spin.speed = number),
        (10, _) => scene.objects.clear(),
        (11, _) => drop(scene.materials.remove(name)),
        (12, _) => drop(scene.materials.insert(name.into(), Material::default())),
        (13, _) => {
            let map = scene.materials.entry(name.into()).or_default().texture.insert(Map::new("b.png"));
            map.offset.x = number.max(0.0);
        }
        (14, _) => scene.camera.near = optional.map(|_| 0.5),
        (15, _) => scene.render.background.x = number,
        (16, Some(light)) => scene.lights[light].keyframes = keyframes(place.index(3), number),
        (17, _) => scene.camera_motion.keyframes = keyframes(place.index(3), number),
        _ => scene.title = name.into(),
    }
    scene.render.background_follows = None;
}

proptest! {
    #![proptest_config(crate::common::seeded::seeded(1500))]

    #[test]
    fn damaged_files_load_or_name_a_line(
        layout in select(&LAYOUTS[2..]),
        cuts in vec((any::<Index>(), 0..6_usize, select(&SCRAPS[..])), 1..4),
    ) {
        let mut text: Vec<char> = layout.chars().collect();
        for (place, length, scrap) in cuts {
            let start = place.index(text.len());
            text.splice(start..text.len().min(start + length), scrap.chars());
        }
        let text = String::from_iter(text);
        match Scene::from_toml(&text) {
            Ok(scene) => drop(after("", |blank| copy_into(blank, scene))),
            Err(error) => prop_assert!(error.to_string().starts_with("line "), "{error}"),
        }
    }

    #[test]
    fn arbitrary_text_loads_or_names_a_line(text in any::<String>()) {
        if let Err(error) = Scene::from_toml(&text) {
            prop_assert!(error.to_string().starts_with("line 1: "), "{error}");
        }
    }

    #[test]
    fn any_edits_of_any_layout_load_back(
        layout in select(&LAYOUTS[..]),
        edits in vec((0..19_u8, any::<Index>(), prop::num::f32::NORMAL | prop::num::f32::ZERO), 1..8),
    ) {
        after(layout, |scene| edits.into_iter().for_each(|each| edit(scene, each)));
    }
}

/// Replaces all of `target` but its folder.
fn copy_into(target: &mut Scene, mut scene: Scene) {
    scene.folder = target.folder.clone();
    *target = scene;
}
