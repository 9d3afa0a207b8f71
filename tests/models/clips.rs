//! glTF clips. Each expected place is worked out from the specification.

use std::f32::consts::{FRAC_PI_2, PI};

use serde_json::{Value, json};
use tealight::glam::{Mat4, Quat, Vec3};

use super::{
    builder::{FLOAT, Gltf, covered},
    gltf_geometry::deformed,
    gltf_look::lit,
};
use crate::common::{
    DRIVERS, Driver, Lab, psnr, share_within, stderr,
    ways::{BOTH_TRACERS, Way},
};

const FLAT_VIEW: &str = "--size 64x64 --msaa 1 --view unlit";

fn scene(object: &str) -> String {
    format!("camera = {{ position = [0, 0, 2], fov = 90 }}\nobjects = [{{ mesh = 'model.glb', {object} }}]")
}

/// The unit squares that the model covers at each of the first whole seconds.
fn covered_each_second<const N: usize>(lab: &Lab, gltf: &Gltf) -> [Vec<[i32; 2]>; N] {
    lab.write("model.glb", gltf.glb());
    lab.write("scene.toml", scene("animation = 'move'"));
    lab.succeed(&format!("render scene.toml -o out.png --frames {N} --fps 1 {FLAT_VIEW} --validate"));
    std::array::from_fn(|second| covered(&lab.picture(&format!("out-000{second}.png"))))
}

#[test]
fn nodes_move_by_each_kind_of_interpolation_and_loop() {
    let mut gltf = Gltf::square();
    gltf.root["nodes"] = json!([{"mesh": 0}, {"mesh": 0}, {"mesh": 0}]);
    gltf.root["scenes"] = json!([{"nodes": [0, 1, 2]}]);
    let row = |y: f32| [[-2.0, y, 0.0], [0.0, y, 0.0]];
    gltf.animate(0, "translation", "LINEAR", &row(1.0));
    gltf.animate(1, "translation", "STEP", &row(0.0));
    // Halfway, a cubic is at the mean of its ends, plus an eighth of its seconds times the difference of its tangents.
    let ([start, end], unused) = (row(-1.0), [99.0; 3]);
    gltf.animate(2, "translation", "CUBICSPLINE", &[unused, start, [6.0, 0.0, 0.0], [-2.0, 0.0, 0.0], end, unused]);

    let [at_start, halfway, at_end, again] = covered_each_second(&Lab::new(Driver::Lavapipe), &gltf);
    assert_eq!(at_start, [[-2, -1], [-2, 0], [-2, 1]]);
    assert_eq!(halfway, [[-2, 0], [-1, 1], [1, -1]]);
    assert_eq!(at_end, [[0, -1], [0, 0], [0, 1]]);
    assert_eq!(again, halfway);
}

#[test]
fn a_turn_is_steady_and_takes_the_short_way_and_carries_the_children() {
    let (lab, mut gltf) = (Lab::new(Driver::Lavapipe), Gltf::square());
    gltf.root["nodes"] = json!([{"children": [1]}, {"mesh": 0, "translation": [1, 0, 0]}]);
    gltf.animate(0, "rotation", "LINEAR", &[Quat::IDENTITY, -Quat::from_rotation_z(PI * 2.0 / 3.0)]);
    lab.write("model.glb", gltf.glb());
    // Three quarters of 120 degrees are a right angle.
    assert_eq!(covered(&lab.render_text(&scene("animation = 0"), &format!("--time 1.5 {FLAT_VIEW}"))), [[-1, 1]]);
    assert_eq!(covered(&lab.render_text(&scene(""), &format!("--time 1.5 {FLAT_VIEW}"))), [[1, 0]]);
    assert_eq!(covered(&lab.render_text(&scene(""), &format!("--time 1.5 --animation move {FLAT_VIEW}"))), [[-1, 1]]);
}

#[test]
fn a_one_sided_mesh_keeps_its_front_while_its_scale_passes_through_zero() {
    let mut gltf = Gltf::square();
    gltf.root["nodes"][0]["scale"] = json!([0, 0, 0]);
    gltf.animate(0, "scale", "LINEAR", &[[1.0_f32; 3], [-1.0, 1.0, 1.0]]);
    assert_eq!(covered_each_second(&Lab::new(Driver::Lavapipe), &gltf), [vec![[0, 0]], vec![], vec![[-1, 0]]]);
}

