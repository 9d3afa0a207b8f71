//! Handling lights and objects in a real window, with undo, saving and signals.

use std::{fs, os::unix::process::ExitStatusExt};

use crate::common::{DRIVERS, Driver, Lab, desktop::Desktop};
use tealight::{Scene, glam::Vec3};

/// In a window 400 points high, a unit of the plane z = 0 is 40 points.
const SCENE: &str = "
[camera]
position = [0, 0, 10]
fov = 53.130102

[[objects]]
mesh = 'cube'
position = [-2, -2, 0]

[[lights]]
type = 'point'  # the only one
position = [1, 2, 0]
marker = true
marker_size = 0.2
";
const BULB: &str = "type = 'point'  # the only one";
/// The picture's middle in a window of 600 × 400, without the panel and with it.
const MIDDLE: [f32; 2] = [300.0, 200.0];
const MIDDLE_BESIDE_PANEL: [f32; 2] = [420.0, 200.0];

fn place([middle_x, middle_y]: [f32; 2], x: f32, y: f32) -> [u32; 2] {
    [middle_x + 40.0 * x, middle_y - 40.0 * y].map(|side| side.round() as u32)
}

fn at(x: f32, y: f32) -> [u32; 2] {
    place(MIDDLE, x, y)
}

fn open(lab: Lab, scene: &str, keys: &str) -> Desktop {
    let mut desktop = Desktop::with_screen(lab.with("TEALIGHT_LOG", "trace"), "1300x900");
    desktop.lab.write("scene.toml", scene);
    desktop.open("scene.toml --size 600x400");
    press(&mut desktop, keys);
    desktop
}

/// Handles are where the last frame drew them, so this waits for one.
fn press(desktop: &mut Desktop, keys: &str) {
    desktop.xdotool(&format!("key {keys} sleep 0.2"));
    desktop.wait_until_idle();
}

fn choose_object(desktop: &mut Desktop, [x, y]: [u32; 2]) {
    desktop.xdotool(&format!("mousemove --window WINDOW {x} {y} sleep 0.3 click 3 sleep 0.3"));
    desktop.wait_until_idle();
}

fn saved(desktop: &mut Desktop) -> Scene {
    desktop.xdotool("key ctrl+s");
    desktop.hear("saved scene.toml");
    desktop.wait_until_idle();
    Scene::load(desktop.lab.path("scene.toml")).unwrap()
}

#[track_caller]
fn assert_at(actual: Vec3, expected: [f32; 3]) {
    // A pixel is 0.025.
    assert!(actual.abs_diff_eq(expected.into(), 0.02), "{actual} is not at {expected:?}");
}

#[test]
fn a_dragged_marker_stays_under_the_pointer_and_the_drag_is_one_step_of_undo() {
    for (driver, keys, middle) in [(DRIVERS[0], "space", MIDDLE_BESIDE_PANEL), (DRIVERS[1], "Tab", MIDDLE)] {
        let mut desktop = open(Lab::new(driver), SCENE, keys);
        let first = desktop.screenshot();
        desktop.drag(place(middle, 1.0, 2.0), place(middle, -3.0, 0.5));
        let (moved, scene) = (desktop.screenshot(), saved(&mut desktop));
        assert_at(scene.lights[0].position, [-3.0, 0.5, 0.0]);
        assert_eq!(scene.camera, Scene::from_toml(SCENE).unwrap().camera);
        assert!(fs::read_to_string(desktop.lab.path("scene.toml")).unwrap().contains("# the only one"));
        assert!(moved != first && moved == desktop.lab.render(&format!("scene.toml --size {}x400", moved.width())));

        desktop.xdotool("key ctrl+z");
        assert!(desktop.screenshot() == first);
        desktop.xdotool("key ctrl+z");
        desktop.hear("nothing to undo");
        desktop.xdotool("key ctrl+shift+z");
        assert!(desktop.screenshot() == moved);
        desktop.quit();
        assert!(!desktop.log().contains("is kept in"));
    }
}

#[test]
fn a_marker_is_found_at_double_scale_and_while_it_is_in_orbit() {
    let scene = format!("{SCENE}orbit = {{ axis = [0, 0, 1], speed = 90 }}");
    let mut desktop = Desktop::with_screen(Lab::new(Driver::Lavapipe).with("TEALIGHT_LOG", "trace"), "1300x900");
    desktop.lab.set("WINIT_X11_SCALE_FACTOR", "2");
    desktop.lab.write("scene.toml", scene);
    desktop.open("scene.toml --size 600x400");
    press(&mut desktop, "k r Tab");
    desktop.drag(at(1.0, 2.0).map(|side| 2 * side), at(3.0, -1.0).map(|side| 2 * side));
    assert_at(saved(&mut desktop).lights[0].position, [3.0, -1.0, 0.0]);
    desktop.quit();
}

