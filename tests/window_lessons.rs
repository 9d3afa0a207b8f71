//! The lesson, the split view, the file dialog and resting, in a real window.

use std::{fs, os::unix::fs::PermissionsExt};

use crate::common::{DRIVERS, Driver, Lab, desktop::Desktop, share_within};
use image::{RgbImage, imageops::crop_imm};

fn desktop(driver: Driver) -> Desktop {
    Desktop::new(Lab::new(driver).with("TEALIGHT_LOG", "trace"))
}

fn see_title(desktop: &mut Desktop, name: &str) {
    desktop.wait_for(name, |desktop| desktop.xdotool("getwindowname WINDOW").trim() == format!("tealight - {name}"));
}

#[test]
fn the_lessons_buttons_step_through_the_scenes_from_a_copy_too() {
    const PREVIOUS: [u32; 2] = [345, 376];
    const NEXT: [u32; 2] = [420, 376];
    let mut desktop = desktop(Driver::Lavapipe);
    desktop.lab.write("mine.toml", desktop.lab.succeed("scenes diffuse"));
    desktop.open("mine.toml --size 800x600");
    assert_eq!(desktop.screenshot().dimensions(), (500, 360));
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
    desktop.open("diffuse --size 800x600");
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