/// A morphed square, and one that is morphed and skinned.
pub fn with_every_channel() -> Gltf {
    let mut gltf = deformed();
    gltf.animate(0, "weights", "LINEAR", &[0.5_f32, -0.5]);
    gltf.animate(3, "translation", "LINEAR", &[[0.0_f32, -1.0, 0.0], [0.0, 3.0, 0.0]]);
    gltf.animate(2, "rotation", "STEP", &[Quat::IDENTITY; 2]);
    gltf.animate(2, "scale", "CUBICSPLINE", &[Vec3::ZERO, Vec3::ONE, Vec3::ZERO].repeat(2));
    gltf
}

#[test]
fn morph_targets_follow_their_weights_and_a_skin_the_mean_of_its_joints() {
    for driver in DRIVERS {
        // One of the skin's two joints rises by 2 in each second.
        let expected = [[[-2, -2], [1, 0]], [[-2, -1], [0, 0]], [[-2, 0], [-1, 0]]];
        assert_eq!(covered_each_second(&Lab::new(driver), &with_every_channel()), expected.map(Vec::from));
    }
}

/// A strip of 16 × 16 squares. Its top is bent by a joint and swollen by a morph target, by `share` of the clip's end.
fn flag(share_at_rest: f32) -> Gltf {
    let mut gltf = Gltf::square();
    let points =
        Vec::from_iter((0..17 * 17).map(|at| Vec3::new((at % 17) as f32 / 16.0 - 0.5, (at / 17) as f32 / 8.0, 0.0)));
    let squares = (0..17 * 16_u16).filter(|at| at % 17 < 16);
    let indices = Vec::from_iter(squares.flat_map(|at| [0, 1, 17, 17, 1, 18].map(|step| at + step)));
    *gltf.primitive() = json!({"attributes": {}, "indices": gltf.accessor(&indices, 5123, "SCALAR")});
    let each = |value: fn(Vec3) -> Vec3| Vec::from_iter(points.iter().copied().map(value));
    gltf.attribute("POSITION", &points, FLOAT, "VEC3");
    gltf.attribute("NORMAL", &each(|_| Vec3::Z), FLOAT, "VEC3");
    gltf.attribute("JOINTS_0", &vec![[0_u8, 1, 0, 0]; points.len()], 5121, "VEC4");
    let weights = Vec::from_iter(points.iter().map(|point| [1.0 - point.y / 2.0, point.y / 2.0, 0.0, 0.0]));
    gltf.attribute("WEIGHTS_0", &weights, FLOAT, "VEC4");
    let wider = gltf.accessor(&each(|point| Vec3::X * point.x * point.y), FLOAT, "VEC3");
    let tilted = gltf.accessor(&each(|point| Vec3::X * point.x), FLOAT, "VEC3");
    gltf.primitive()["targets"] = json!([{"POSITION": wider, "NORMAL": tilted}]);
    gltf.material(json!({"pbrMetallicRoughness": {"metallicFactor": 0}, "doubleSided": true}));

    let bent = |share: f32| Quat::from_axis_angle(Vec3::new(0.6, 0.0, 0.8), share * FRAC_PI_2);
    let inverses = gltf.accessor(&[Mat4::IDENTITY, Mat4::from_translation(Vec3::NEG_Y)], FLOAT, "MAT4");
    gltf.root["skins"] = json!([{"joints": [1, 2], "inverseBindMatrices": inverses}]);
    gltf.root["nodes"] = json!([
        {"mesh": 0, "skin": 0, "weights": [share_at_rest]},
        {"children": [2]},
        {"translation": [0, 1, 0], "rotation": bent(share_at_rest).to_array()},
    ]);
    gltf.root["scenes"] = json!([{"nodes": [0, 1]}]);
    gltf.animate(0, "weights", "LINEAR", &[0.0_f32, 1.0]);
    gltf.animate(2, "rotation", "LINEAR", &[bent(0.0), bent(1.0)]);
    gltf
}

