//! A real window: keys, mouse, resizing, the panel and hot reload under Xvfb, and presenting under Weston.

use std::{fs, process::Stdio};

use crate::common::{
    DRIVERS, Driver, Lab, assert_near,
    desktop::{Desktop, Running, poll},
    stderr,
};
use image::RgbImage;
use tealight::Scene;

const SCENE: &str = "# My own scene
[camera]
position = [0, 0, 5]

[render]
background = [0.1, 0.2, 0.3]

[[objects]]
mesh = 'cube'
rotation = { axis = [1, 1, 0], angle = 30 }
turn_keys = 'model'

[[lights]]
type = 'point'  # the only one
position = [2, 2, 4]
";

/// A window of `scene.toml` without the panel, once it shows the same as `render` does.
fn open(driver: Driver, options: &str) -> (Desktop, RgbImage) {
    let mut desktop = Desktop::new(Lab::new(driver));
    let first = desktop.lab.render_text(SCENE, "--size 320x240");
    desktop.open(&format!("scene.toml --size 320x240 {options}"));
    desktop.xdotool("key Tab");
    desktop.see("the first picture", &first);
    (desktop, first)
}

/// What `render` makes of another scene, without disturbing the file that the window watches.
fn expected(desktop: &Desktop, scene: &str, size: &str) -> RgbImage {
    desktop.lab.write("expected.toml", scene);
    desktop.lab.render(&format!("expected.toml --size {size}"))
}

/// Saves as careful editors do, by renaming.
fn save(desktop: &Desktop, name: &str, contents: impl AsRef<[u8]>) {
    fs::rename(desktop.lab.write("draft", contents), desktop.lab.path(name)).unwrap();
}

#[test]
fn the_window_follows_resizing_minimising_and_full_screen() {
    for driver in DRIVERS {
        let (mut desktop, first) = open(driver, "");
        assert!(desktop.screenshot() == first);
        let wide = expected(&desktop, SCENE, "411x203");
        desktop.xdotool("windowsize WINDOW 411 203");
        desktop.see("the resized picture", &wide);
        desktop.xdotool("windowminimize --sync WINDOW sleep 0.3 windowactivate --sync WINDOW");
        desktop.see("the restored picture", &wide);
        desktop.xdotool("key F11");
        desktop.see("the full screen", &expected(&desktop, SCENE, "1000x800"));
        desktop.quit();
    }
}

#[test]
fn keys_change_the_scene_as_editing_its_file_would() {
    let (mut desktop, first) = open(Driver::Lavapipe, "");
    let edits = [
        ("1", SCENE.replace("# the only one", "\nenabled = false")),
        ("b", SCENE.replace("[render]", "[render]\nspecular = 'blinn-phong'")),
        ("g", SCENE.replace("[render]", "[render]\nshading = 'vertex'")),
        ("t t", SCENE.replace("[render]", "[render]\nview = 'diffuse'")),
        ("u", SCENE.replace("[render]", "[render]\nview = 'wireframe'")),
        (
            "Left Down",
            SCENE.replace("turn_keys", "material = 'a'\nturn_keys") + "[materials.a]\nshininess = 10\nspecular = 0.8",
        ),
        (
            "f",
            SCENE.to_owned() + "[[lights]]\ntype = 'spot'\nattach = 'camera'\ndirection = [0, 0, -1]\ncone = [17, 20]",
        ),
    ];
    for (keys, scene) in edits {
        desktop.xdotool(&format!("key {keys}"));
        let shown = desktop.screenshot();
        assert!(shown == expected(&desktop, &scene, "320x240") && shown != first, "{keys}");
        desktop.xdotool("key r");
        desktop.hear("reset");
    }
    desktop.xdotool("key n");
    desktop.wait_for("the first lesson", |desktop| desktop.xdotool("getwindowname WINDOW").contains("wireframe"));
    desktop.quit();
}

#[test]
fn keys_and_the_mouse_move_the_camera_and_the_model() {
    let (mut desktop, first) = open(Driver::Lavapipe, "");
    // How many pixels the cube covers, and their mean column.
    let measure = |picture: &RgbImage| {
        let columns: Vec<_> = picture
            .enumerate_pixels()
            .filter(|pixel| *pixel.2 != first[(0, 0)])
            .map(|pixel| f64::from(pixel.0))
            .collect();
        (columns.len(), columns.iter().sum::<f64>() / columns.len() as f64)
    };
    let mut after = |gesture: &str| {
        desktop.xdotool(&format!("mousemove --window WINDOW 160 120 {gesture} sleep 0.2"));
        let shown = desktop.screenshot();
        desktop.xdotool("key r");
        desktop.hear("reset");
        assert!(shown != first, "{gesture}");
        measure(&shown)
    };
    let (area, column) = measure(&first);
    assert!(after("keydown s sleep 0.2 keyup s").0 < area);
    assert!(after("key a").1 > column);
    assert!(after("click 4").0 > area);
    assert!(after("mousedown 3 mousemove_relative 30 0 mouseup 3").1 < column - 20.0);
    assert!((after("mousedown 1 mousemove_relative 60 0 mouseup 1").1 - column).abs() < 10.0);
    assert!((after("keydown c sleep 0.2 keyup c").1 - column).abs() < 10.0);
    desktop.quit();
}

