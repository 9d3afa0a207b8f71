//! A model that is opened by itself.

use image::{ImageFormat::Png, RgbImage};
use serde_json::json;
use tealight::Scene;

use super::{
    builder::{FLOAT, Gltf, SQUARE, warnings},
    gltf_look::lit,
    scans::binary_stl,
};
use crate::common::{Driver, Lab, difference, share_within};

fn alone(lab: &Lab, gltf: &Gltf) -> RgbImage {
    lab.write("a.glb", gltf.glb());
    lab.render("a.glb --size 96x64")
}

fn assert_stands_out(picture: &RgbImage, what: &str) {
    let [middle, background] = [picture[(48, 32)].0, picture[(0, 0)].0];
    assert!(difference(middle, background) >= 40, "{what}: {middle:?} against {background:?}");
}

#[test]
fn dark_and_metallic_models_stand_out_from_the_background() {
    let lab = Lab::new(Driver::Lavapipe);
    for color in [0.0, 0.02, 0.06, 0.15, 0.9] {
        for (metallic, roughness) in [(0.0, 0.8), (1.0, 0.2), (1.0, 1.0)] {
            let mut gltf = Gltf::square();
            let factors = json!({"baseColorFactor": [color, color, color, 1], "metallicFactor": metallic,
                "roughnessFactor": roughness});
            gltf.material(json!({"pbrMetallicRoughness": factors}));
            assert_stands_out(&alone(&lab, &gltf), &factors.to_string());
        }
    }

    let mut textured = Gltf::square();
    textured.texture(&[[35, 35, 35, 255]], Png);
    textured.material(json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}, "metallicFactor": 0}}));
    assert_stands_out(&alone(&lab, &textured), "a dark texture");

    lab.write("a.mtl", "newmtl soot\nKd 0.02");
    lab.write("a.obj", "mtllib a.mtl\nusemtl soot\nv 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nf 1 2 3 4");
    assert_stands_out(&lab.render("a.obj --size 96x64"), "a dark OBJ file");
}

#[test]
fn a_metal_has_something_to_reflect_and_the_files_light_sets_the_mood() {
    let lab = Lab::new(Driver::Lavapipe);
    let red_lamp = json!({"type": "point", "intensity": 30, "color": [1, 0, 0]});
    let [red, green, _] = alone(&lab, &lit(red_lamp.clone()))[(48, 32)].0;
    assert!(red > 200 && green < red / 2, "paint shows {red} of red and {green} of green");

    let mut mirror = lit(red_lamp);
    mirror.root["materials"][0] = json!({"pbrMetallicRoughness": {"roughnessFactor": 0.1}});
    // This is far from the lamp's highlight, and the lamp has no green.
    let green = alone(&lab, &mirror)[(20, 32)][1];
    assert!(green > 60, "the mirror shows {green} of green");
}

#[test]
fn a_camera_that_sees_nothing_is_passed_over() {
    let lab = Lab::new(Driver::Lavapipe);
    let framed = alone(&lab, &Gltf::square());
    let with_cameras = |places: &[[f32; 3]], far: f32| {
        let mut gltf = Gltf::square();
        gltf.root["cameras"] =
            json!([{"type": "perspective", "perspective": {"yfov": 0.6, "znear": 0.1, "zfar": far}}]);
        for place in places {
            let node = gltf.push("nodes", json!({"camera": 0, "translation": place}));
            gltf.root["scenes"][0]["nodes"].as_array_mut().unwrap().push(node.into());
        }
        gltf
    };
    let [behind, beside, in_front] = [[0.5, 0.5, -3.0], [9.0, 0.5, 3.0], [0.5, 0.5, 3.0]];
    for (place, far) in [(behind, 100.0), (beside, 100.0), (in_front, 1.0)] {
        assert!(alone(&lab, &with_cameras(&[place], far)) == framed, "{place:?}");
        assert!(warnings(&lab, "a.glb").contains("nodes[1]: cameras[0] sees nothing"));
    }

    lab.write("a.glb", with_cameras(&[behind, in_front], 100.0).glb());
    let scene = Scene::from_toml(&lab.succeed("scenes a.glb")).unwrap();
    assert_eq!(scene.camera.position, Some(in_front.into()));
}

#[test]
fn map_coordinates_keep_their_detail_with_or_without_a_light_and_a_camera() {
    let lab = Lab::new(Driver::Lavapipe);
    // At 4,500,000, 32-bit numbers are half a unit apart, and this square is 0.3 wide.
    let placed_at = |place: [f64; 3], shown: &[usize]| {
        let mut gltf = lit(json!({"type": "point"}));
        gltf.attribute("POSITION", &SQUARE.map(|[x, y, z]| [0.3 * x, 0.3 * y, z]), FLOAT, "VEC3");
        gltf.root["nodes"][0] = json!({"mesh": 0});
        gltf.root["nodes"][1]["translation"] = json!([0.1, 0.2, 0.3]);
        gltf.root["nodes"][2]["translation"] = json!([0.2, 0.1, 0.2]);
        let top = gltf.push("nodes", json!({"translation": place, "children": shown}));
        gltf.root["scenes"] = json!([{"nodes": [top]}]);
        alone(&lab, &gltf)
    };
    for shown in [&[0][..], &[0, 1], &[0, 2], &[0, 1, 2]] {
        let near = placed_at([0.0; 3], shown);
        let far = placed_at([500_000.01, 4_500_000.2, -4_200_000.1], shown);
        assert_stands_out(&near, "the square");
        assert!(share_within(&near, &far, 3) > 0.995, "with nodes {shown:?}");
    }
}

#[test]
fn an_stl_file_stands_on_its_z_axis() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("a.stl", binary_stl(b"", 0));
    let normal = |options: &str| {
        let probe = lab.json(&format!("probe a.stl 640 360 {options}"));
        serde_json::from_value::<[f64; 3]>(probe["normal"].clone()).unwrap()
    };
    // The square faces along the file's Z.
    let [standing, lying] = [normal(""), normal("--up y")];
    assert!(standing[1] > 0.999, "{standing:?}");
    assert!(lying[2] > 0.999, "{lying:?}");
}

#[test]
fn a_model_stands_on_a_floor_with_its_shadow() {
    let lab = Lab::new(Driver::Lavapipe);
    let scene = lab.succeed("scenes builtin:models/vase.obj");
    assert!(scene.contains("ambient_occlusion = true"));
    let [with, without] = [scene.clone(), scene.replace("floor = true", "floor = false")]
        .map(|scene| lab.render_text(&scene, "--size 128x96 --msaa 1"));
    // The floor is lighter than the background, and darkest beside the vase's foot.
    let is_floor = |&(x, y): &(u32, u32)| without[(x, y)] == without[(0, 0)];
    let foot = (0..96).rfind(|&y| !is_floor(&(64, y))).unwrap();
    let row = Vec::from_iter((40..64).map(|x| (x, foot - 2)).filter(is_floor).map(|at| with[at][0]));
    assert!(row[0] > without[(0, 0)][0] + 10 && row[row.len() - 1] + 8 < row[0], "{row:?}");

    lab.write("scene.toml", scene);
    let probe = lab.json(&format!("probe scene.toml 40 {foot} --size 128x96"));
    let [drawn, summed] = ["pixel", "cpu_pixel"].map(|name| serde_json::from_value(probe[name].clone()).unwrap());
    assert!(difference(drawn, summed) <= 1 && probe["object"].is_null(), "{probe}");
}