#[test]
fn a_drag_over_a_hidden_marker_orbits() {
    let mut desktop = open(Lab::new(Driver::Lavapipe), &SCENE.replace("[-2, -2, 0]", "[0.8, 1.6, 2]"), "Tab");
    desktop.drag(at(1.0, 2.0), at(3.0, 2.0));
    let scene = saved(&mut desktop);
    assert_eq!(scene.lights[0].position, Vec3::new(1.0, 2.0, 0.0));
    assert!(scene.camera.position.unwrap().x < -1.0);
    desktop.quit();
}

#[test]
fn a_spotlight_without_a_marker_is_moved_aimed_and_shaped_by_its_handles() {
    let spot = SCENE.replace(BULB, "type = 'spot'\ncone = [20, 40]\nrange = 4.5").replace("marker = true", "");
    let mut desktop = open(Lab::new(Driver::Lavapipe), &spot, "Tab bracketright");
    let mut after = |from, to| {
        desktop.drag(from, to);
        saved(&mut desktop).lights.remove(0)
    };
    // An arrow is 64 points long, and the cones' sides and the aim are 140 in a window this high.
    assert_at(after(at(2.2, 2.0), at(1.2, 1.0)).position, [0.0, 2.0, 0.0]);
    let rim = |degrees: f32| at(3.5 * degrees.to_radians().sin(), 2.0 - 3.5 * degrees.to_radians().cos());
    let near = |cone: [f32; 2], expected: [f32; 2]| {
        assert_at(Vec3::new(cone[0], cone[1], 0.0) / 40.0, [expected[0] / 40.0, expected[1] / 40.0, 0.0])
    };
    near(after(rim(-40.0), rim(-55.0)).cone, [20.0, 55.0]);
    near(after(rim(20.0), rim(32.0)).cone, [32.0, 55.0]);
    assert_at(Vec3::X * after(at(4.5, 2.0), at(6.0, 2.0)).range.unwrap(), [6.0, 0.0, 0.0]);
    assert_at(after(at(0.0, -1.5), at(-3.0, -2.0)).direction, [-0.6, -0.8, 0.0]);
    desktop.quit();
}

#[test]
fn the_panel_shows_icons_for_a_sun_and_for_a_light_beyond_the_picture() {
    let scene = SCENE.replace("[1, 2, 0]", "[0, 30, 0]") + "[[lights]]\ntype = 'directional'\ndirection = [1, 0, 0]";
    let (mut desktop, at) =
        (open(Lab::new(Driver::Lavapipe), &scene, "space"), |x, y| place(MIDDLE_BESIDE_PANEL, x, y));
    desktop.drag(at(-3.5, 0.0), at(-3.0, 4.0));
    assert_at(saved(&mut desktop).lights[1].direction, [0.6, -0.8, 0.0]);
    desktop.drag(at(0.0, 4.4), at(2.0, 1.0));
    assert_at(saved(&mut desktop).lights[0].position, [2.0, 1.0, 0.0]);
    desktop.quit();
}

#[test]
fn a_chosen_object_is_turned_duplicated_and_removed_with_undo() {
    let mut desktop = open(Lab::new(Driver::Lavapipe), &SCENE.replace("[-2, -2, 0]", "[0, 0, 0]"), "Tab");
    choose_object(&mut desktop, at(0.3, 0.3));
    // The ring around Z has a radius of 90 points. A pull of 47 points along it is 30 degrees.
    desktop.drag([300 - 64, 200 + 64], [300 - 64 + 33, 200 + 64 + 33]);
    let rotation = saved(&mut desktop).objects[0].rotation;
    assert_at(rotation.axis, [0.0, 0.0, 1.0]);
    assert_eq!(rotation.angle, 30.0);

    let mut positions_after = |keys| {
        press(&mut desktop, keys);
        Vec::from_iter(saved(&mut desktop).objects.iter().map(|object| object.position.x))
    };
    assert_eq!(positions_after("ctrl+d ctrl+d"), [0.0, 2.0, 4.0]);
    assert_eq!(positions_after("Delete"), [0.0, 2.0]);
    assert_eq!(positions_after("ctrl+z"), [0.0, 2.0, 4.0]);
    desktop.quit();
}

