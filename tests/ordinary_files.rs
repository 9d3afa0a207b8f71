//! Models, images and scenes as exporters and people really write them, at the default settings.

use std::io::Cursor;

use crate::common::{DRIVERS, Driver, Lab, assert_near, share_within, stderr};
use image::{ImageFormat, Rgb, RgbImage, Rgba, RgbaImage};

/// A square that fills the picture, from (-1, -1) to (1, 1).
const SQUARE: &str = "v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\n";
const FRONT: &str = "f 1/1 2/2 3/3 4/4\n";

/// Shows `model.obj` unlit from `z`, against blue.
fn unlit(z: i32, more: &str) -> String {
    format!(
        "camera = {{ position = [0, 0, {z}], fov = 90 }}\nobjects = [{{ mesh = 'model.obj' }}]
        [render]\nbackground = [0, 0, 1]\nview = 'unlit'\n{more}"
    )
}

fn write_square(lab: &Lab, material: &str) {
    lab.write("model.mtl", format!("newmtl a\nKd 1 1 1\n{material}"));
    lab.write("model.obj", format!("mtllib model.mtl\n{SQUARE}usemtl a\n{FRONT}"));
}

#[test]
fn each_side_of_a_sheet_shows_the_face_that_points_at_the_viewer() {
    for lab in DRIVERS.map(Lab::new) {
        lab.write("model.mtl", "newmtl red\nKd 1 0 0\nnewmtl green\nKd 0 1 0");
        lab.write("model.obj", format!("mtllib model.mtl\n{SQUARE}usemtl red\n{FRONT}usemtl green\nf 4/4 3/3 2/2 1/1"));
        for (z, color) in [(1, [255, 0, 0]), (-1, [0, 255, 0])] {
            assert!(lab.render_text(&unlit(z, ""), "--size 32x32").pixels().all(|pixel| pixel.0 == color));
        }
    }
}

#[test]
fn a_hidden_colour_leaves_no_fringe_at_any_mip_level() {
    let is_shown = |x: u32, y: u32| x % 37 < 24 || y % 29 < 9;
    let hidden_red = |x, y, alpha| if is_shown(x, y) { [0, 200, 0, 255] } else { [255, 0, 0, alpha] };
    for lab in DRIVERS.map(Lab::new) {
        RgbaImage::from_fn(222, 203, |x, y| Rgba(hidden_red(x, y, 0))).save(lab.path("holes.png")).unwrap();
        RgbaImage::from_fn(222, 203, |x, y| Rgba(hidden_red(x, y, 255))).save(lab.path("whole.png")).unwrap();
        RgbImage::from_fn(222, 203, |x, y| Rgb([255 * u8::from(is_shown(x, y)); 3]))
            .save(lab.path("mask.png"))
            .unwrap();
        for material in ["map_Kd holes.png", "map_Kd whole.png\nmap_d mask.png"] {
            write_square(&lab, material);
            for side in [500, 90, 5] {
                let picture = lab.render_text(&unlit(1, ""), &format!("--size {side}x{side}"));
                assert!(picture.pixels().all(|pixel| pixel[0] == 0), "{material} at {side}");
                assert!(picture.pixels().any(|pixel| pixel[1].abs_diff(200) <= 1));
            }
        }
        // A material that ignores alpha shows what is under it.
        let opaque = unlit(1, "[materials.a]\ntexture = 'holes.png'\nalpha_mode = 'opaque'")
            .replace("obj'", "obj', material = 'a'");
        assert!(lab.render_text(&opaque, "--size 222x203").pixels().any(|pixel| pixel.0 == [255, 0, 0]));
    }
}

#[test]
fn vertex_colours_are_srgb_like_a_textures() {
    for lab in DRIVERS.map(Lab::new) {
        lab.write("model.obj", SQUARE.replacen(" 0\n", " 0 160 80 40\n", 4) + FRONT);
        for color_space in ["linear", "display"] {
            let picture = lab.render_text(&unlit(1, &format!("color_space = '{color_space}'")), "--size 8x8");
            assert_near(picture[(2, 3)].0, [160, 80, 40], 1);
        }
    }
}

