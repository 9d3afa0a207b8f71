//! The course, the split view, the file dialog and resting, in a real window.

use std::{fs, os::unix::fs::PermissionsExt};

use crate::common::{DRIVERS, Driver, Lab, desktop::Desktop, share_within};
use image::{RgbImage, imageops::crop_imm};

fn desktop(driver: Driver) -> Desktop {
    Desktop::new(Lab::new(driver).with("TEALIGHT_LOG", "trace"))
}

fn see_title(desktop: &mut Desktop, name: &str) {
    desktop.wait_for(name, |desktop| desktop.xdotool("getwindowname WINDOW").trim() == format!("tealight - {name}"));
}

/// In a window of 800 × 600.
const PREVIOUS: [u32; 2] = [30, 580];
const NEXT: [u32; 2] = [290, 580];
const EXERCISE: [u32; 2] = [150, 550];
const TRY_CARD: [u8; 3] = [44, 40, 32];
const MAIN_BUTTON: [u8; 3] = [255, 200, 110];

/// The first row in which the panel's left edge has this colour.
fn top_of(desktop: &mut Desktop, color: [u8; 3]) -> u32 {
    desktop.wait_until_idle();
    let window = desktop.window();
    (0..window.height()).find(|&y| window[(13, y)].0 == color).expect("the panel shows it")
}

#[test]
fn a_student_begins_the_course_and_goes_on_from_there_the_next_time() {
    let mut desktop = desktop(Driver::Lavapipe);
    for lesson in ["wireframe", "ambient"] {
        desktop.open("--size 800x600 --view unlit --msaa 1");
        let button = top_of(&mut desktop, MAIN_BUTTON);
        desktop.click([100, button + 10]);
        see_title(&mut desktop, lesson);
        desktop.click(NEXT);
        desktop.wait_until_idle();
        desktop.quit();
    }
    let progress = fs::read_to_string(desktop.lab.path("state/tealight/progress.toml")).unwrap();
    assert!(progress.contains("version = 1") && progress.contains("last = \"diffuse\""), "{progress}");
}

#[test]
fn a_teachers_lesson_shows_its_image_does_its_try_leads_to_its_exercise_and_is_reloaded() {
    let scene = "lesson = 'text.md'\ncamera.position = [0, 0, 5]\nobjects = [{ mesh = 'teapot' }]
        lights = [{ type = 'point', position = [2, 2, 2] }]";
    let text = "# Mine\n\n![Flag](flag.svg)\n\nMake it red.\n<!-- try lights.1.color = [1, 0, 0] -->\n
```sh\ntealight exercise diffuse\n```";
    let flag = |color| {
        let square = format!("<rect width='10' height='1' fill='{color}'/>");
        format!("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 10 2'>{square}</svg>")
    };
    let mut desktop = desktop(Driver::Lavapipe);
    desktop.lab.write("course/a.toml", scene);
    desktop.lab.write("course/text.md", text);
    desktop.lab.write("course/flag.svg", flag("#123456"));
    let white = desktop.lab.render("course/a.toml --size 480x600");
    let red = desktop.lab.render_text(&scene.replace("'point'", "'point', color = [1, 0, 0]"), "--size 480x600");

    desktop.open("course --size 800x600");
    // This closes the contents.
    desktop.xdotool("key Escape");
    let card = top_of(&mut desktop, TRY_CARD);
    assert!(top_of(&mut desktop, [0x12, 0x34, 0x56]) + 55 < card);
    for expected in [&red, &white] {
        desktop.click([270, card + 18]);
        assert!(desktop.screenshot() == *expected);
    }
    desktop.lab.write("course/flag.svg", flag("#654321"));
    desktop.wait_for("the saved image", |desktop| desktop.window().pixels().any(|pixel| pixel.0 == [0x65, 0x43, 0x21]));

    let is_solved = |desktop: &Desktop| desktop.window().pixels().any(|pixel| pixel.0 == [120, 220, 130]);
    assert!(!is_solved(&desktop));
    desktop.click(EXERCISE);
    desktop.hear("diffuse.glsl: wrong");
    desktop.lab.write("diffuse.glsl", desktop.lab.succeed("exercise diffuse --solution"));
    desktop.hear("diffuse.glsl: right");
    desktop.xdotool("key Escape");
    see_title(&mut desktop, "a");
    desktop.wait_until_idle();
    desktop.wait_for("the tick", is_solved);
    desktop.quit();
    assert!(!desktop.log().contains("is kept in"));
}

#[test]
fn the_lessons_buttons_step_through_the_scenes_from_a_copy_too() {
    let mut desktop = desktop(Driver::Lavapipe);
    desktop.lab.write("mine.toml", desktop.lab.succeed("scenes diffuse"));
    desktop.open("mine.toml --size 800x600");
    assert_eq!(desktop.screenshot().dimensions(), (480, 360));
    for (button, scene) in [(NEXT, "specular"), (PREVIOUS, "diffuse"), (PREVIOUS, "ambient")] {
        desktop.click(button);
        see_title(&mut desktop, scene);
    }
    desktop.xdotool("key Tab sleep 0.3");
    assert_eq!(desktop.screenshot().dimensions(), (800, 600));
    desktop.quit();
}