#[test]
fn a_chosen_object_is_moved_along_an_axis_and_framed() {
    let mut desktop = open(Lab::new(Driver::Lavapipe), SCENE, "Tab");
    desktop.click(at(-2.0, -2.0));
    desktop.wait_for("the probe", |desktop| desktop.window().pixels().any(|pixel| pixel.0 == [255, 255, 0]));
    desktop.wait_until_idle();
    // The probe's numbers have taken two fifths of the height, so a unit is now 24 points.
    assert_eq!(desktop.screenshot().dimensions(), (600, 240));
    let has_x_arrow = |desktop: &Desktop| desktop.window().pixels().any(|pixel| pixel.0 == [255, 80, 80]);
    assert!(!has_x_arrow(&desktop));
    choose_object(&mut desktop, [300 - 48, 120 + 48]);
    assert!(has_x_arrow(&desktop));
    desktop.drag([300 - 48 + 50, 120 + 48], [300 - 48 + 50 + 72, 120]);
    let scene = saved(&mut desktop);
    assert!(scene.objects[0].position.abs_diff_eq(Vec3::new(1.0, -2.0, 0.0), 0.04), "{}", scene.objects[0].position);
    assert_eq!(scene.camera.position, Some(Vec3::Z * 10.0));

    press(&mut desktop, "period");
    let camera = saved(&mut desktop).camera;
    assert_at(camera.target.unwrap(), scene.objects[0].position.into());
    // The cube's near face, at z = 1, fills nine tenths of the height.
    assert_at(camera.position.unwrap() - camera.target.unwrap(), [0.0, 0.0, 1.0 + 1.0 / (0.9 * 0.5)]);
    press(&mut desktop, "space bracketright period");
    assert_at(saved(&mut desktop).camera.target.unwrap(), [1.0, 2.0, 0.0]);
    press(&mut desktop, "Home");
    assert_at(saved(&mut desktop).camera.target.unwrap(), scene.objects[0].position.into());
    desktop.quit();
}

#[test]
fn dragging_a_clicked_object_makes_nothing_anew_and_probes_only_when_the_hand_rests() {
    let mut desktop = open(Lab::new(Driver::Lavapipe), SCENE, "Tab");
    desktop.click(at(-2.0, -2.0));
    desktop.hear("probing");
    desktop.wait_until_idle();
    choose_object(&mut desktop, [300 - 48, 120 + 48]);
    let before = desktop.log().len();
    let steps = " mousemove_relative 1 0 sleep 0.02".repeat(40);
    desktop.xdotool(&format!("mousemove --window WINDOW 302 168 sleep 0.3 mousedown 1 sleep 0.1{steps} mouseup 1"));
    desktop.wait_until_idle();
    let log = desktop.log().split_off(before);
    assert!((1..=4).contains(&log.matches("probing").count()), "{log}");
    for object in ["sampler", "material", "cull set", "instances"] {
        assert!(!log.lines().any(|line| line.starts_with("created") && line.contains(object)), "{object} in\n{log}");
    }
    assert!(saved(&mut desktop).objects[0].position.x > -0.5);
    desktop.quit();
}

#[test]
fn keys_a_reset_and_a_number_dragged_in_the_panel_are_each_one_step_of_undo() {
    const INTENSITY: [u32; 2] = [112, 275];
    let mut desktop = open(Lab::new(Driver::Lavapipe), &SCENE.replace("[1, 2, 0]", "[-1, -1, 3]"), "space");
    let mut pictures = vec![desktop.screenshot()];
    desktop.drag(INTENSITY, [INTENSITY[0] - 80, INTENSITY[1]]);
    pictures.push(desktop.screenshot());
    for key in ["b", "g", "r"] {
        desktop.xdotool(&format!("key {key}"));
        pictures.push(desktop.screenshot());
    }
    assert!(pictures.windows(2).all(|pair| pair[0] != pair[1]));
    for (keys, step) in [3, 2, 1, 0].map(|step| ("ctrl+z", step)).into_iter().chain([("ctrl+y ctrl+y", 2)]) {
        desktop.xdotool(&format!("key {keys}"));
        assert!(desktop.screenshot() == pictures[step], "{keys} to step {step}");
    }
    desktop.quit();
}

#[test]
fn a_signal_keeps_unsaved_edits_and_is_passed_on() {
    for (name, number) in [("INT", 2), ("TERM", 15)] {
        let mut desktop = open(Lab::new(Driver::Lavapipe), SCENE, "Tab");
        desktop.drag(at(1.0, 2.0), at(0.0, 3.0));
        desktop.wait_until_idle();
        desktop.signal(name);
        assert_eq!(desktop.end().signal(), Some(number));
        assert_at(
            Scene::load(desktop.hear("the scene that you changed is kept in ")).unwrap().lights[0].position,
            [0.0, 3.0, 0.0],
        );
        assert_eq!(fs::read_to_string(desktop.lab.path("scene.toml")).unwrap(), SCENE);

        desktop.open("scene.toml");
        desktop.signal(name);
        assert!(desktop.end().signal() == Some(number) && !desktop.log().contains("is kept in"));
    }
}
