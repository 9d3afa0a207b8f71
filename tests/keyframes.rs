//! Keyframes, lights that follow objects, and `--orbit`. Each picture is compared with that of a still scene, whose
//! numbers are worked out by hand.

use crate::{
    common::{Driver, Lab, share_within},
    models::builder::Gltf,
};

const CAMERA: &str = "position = [0, 3, 6]";
const BALL: &str = "name = 'ball', mesh = 'teapot', scale = 0.5";
const LAMP: &str = "type = 'spot', position = [0, 4, 1], shadows = true";

/// The three are the keys of the camera, of an object above a floor, and of a light.
fn scene([camera, object, light]: [&str; 3]) -> String {
    format!(
        "camera = {{ {camera} }}\nlights = [{{ {light} }}]
        objects = [{{ mesh = 'plane', scale = 5, position = [0, -1, 0] }}, {{ {object} }}]"
    )
}

#[track_caller]
fn assert_same(lab: &Lab, moving: [&str; 3], options: &str, still: [&str; 3]) {
    lab.write("moving.toml", scene(moving));
    // Nothing of the first frame may be left in the second.
    lab.succeed(&format!("render moving.toml -o out.png --size 96x64 --frames 2 {options} --validate"));
    let expected = lab.render_text(&scene(still), "--size 96x64");
    let [first, second] = ["out-0000.png", "out-0001.png"].map(|name| share_within(&lab.picture(name), &expected, 2));
    assert!(first < 0.98 && second > 0.995, "{first} and {second}");
}

/// Between two keyframes, a value follows 3t² − 2t³. That is 5/32 at a quarter of the way.
#[test]
fn the_camera_an_object_and_a_light_ease_between_their_keyframes_and_loop() {
    let keys = |start: &str, end: &str| format!("keyframes = [{{ time = 0, {start} }}, {{ time = 4, {end} }}]");
    let camera = keys("position = [0, 3, 6], fov = 40", "position = [3.2, 3, 6], fov = 72, target = [0, 0.2, 0]");
    let object = keys(
        "position = [0, 0, 0], scale = 0.5, rotation = { angle = 0 }",
        "position = [-6.4, 0, 0], scale = 0.82, rotation = { axis = [0, 0, 1], angle = 320 }",
    );
    let light = keys(
        "intensity = 0.5, color = [1, 1, 1], cone = [20, 25], position = [0, 4, 1]",
        "intensity = 3.7, color = [1, 0.36, 1], cone = [52, 57], position = [0, 4, 4.2]",
    );
    let still = [
        "position = [0.5, 3, 6], fov = 45, target = [0, 0.2, 0]",
        "mesh = 'teapot', position = [-1, 0, 0], scale = 0.55, rotation = { axis = [0, 0, 1], angle = 50 }",
        "type = 'spot', shadows = true, color = [1, 0.9, 1], cone = [25, 30], position = [0, 4, 1.5]",
    ];
    let moving = [&*camera, &format!("{BALL}, {object}"), &format!("{LAMP}, {light}")];
    assert_same(&Lab::new(Driver::Lavapipe), moving, "--fps 1 --time 4", still);
}

#[test]
fn a_light_rides_on_its_parent_and_points_at_its_target() {
    let lab = Lab::new(Driver::Lavapipe);
    let sliding = "keyframes = [{ time = 0, position = [0, 0, 0] }, { time = 2, position = [4, 0, 0] }]";
    let (ball, ball_later) =
        ("name = 'ball', mesh = 'sphere', scale = 0.5", "mesh = 'sphere', scale = 0.5, position = [2, 0, 0]");
    let ball = format!("{ball}, {sliding}");
    let carried = "type = 'spot', parent = 'ball', position = [0, 6, 2], direction = [0, -3, -1], shadows = true";
    let in_world = "type = 'spot', position = [2, 3, 1], direction = [0, -3, -1], shadows = true";
    assert_same(&lab, [CAMERA, &ball, carried], "--fps 1", [CAMERA, ball_later, in_world]);

    let aimed = format!("{LAMP}, direction = [2, -4, -1]");
    assert_same(&lab, [CAMERA, &ball, &format!("{LAMP}, target = 'ball'")], "--fps 1", [CAMERA, ball_later, &aimed]);
}

#[test]
fn a_spotlight_follows_a_model_through_its_clip() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("played.glb", Gltf::sliding().glb());
    lab.write("still.glb", Gltf::square().glb());
    let moving = [CAMERA, "name = 'dancer', mesh = 'played.glb', animation = 0", &format!("{LAMP}, target = 'dancer'")];
    let still = [CAMERA, "mesh = 'still.glb', position = [-1, 0, 0]", &format!("{LAMP}, target = [-0.5, 0.5, 0]")];
    assert_same(&lab, moving, "--fps 1", still);
}

#[test]
fn an_orbit_goes_round_the_target_and_can_be_shared_between_runs() {
    let lab = Lab::new(Driver::Lavapipe);
    let camera = "position = [1, 3, 6], target = [1, 0, 0]";
    assert_same(&lab, [camera, BALL, LAMP], "--orbit=4", ["position = [7, 3, 0], target = [1, 0, 0]", BALL, LAMP]);

    lab.succeed("render moving.toml -o whole.png --size 96x64 --orbit=4");
    lab.succeed("render moving.toml -o part.png --size 96x64 --first-frame 2 --frames 2 --orbit=4");
    assert!(lab.picture("whole-0001.png") == lab.picture("out-0001.png") && !lab.path("part-0001.png").exists());
    assert!(lab.picture("whole-0003.png") == lab.picture("part-0003.png") && !lab.path("whole-0004.png").exists());
}

#[test]
fn the_benchmark_orbits_too() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("scene.toml", "camera.position = [0, 0, 5]\nobjects = [{ mesh = 'cube', position = [0, 0, 10] }]");
    // The last of two frames is half a turn on, and looks at what stood behind the camera.
    let triangles = |option| {
        lab.json(&format!("bench scene.toml --size 32x32 --frames 2 {option}"))["counters"]["triangles"].clone()
    };
    assert_eq!([triangles(""), triangles("--orbit")], [0, 12]);
}