#[test]
fn the_split_views_line_is_dragged_and_both_sides_follow_edits() {
    for driver in DRIVERS {
        let mut desktop = desktop(driver);
        let scene = desktop.lab.succeed("scenes gouraud");
        let expected = desktop.lab.render_text(&scene, "--size 400x300 --split gouraud --split-at 0.3");
        desktop.open("scene.toml --size 400x300");
        desktop.xdotool("key Tab i");
        desktop.wait_until_idle();
        desktop.drag([200, 100], [120, 100]);
        assert!(desktop.screenshot() == expected);
        // Clear of the line, its labels and the remarks.
        let agrees = |shown: &RgbImage, expected: &RgbImage| {
            [(0, 110), (130, 270)].into_iter().all(|(x, width)| {
                let [shown, expected] = [shown, expected].map(|it| crop_imm(it, x, 40, width, 210).to_image());
                share_within(&shown, &expected, 1) == 1.0
            })
        };
        desktop.wait_for("both sides", |desktop| agrees(&desktop.window(), &expected));

        let wireframe = desktop.lab.render("scene.toml --size 400x300 --split gouraud --split-at 0.3 --view wireframe");
        desktop.xdotool("key u");
        desktop.wait_for("both sides edited", |desktop| agrees(&desktop.window(), &wireframe));
        desktop.xdotool("key u i");
        assert!(desktop.screenshot() == desktop.lab.render("scene.toml --size 400x300"));
        desktop.quit();
    }
}

#[test]
fn a_still_scene_rests_unless_it_is_asked_to_draw_continuously() {
    let mut desktop = desktop(Driver::Lavapipe);
    let hear_frames = |desktop: &mut Desktop| {
        let before = desktop.log().matches("presenting").count();
        desktop.wait_for("more frames", |desktop| desktop.log().matches("presenting").count() > before + 30);
    };
    desktop.open("diffuse --size 320x240");
    desktop.wait_until_idle();
    desktop.quit();
    desktop.open("lamp --size 320x240");
    hear_frames(&mut desktop);
    desktop.xdotool("key k");
    desktop.wait_until_idle();
    desktop.quit();
    desktop.open("diffuse --size 320x240 --continuous");
    hear_frames(&mut desktop);
    assert!(!desktop.log().contains("idle"));
    desktop.quit();
}

#[test]
fn saving_a_built_in_scene_asks_before_it_replaces_a_file() {
    const REPLACE_IT: [u32; 2] = [95, 184];
    let mut desktop = desktop(Driver::Lavapipe);
    let other = desktop.lab.write("diffuse.toml", "# something else");
    desktop.open("diffuse --size 400x300");
    desktop.xdotool("key Tab ctrl+s");
    desktop.wait_until_idle();
    // This Esc only answers the question.
    desktop.xdotool("key Escape");
    desktop.wait_until_idle();
    assert_eq!(fs::read_to_string(&other).unwrap(), "# something else");
    desktop.xdotool("key ctrl+s");
    desktop.wait_until_idle();
    desktop.click(REPLACE_IT);
    desktop.hear("saved diffuse.toml");
    assert_eq!(
        tealight::Scene::load(other).unwrap(),
        tealight::Scene::load(desktop.lab.write("copy.toml", desktop.lab.succeed("scenes diffuse"))).unwrap()
    );
    desktop.quit();
}

#[test]
fn the_file_dialog_opens_a_model_which_is_then_reloaded() {
    const OPEN: [u32; 2] = [32, 16];
    let stl = |top| {
        format!("solid\nfacet\nouter loop\nvertex 0 0 0\nvertex 2 0 0\nvertex {top} 2 0\nendloop\nendfacet\nendsolid\n")
    };
    let mut desktop = desktop(Driver::Lavapipe);
    let model = desktop.lab.write("part.stl", stl(0));
    // With no portal, the dialog is zenity's. This stands in for it.
    let zenity = desktop.lab.write("bin/zenity", format!("#!/bin/sh\necho '{}'", model.display()));
    fs::set_permissions(&zenity, fs::Permissions::from_mode(0o755)).unwrap();
    desktop.lab.set("PATH", &format!("{}:{}", desktop.lab.path("bin").display(), std::env::var("PATH").unwrap()));
    desktop.lab.write("empty.toml", "");
    desktop.open("empty.toml --size 800x600");
    desktop.wait_until_idle();
    desktop.click(OPEN);
    see_title(&mut desktop, "part");
    assert!(desktop.screenshot() == desktop.lab.render("part.stl --size 500x600"));

    desktop.lab.write("part.stl", stl(2));
    let reloaded = desktop.lab.render("part.stl --size 500x600");
    let shows =
        |shown: RgbImage| [(200, 200), (300, 200)].into_iter().all(|(x, y)| shown[(300 + x, y)] == reloaded[(x, y)]);
    desktop.wait_for("the saved model", |desktop| shows(desktop.window()));
    assert!(desktop.screenshot() == reloaded);
    desktop.quit();
}