/// Two flags on a glossy floor, under a lamp that casts shadows.
fn flags_on_a_floor(model: &str) -> String {
    format!(
        "camera = {{ position = [1, 2.5, 5], target = [0.7, 0.5, 0] }}
        materials.floor = {{ metallic = 0.5, roughness = 0.1 }}
        objects = [{{ mesh = 'plane', scale = 6, material = 'floor' }}, {{ {model}, grid = {{ count = [2, 1, 1], step = [2, 0, 0] }} }}]
        lights = [{{ type = 'point', position = [-2, 4, 4], shadows = true }}]"
    )
}

/// A model that stands still in a pose is deformed once on the CPU, which `gltf_geometry` holds to the specification.
fn assert_like_the_still_pose(lab: &Lab, options: &str) {
    lab.write("played.glb", flag(0.0).glb());
    lab.write("still.glb", flag(0.75).glb());
    lab.write("played.toml", flags_on_a_floor("mesh = 'played.glb', animation = 0"));
    // The second frame must replace the first one's pose.
    lab.succeed(&format!(
        "render played.toml -o out.png --size 96x64 --frames 2 --fps 1 --time 0.5 {options} --validate"
    ));
    let still = lab.render_text(&flags_on_a_floor("mesh = 'still.glb'"), &format!("--size 96x64 {options}"));
    let [first, second] = ["out-0000.png", "out-0001.png"].map(|name| share_within(&lab.picture(name), &still, 4));
    assert!(first < 0.9 && second > 0.99, "{options}: {first} and {second}");
}

#[test]
fn lighting_and_shadow_maps_see_the_pose() {
    assert_like_the_still_pose(&Lab::new(Driver::Lavapipe), "--no-lod");
}

#[test]
fn both_tracers_see_the_pose() {
    for way in BOTH_TRACERS {
        assert_like_the_still_pose(
            &way.lab(),
            &format!("--path-trace --samples 2 --bounces 1 {}", way.tracer_option()),
        );
    }
}

#[test]
fn reflections_see_the_pose_and_a_grid_is_skinned_once() {
    let lab = Way::Lavapipe.lab();
    lab.write("played.glb", flag(0.0).glb());
    lab.write("still.glb", flag(0.75).glb());
    let mirrored = |model| format!("render.reflections = true\n{}", flags_on_a_floor(model));
    let options = "--size 96x64 --no-lod --no-refine --time 1.5";
    let still = lab.render_text(&mirrored("mesh = 'still.glb'"), options);
    assert!(psnr(&lab.render_text(&mirrored("mesh = 'played.glb', animation = 0"), options), &still) > 40.0);

    let passes = &lab.json("bench scene.toml --size 96x64 --frames 2")["passes_ms"];
    assert!(passes["skinning"].is_number() && passes["refit acceleration structures"].is_number(), "{passes}");
    lab.write("scene.toml", flags_on_a_floor("mesh = 'played.glb'"));
    assert!(lab.json("bench scene.toml --size 96x64 --frames 2")["passes_ms"]["skinning"].is_null());
}

#[test]
fn the_probe_finds_the_posed_corners_of_a_gouraud_triangle() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("model.glb", flag(0.0).glb());
    let rest = "render.shading = 'vertex'\nmaterials.matt = {}\nlights = [{ type = 'point', position = [1, 0, 1] }]";
    lab.write("scene.toml", format!("{}\n{rest}", scene("animation = 0, material = 'matt'")));
    let probe = lab.json("probe scene.toml 26 16 --size 64x64 --msaa 1 --time 1.5");
    let [drawn, worked_out] = ["pixel", "cpu_pixel"].map(|key| probe[key][0].as_i64().unwrap());
    assert!(drawn > 20 && (drawn - worked_out).abs() <= 1, "{probe}");
}