#[test]
fn every_format_is_read_and_one_that_is_cut_short_is_a_warning() {
    let lab = Lab::new(Driver::Lavapipe);
    let image = RgbImage::from_fn(64, 64, |x, y| Rgb([200, 100, if y < 32 { 50 } else { (x * y * 37) as u8 }]));
    lab.write("scene.toml", unlit(1, ""));
    for extension in ["png", "jpg", "bmp", "tga", "gif", "tif", "webp"] {
        let (name, mut bytes) = (format!("wood.{extension}"), Cursor::new(Vec::new()));
        image.write_to(&mut bytes, ImageFormat::from_extension(extension).unwrap()).unwrap();
        write_square(&lab, &format!("map_Kd {name}\nmap_Ks {name}"));
        let run = |bytes: &[u8]| {
            lab.write(&name, bytes);
            let output = lab.run("render scene.toml -o out.png --size 64x64");
            assert!(output.status.success(), "{}", stderr(&output));
            (lab.picture("out.png")[(32, 8)].0, stderr(&output))
        };
        let (pixel, message) = run(bytes.get_ref());
        assert_near(pixel, [200, 100, 50], 3);
        assert_eq!(message, "");
        for kept in [bytes.get_ref().len() * 3 / 4, 20, 0] {
            let (pixel, message) = run(&bytes.get_ref()[..kept]);
            assert!(
                message.starts_with(&format!("warning: {name}: ")) && message.lines().count() == 1,
                "{name}: {message}"
            );
            assert!(pixel[0] > 190, "the model is not drawn");
        }
    }
    let missing = unlit(1, "[materials.a]\ntexture = 'lost.png'").replace("obj'", "obj', material = 'a'");
    lab.write("scene.toml", missing);
    assert!(stderr(&lab.run("render scene.toml -o out.png --size 8x8")).contains("warning: lost.png: no such texture"));
    assert_eq!(lab.picture("out.png")[(4, 4)].0, [255; 3]);
}

#[test]
fn nearest_filtering_keeps_each_texel_a_square() {
    let checks = |x: u32, y: u32| Rgb([255 * ((x + y) % 2) as u8, 0, 0]);
    for lab in DRIVERS.map(Lab::new) {
        RgbImage::from_fn(4, 4, checks).save(lab.path("art.png")).unwrap();
        write_square(&lab, "interpolateMode NEAREST\nmap_Kd art.png");
        let by_key = unlit(1, "[materials.a]\ntexture = { file = 'art.png', filter = 'nearest' }")
            .replace("obj'", "obj', material = 'a'");
        for scene in [unlit(1, ""), by_key] {
            assert!(
                lab.render_text(&scene, "--size 64x64") == RgbImage::from_fn(64, 64, |x, y| checks(x / 16, y / 16))
            );
        }
    }
}

#[test]
fn a_model_with_z_up_is_stood_up() {
    let lab = Lab::new(Driver::Lavapipe);
    let points = [[0, 0, 0], [3, 0, 0], [0, 0, 1], [1, 5, 0]];
    let write = |name, axes: fn([i32; 3]) -> [i32; 3]| {
        let vertices = points.map(axes).map(|[x, y, z]| format!("v {x} {y} {z}\n")).concat();
        lab.write(name, vertices + "f 1 2 3\nf 1 4 2\nf 2 4 3\nf 3 4 1");
    };
    write("y.obj", |point| point);
    write("z.obj", |[x, y, z]| [x, -z, y]);
    for (name, keys) in [("y", ""), ("z", ", up = 'z'")] {
        lab.write(
            &format!("{name}.toml"),
            format!("render.view = 'normals'\nobjects = [{{ mesh = '{name}.obj'{keys} }}]"),
        );
    }
    let pairs =
        [("y.obj", "z.obj --up z"), ("specular --model y.obj", "specular --model z.obj --up Z"), ("y.toml", "z.toml")];
    for (upright, stood_up) in pairs {
        let [a, b] = [upright, stood_up].map(|scene| lab.render(&format!("{scene} --size 160x120")));
        assert_eq!(share_within(&a, &b, 1), 1.0, "{stood_up}");
    }
    assert!(lab.render("z.obj --size 160x120") != lab.render("y.obj --size 160x120"));
}