#[test]
fn pausing_stops_time() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe));
    desktop.open("lamp --size 320x240");
    desktop.xdotool("key k");
    let paused = desktop.screenshot();
    assert!(desktop.screenshot() == paused);
    desktop.xdotool("key l sleep 0.3");
    assert!(desktop.screenshot() != paused);
    desktop.quit();
}

#[test]
fn a_reload_keeps_the_camera_and_a_broken_one_keeps_the_picture() {
    let (mut desktop, first) = open(Driver::Lavapipe, "");
    desktop.xdotool("mousemove --window WINDOW 160 120 click 5 sleep 0.2");
    let moved = desktop.screenshot();
    assert!(moved != first);

    save(&desktop, "scene.toml", SCENE.replace("position = [2, 2, 4]", "positon = [2, 2, 4]"));
    assert!(desktop.hear("error: scene.toml:15:").contains("position"));
    assert!(desktop.screenshot() == moved);
    desktop.wait_for("the error in the window", |desktop| desktop.window()[(20, 12)] != moved[(20, 12)]);

    save(&desktop, "scene.toml", SCENE.replace("[0.1, 0.2, 0.3]", "0"));
    desktop.hear("reloaded");
    let reloaded = desktop.screenshot();
    assert_eq!((reloaded[(0, 0)].0, reloaded[(150, 110)]), ([0; 3], moved[(150, 110)]));
    assert!(reloaded.pixels().zip(moved.pixels()).filter(|(new, old)| new == old).count() > 5000);
    desktop.quit();
}

#[test]
fn saving_a_texture_a_model_or_a_shader_updates_the_window() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe));
    let png = |color| {
        let mut bytes = std::io::Cursor::new(Vec::new());
        RgbImage::from_pixel(1, 1, image::Rgb(color)).write_to(&mut bytes, image::ImageFormat::Png).unwrap();
        bytes.into_inner()
    };
    let triangle = |x: i32| format!("v {} -9 0\nv {} -9 0\nv {x} 9 0\nvt 0 0\nf 1/1 2/1 3/1\n", x - 9, x + 9);
    save(&desktop, "paint.png", png([255, 0, 0]));
    save(&desktop, "shape.obj", triangle(0));
    save(
        &desktop,
        "scene.toml",
        "camera.position = [0, 0, 5]\nrender.view = 'unlit'\nmaterials.a.texture = 'paint.png'
        objects = [{ mesh = 'shape.obj', material = 'a' }]",
    );
    desktop.lab.succeed("shaders shaders");
    let shader = fs::read_to_string(desktop.lab.path("shaders/inspect/views.glsl")).unwrap();
    desktop.open("scene.toml --size 400x300 --shaders shaders");
    let see =
        |desktop: &mut Desktop, what, color| desktop.wait_for(what, |desktop| desktop.window()[(280, 200)].0 == color);

    see(&mut desktop, "the first texture", [255, 0, 0]);
    save(&desktop, "paint.png", png([0, 255, 0]));
    see(&mut desktop, "the second texture", [0, 255, 0]);
    save(&desktop, "shaders/inspect/views.glsl", shader.replace("return surface.color;", "return surface.colour;"));
    desktop.hear("views.glsl:");
    assert_near(desktop.screenshot()[(120, 200)].0, [0, 255, 0], 0);
    save(&desktop, "shaders/inspect/views.glsl", shader.replace("return surface.color;", "return surface.color.rbg;"));
    see(&mut desktop, "the edited shader", [0, 0, 255]);
    save(&desktop, "shape.obj", "f 1 2 3\n");
    desktop.hear("error: shape.obj:1:");
    save(&desktop, "shape.obj", triangle(100));
    see(&mut desktop, "the moved model", [0; 3]);
    desktop.quit();
}

/// Places in the panel, for a scene with no title and one light.
const INTENSITY: [u32; 2] = [112, 275];
const LIGHTS_HEADING: [u32; 2] = [40, 155];
const SAVE_HEADING: [u32; 2] = [40, 275];
const Z_UP: [u32; 2] = [74, 177];
const SAVE_BUTTON: [u32; 2] = [100, 319];