#[test]
fn a_files_lights_and_camera_ride_on_their_nodes() {
    let (lab, mut gltf) = (Lab::new(Driver::Lavapipe), lit(json!({"type": "point"})));
    gltf.animate(1, "translation", "LINEAR", &[[0.0_f32, 0.0, 2.0], [2.0, 0.0, 2.0]]);
    gltf.animate(1, "rotation", "STEP", &[Quat::IDENTITY; 2]);
    gltf.animate(2, "translation", "LINEAR", &[[0.0_f32, 0.0, 2.0], [2.0, 1.0, 6.0]]);
    lab.write("a.glb", gltf.glb());
    // The camera is at x = 1, and is no longer on its side. So this pixel is 1 above the point below it.
    let probe = lab.json("probe a.glb 50 25 --size 101x101 --animation move --time 1");
    let is_near = |found: &Value, expected: f64| (found.as_f64().unwrap() - expected).abs() < 1e-3;
    let y = 100.0 / 101.0_f64;
    assert!(is_near(&probe["position"][0], 1.0) && is_near(&probe["position"][1], y), "{probe}");
    assert!(is_near(&probe["lights"][0]["distance"], (y - 0.5).hypot(4.0)), "{probe}");
}

#[test]
fn a_model_by_itself_is_framed_for_its_whole_clip() {
    let (lab, mut gltf) = (Lab::new(Driver::Lavapipe), Gltf::square());
    gltf.animate(0, "translation", "LINEAR", &[[-6.0_f32, 0.0, 0.0], [6.0, 3.0, 0.0]]);
    lab.write("a.glb", gltf.glb());
    lab.succeed("render a.glb --animation 0 -o out.png --size 96x64 --frames 3 --fps 1 --view normals --msaa 1");
    for frame in 0..3 {
        let picture = lab.picture(&format!("out-000{frame}.png"));
        let seen = Vec::from_iter(picture.enumerate_pixels().filter(|(.., pixel)| **pixel != picture[(0, 0)]));
        assert!(seen.len() > 9 && seen.iter().all(|(x, y, _)| (1..95).contains(x) && (1..63).contains(y)), "{frame}");
    }
}

#[test]
fn a_damaged_clip_gives_a_warning_and_the_model_at_rest() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("scene.toml", scene("animation = 'move'"));
    let with = |pointer: &str, value: Value| {
        let mut gltf = Gltf::sliding();
        *gltf.root.pointer_mut(pointer).unwrap() = value;
        gltf
    };
    let mut not_finite = Gltf::square();
    not_finite.animate(0, "scale", "LINEAR", &[Vec3::ONE, Vec3::NAN]);
    let mut backwards = Gltf::sliding();
    backwards.root["animations"][0]["samplers"][0]["input"] =
        backwards.accessor(&[1.0_f32, 0.0], FLOAT, "SCALAR").into();
    for (gltf, cause) in [
        (with("/animations/0/channels/0/sampler", json!(5)), "channels[0]: there is no samplers[5]"),
        (with("/animations/0/channels/0/target/node", json!(5)), "there is no nodes[5]"),
        (with("/animations/0/channels", json!("none")), "animations[0].channels, on line 1"),
        (with("/animations/0/samplers/0/interpolation", json!("CUBICSPLINE")), "need 18 numbers, but it has 6"),
        (not_finite, "not finite"),
        (backwards, "not in order"),
    ] {
        lab.write("model.glb", gltf.glb());
        let message = stderr(&lab.run(&format!("render scene.toml -o out.png --time 1 {FLAT_VIEW}")));
        assert!(message.starts_with("warning: model.glb: clip `move`") && message.contains(cause), "{message}");
        assert_eq!(covered(&lab.picture("out.png")), [[0, 0]]);
    }
}

#[test]
fn a_clip_or_a_node_that_is_not_there_is_named_with_its_line() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("model.glb", Gltf::sliding().glb());
    let on_node = "name = 'm' }]\nlights = [{ type = 'point', parent = 'm', node = 4";
    for (object, expected) in [
        (
            "animation = 'mvoe'",
            "scene.toml:2: object 1: `animation` cannot be found: model.glb has no clip `mvoe`; did you",
        ),
        ("animation = 1", "has no clip `1`; it has 1, counted from 0"),
        (on_node, "scene.toml:3: light 1: `node` cannot be found"),
    ] {
        lab.write("scene.toml", scene(object));
        let message = lab.fail("render scene.toml -o out.png");
        assert!(message.contains(expected), "{message}");
    }
    assert!(lab.fail("render model.glb -o out.png --animation walk").contains("the choices are move"));
    assert!(lab.fail("render lamp -o out.png --animation walk").contains("lamp has no glTF model"));
}