#[test]
fn near_and_far_take_in_a_scene_of_any_size() {
    let scene = |size: f32, eye: f32| {
        format!(
            "camera.position = [0, {}, {}]\nmaterials.a = {{ emissive = 0.2, double_sided = true }}
            objects = [{{ mesh = 'cube', material = 'a', scale = {size} }}]
            lights = [{{ type = 'point', position = [0, 0, {}], range = {} }}]",
            0.3 * eye * size,
            eye * size,
            1.1 * eye * size,
            9.0 * size
        )
    };
    for lab in DRIVERS.map(Lab::new) {
        // From outside the cube, and from inside it.
        for eye in [5.0, 0.5] {
            let usual = lab.render_text(&scene(1.0, eye), "--size 64x64");
            assert!(usual[(32, 32)][0] > 150);
            for size in [1e-4, 1e5] {
                assert!(share_within(&lab.render_text(&scene(size, eye), "--size 64x64"), &usual, 1) > 0.995, "{size}");
            }
        }
    }
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let lab = Lab::new(Driver::Lavapipe);
    let name = r"a\u001b[2J\u009b\n";
    let shown = r"a\u001b[2J\u009b\u000a";
    lab.write("named.toml", format!("[materials.\"{name}\"]\ntexture = \"{name}.png\"
        [[objects]]\nname = \"{name}\"\nmesh = 'cube'\nmaterial = \"{name}\"\n[[lights]]\ntype = 'point'\nname = \"{name}\""));
    lab.write("key.toml", format!("\"{name}\" = 1"));
    lab.write("mesh.toml", format!("objects = [{{ mesh = \"{name}.obj\" }}]"));
    let odd = "a\u{1b}[2J\u{9b}\n";
    let commands = [
        &["probe", "named.toml", "640", "360"][..],
        &["probe", "named.toml", "640", "360", "--json"],
        &["probe", "key.toml", "0", "0"],
        &["probe", "mesh.toml", "0", "0"],
        &["scenes", odd],
        &["keys", odd],
    ];
    for arguments in commands {
        let output = lab.command("").args(arguments).output().unwrap();
        let all = stderr(&output) + str::from_utf8(&output.stdout).unwrap();
        assert!(all.contains(shown) && !all.contains(|letter: char| letter.is_control() && letter != '\n'), "{all:?}");
    }
    assert_eq!(lab.json("probe named.toml 640 360")["object"], odd);
}

#[test]
fn words_are_read_in_any_letter_case() {
    let scene = "render = { specular = 'BLINN-PHONG', view = 'Light-Count' }\nmaterials.a.preset = 'Jade'
        objects = [{ mesh = 'Teapot', up = 'Z' }]\nlights = [{ type = 'Point', attach = 'CAMERA' }]";
    assert_eq!(tealight::Scene::from_toml(scene).unwrap(), tealight::Scene::from_toml(&scene.to_lowercase()).unwrap());
    let lab = Lab::new(Driver::Lavapipe);
    let [upper, lower] = ["GOLD", "gold"].map(|name| {
        lab.render_text(
            &format!("render.ambient = 1\nobjects = [{{ mesh = 'cube', material = '{name}' }}]"),
            "--size 9x9",
        )
    });
    assert!(upper == lower && upper[(4, 4)][0] > upper[(4, 4)][2]);
}
