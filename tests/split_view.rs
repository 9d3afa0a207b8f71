//! `render --split`: each side is the picture that its own setting gives.

use crate::{
    common,
    common::{DRIVERS, Driver, Lab},
};
use rayon::prelude::*;

const SCENE: &str = "
camera.position = [0, 3, 7]
materials.a = { color = [0.8, 0.4, 0.2], diffuse = 1, shininess = 7.5, texture = 'builtin:textures/crate.png' }
objects = [
    { mesh = 'teapot', material = 'a', position = [-2, 1, 0], grid = { count = [2, 1, 1], step = [3.5, 0, 0] } },
    { mesh = 'plane', material = 'a', scale = 9 },
]
lights = [{ type = 'point', position = [0, 4, -1], shadows = true }]
";
const SIZE: &str = "--size 200x120";

#[test]
fn each_side_is_its_own_settings_picture() {
    let with = |key: &str| format!("{SCENE}render.{key}");
    // Phong's exponent 7.5 is 0.5 / roughness⁴ - 0.5 at a roughness of 0.5.
    let ggx = SCENE.replace("shininess = 7.5", "roughness = 0.5");
    let cases = [
        ("blinn-phong", SCENE.into(), with("specular = 'blinn-phong'"), ""),
        ("gouraud", with("shading = 'vertex'"), SCENE.into(), ""),
        ("ggx", SCENE.into(), ggx, ""),
        ("gamma", SCENE.into(), with("color_space = 'display'"), ""),
        ("shadows", SCENE.into(), SCENE.into(), "--no-shadows"),
        ("lod", SCENE.into(), SCENE.into(), "--no-lod"),
    ];
    cases.into_par_iter().enumerate().for_each(|(index, (name, left, right, right_options))| {
        let lab = Lab::new(DRIVERS[index % DRIVERS.len()]);
        let sides = [lab.render_text(&left, SIZE), lab.render_text(&right, &format!("{SIZE} {right_options}"))];
        let split = lab.render_text(SCENE, &format!("{SIZE} --split {name} --split-at 0.4"));
        for (x, y, pixel) in split.enumerate_pixels() {
            let expected = match x {
                ..79 => sides[0][(x, y)].0,
                79 => [255; 3],
                80 => [0; 3],
                _ => sides[1][(x, y)].0,
            };
            assert_eq!(pixel.0, expected, "{name} at {x}, {y}");
        }
        assert!(sides[0] != sides[1], "{name} changes nothing");
    });
}

#[test]
fn a_models_own_materials_are_converted_too() {
    let lab = Lab::new(Driver::Lavapipe);
    let model = |material: &str, options: &str| {
        lab.write("a.mtl", format!("newmtl a\nKd 0.8 0.4 0.2\n{material}"));
        lab.write("a.obj", "mtllib a.mtl\nusemtl a\nv -4 0 3\nv 4 0 3\nv 0 0 -6\nf 1 2 3");
        let scene = "camera.position = [0, 3, 7]\nobjects = [{ mesh = 'a.obj' }]\nlights = [{ type = 'point', position = [0, 3, -4] }]";
        lab.render_text(scene, &format!("{SIZE} {options}"))
    };
    assert!(model("Ns 7.5\nKs 0.5 0.5 0.5", "--split ggx --split-at 0") == model("Pr 0.5", ""));
    assert!(model("Pr 0.5", "--split ggx --split-at 1") == model("Ns 7.5\nKs 0.5 0.5 0.5", ""));
}

#[test]
fn a_mistaken_split_is_refused_with_the_choices() {
    let lab = Lab::new(Driver::Lavapipe);
    for (options, hint) in [("--split phong", "blinn-phong"), ("--split ggx --split-at 50", "from 0 to 1")] {
        let output = lab.run(&format!("render diffuse -o out.png {options}"));
        assert!(output.status.code() == Some(2) && common::stderr(&output).contains(hint), "{options}");
    }
}