#[test]
fn a_light_is_changed_in_the_panel_and_saved_with_its_comments() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe));
    let dimmed = expected(&desktop, &format!("{SCENE}intensity = 0.25"), "500x600");
    desktop.lab.write("scene.toml", SCENE);
    desktop.open("scene.toml --size 800x600 --msaa 4");
    desktop.screenshot();
    desktop.click(INTENSITY);
    desktop.xdotool("key ctrl+a 0 period 2 5 Return");
    desktop.wait_for("the dimmed light", |desktop| desktop.window()[(550, 300)] == dimmed[(250, 300)]);
    assert!(desktop.screenshot() == dimmed);

    [LIGHTS_HEADING, SAVE_HEADING, SAVE_BUTTON].into_iter().for_each(|place| desktop.click(place));
    desktop.hear("saved scene.toml");
    let saved = fs::read_to_string(desktop.lab.path("scene.toml")).unwrap();
    assert!(saved.contains("# My own scene") && saved.contains("# the only one"), "{saved}");
    assert!(desktop.lab.render("scene.toml --size 500x600") == dimmed);
    desktop.quit();
    assert!(!desktop.log().contains("is kept in"));
}

#[test]
fn unsaved_panel_edits_outlive_a_device_that_stays_lost() {
    // Each new device is lost at once, but only after the swapchain is first made again.
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe).with("TEALIGHT_FAULTS", "swapchain:device-lost:2+"));
    desktop.lab.write("scene.toml", SCENE);
    desktop.open("scene.toml --size 800x600 --msaa 1");
    desktop.screenshot();
    desktop.click(INTENSITY);
    desktop.xdotool("key ctrl+a 3 Return");
    desktop.wait_for("the edit", |desktop| desktop.xdotool("getwindowname WINDOW").contains("edited"));
    desktop.xdotool("windowsize WINDOW 500 500");

    assert_eq!(desktop.end().code(), Some(1));
    let recovery = desktop.hear("the scene that you changed is kept in ");
    assert!(desktop.hear("error: ").contains("the device was lost") && !desktop.log().contains("validation"));
    assert_eq!(Scene::load(recovery).unwrap().lights[0].intensity, 3.0);
    assert_eq!(fs::read_to_string(desktop.lab.path("scene.toml")).unwrap(), SCENE);
}

#[test]
fn the_panel_stands_a_model_up_and_the_title_escapes_its_name() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe));
    desktop.lab.write("a\u{1b}b.obj", "v 0 0 0\nv 1 0 0\nv 0 1 3\nf 1 2 3");
    let upright = desktop.lab.render("a\u{1b}b.obj --up z --size 500x600");
    desktop.open("a\u{1b}b.obj --size 800x600");
    assert!(desktop.screenshot() != upright);
    assert_eq!(desktop.xdotool("getwindowname WINDOW").trim(), r"tealight - a\u001bb");
    desktop.click(Z_UP);
    assert!(desktop.screenshot() == upright);
    desktop.quit();
}

#[test]
fn a_click_probes_the_pixel() {
    let (mut desktop, first) = open(Driver::Lavapipe, "");
    desktop.click([160, 60]);
    let is_arrow = |pixel: &image::Rgb<u8>| pixel.0 == [255, 255, 0];
    assert!(!first.pixels().any(is_arrow));
    desktop.wait_for("the arrow to the light", |desktop| desktop.window().pixels().any(is_arrow));
    desktop.quit();
}

#[test]
fn a_high_density_screen_gets_all_its_pixels() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe));
    desktop.lab.write("scene.toml", SCENE);
    desktop.lab.set("WINIT_X11_SCALE_FACTOR", "2");
    desktop.open("scene.toml --size 200x150");
    desktop.xdotool("key Tab");
    desktop.see("twice the pixels", &expected(&desktop, SCENE, "400x300"));
    desktop.quit();
}

#[test]
fn frames_are_presented_under_wayland() {
    let lab = Lab::new(Driver::Lavapipe);
    let arguments = ["--backend=headless-backend.so", "--use-pixman", "--socket=wayland-test", "--idle-time=0"];
    let _weston = Running::start(lab.program("weston").args(arguments).stderr(Stdio::null()));
    poll(|| lab.path("wayland-test").exists().then_some(())).expect("weston did not start");
    let lab = lab.with("WAYLAND_DISPLAY", "wayland-test").with("WAYLAND_DEBUG", "client");
    // A present that fails commits nothing, so the compositor never asks for the next frame.
    for faults in ["", "present:out-of-date:3,present:surface-lost:6"] {
        let mut command = lab.program("timeout");
        command
            .args(["60", env!("CARGO_BIN_EXE_tealight")])
            .args("orbit --size 320x240 --frames 12 --validate".split(' '));
        let output = command.env("TEALIGHT_FAULTS", faults).output().unwrap();
        assert!(output.status.success(), "{faults}: {}", output.status);
        // The protocol's log shows the buffers that were handed to the compositor.
        assert!(stderr(&output).matches(".attach(wl_buffer").count() >= 12);
    }
}
