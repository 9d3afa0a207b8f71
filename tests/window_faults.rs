//! The window under injected failures, and under long use.

use std::process::Stdio;

use crate::{
    common,
    common::{
        DRIVERS, Driver, Lab,
        desktop::{Desktop, Running},
    },
};

const SCENE: &str = "objects = [{ mesh = 'cube' }]\nlights = [{ type = 'directional', direction = [-1, -2, -3] }]";

#[test]
fn the_window_recovers_and_shows_the_same_picture() {
    let faults = [
        "acquire:out-of-date:3",
        "acquire:suboptimal:3",
        "present:out-of-date:3",
        "present:suboptimal:3",
        "acquire:surface-lost:3",
        "present:surface-lost:3",
        "submit:device-lost:5",
        "submit:device-lost:6",
        "submit:out-of-memory:6",
        "acquire:out-of-date:3,swapchain:out-of-memory:2",
    ];
    for driver in DRIVERS {
        let mut desktop = Desktop::new(Lab::new(driver));
        let picture = desktop.lab.render_text(SCENE, "--size 160x120");
        for fault in faults {
            desktop.lab.set("TEALIGHT_FAULTS", fault);
            desktop.open("scene.toml --size 160x120 --continuous");
            fault.split(',').for_each(|_| drop(desktop.hear("injecting")));
            desktop.xdotool("key Tab");
            desktop.see(fault, &picture);
            desktop.quit();
        }
    }
}

#[test]
fn a_swapchain_that_fails_during_a_resize_is_tried_again_but_not_for_ever() {
    let faults = "swapchain:initialization-failed:2,swapchain:initialization-failed:3";
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe).with("TEALIGHT_FAULTS", faults));
    let resized = desktop.lab.render_text(SCENE, "--size 200x150");
    desktop.open("scene.toml --size 160x120");
    desktop.screenshot();
    desktop.xdotool("key Tab windowsize WINDOW 200 150");
    desktop.see("the resized picture", &resized);
    desktop.quit();
    assert!(desktop.log().matches("injecting").count() == 2 && !desktop.log().contains("starting Vulkan again"));

    desktop.lab.set("TEALIGHT_FAULTS", "swapchain:initialization-failed:1+");
    let message = desktop.lab.fail("scene.toml --validate");
    assert!(message.matches("injecting").count() == 10 && message.contains("INITIALIZATION_FAILED"), "{message}");
}

#[test]
fn each_lost_device_lowers_the_work_limit_until_the_frame_is_split() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe).with("TEALIGHT_WORK_LIMIT", "1e6"));
    let picture = desktop.lab.render_text(SCENE, "--size 160x120 --msaa 1");
    desktop.lab.set("TEALIGHT_FAULTS", "submit:device-lost:5,submit:device-lost:10");
    desktop.open("scene.toml --size 160x120 --msaa 1 --continuous");
    // Beside the panel the frame is 96 x 120 pixels under one light, and 12 triangles of ten units each.
    assert_eq!(desktop.hear("with a work limit of "), (1_000_000 / 16).to_string());
    assert_eq!(desktop.hear("with a work limit of "), (1_000_000 / 16 / 16).to_string());
    desktop.xdotool("key Tab");
    desktop.see("the picture in pieces", &picture);
    desktop.quit();
}

#[test]
fn a_refused_frame_is_not_handed_to_another_device() {
    let both = DRIVERS.map(|driver| driver.manifest().display().to_string()).join(":");
    let lab = Lab::new(Driver::Lavapipe).with("VK_ICD_FILENAMES", &both).with("TEALIGHT_WORK_LIMIT", "1e5");
    let message = Desktop::new(lab.with("TEALIGHT_LOG", "debug")).lab.fail("specular --no-lod --validate");
    assert!(message.matches("using ").count() == 1 && message.contains("triangles in one draw"), "{message}");
}

#[test]
fn allocations_that_keep_failing_end_with_a_message() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe));
    desktop.lab.write("scene.toml", SCENE);
    // Before the first frame, in the renderer's frame, and in the presenter's.
    for allocation in [5, 60, 66, 68] {
        desktop.lab.set("TEALIGHT_FAULTS", &format!("allocate:out-of-memory:{allocation}+"));
        let message = desktop.lab.fail("scene.toml --size 160x120 --frames 20 --validate");
        let last = message.lines().last().unwrap();
        assert!(last.starts_with("error: cannot allocate") && last.contains("out of memory"), "{message}");
        assert!(!message.contains("validation") && !message.contains("leak"), "{message}");
    }
}

#[test]
fn a_device_that_cannot_present_after_all_is_passed_over() {
    let both = DRIVERS.map(|driver| driver.manifest().display().to_string()).join(":");
    let mut desktop =
        Desktop::new(Lab::new(Driver::Lavapipe).with("VK_ICD_FILENAMES", &both).with("TEALIGHT_LOG", "debug"));
    let devices = desktop.lab.succeed("devices");
    let second = devices.lines().find(|line| !line.contains("the default")).unwrap().split_whitespace().nth(1).unwrap();
    for fault in ["swapchain:surface-lost:1", "present:surface-lost:1"] {
        desktop.lab.set("TEALIGHT_FAULTS", fault);
        let output = desktop.lab.run("lamp --size 160x120 --frames 3 --validate");
        let message = common::stderr(&output);
        assert!(output.status.success() && message.rsplit_once("using ").unwrap().1.starts_with(second), "{message}");
    }
}

#[test]
fn two_hundred_switches_reloads_and_resizes_leave_allocations_flat() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe).with("TEALIGHT_LOG", "debug"));
    let scene = |round: u32| {
        format!(
            "
        materials.crate = {{ texture = 'builtin:textures/crate.png', shininess = {round} }}
        objects = [{{ mesh = '{}', material = 'crate' }}]
        lights = [{{ type = 'spot', position = [0, 4, 0], shadows = {} }}]",
            ["cube", "sphere"][round as usize % 2],
            round.is_multiple_of(4)
        )
    };
    desktop.lab.write("scene.toml", scene(0));
    desktop.open("scene.toml --size 200x150 --msaa 1 --continuous");
    desktop.xdotool("key Tab");
    let resize = |desktop: &mut Desktop, width: u32| {
        desktop.xdotool(&format!("windowsize WINDOW {width} 150"));
        desktop.wait_for("the new size", |desktop| desktop.window().width() == width);
    };
    let allocations = |desktop: &mut Desktop| {
        // The least of several looks, since what was retired lives on for two frames.
        let look = |_| {
            desktop.xdotool("sleep 0.3 key F2");
            desktop.hear("allocations and their bytes: (").split(',').next().unwrap().parse::<u32>().unwrap()
        };
        (0..4).map(look).min().unwrap()
    };

    // The very first look may come before the panel has its font.
    allocations(&mut desktop);
    let before = allocations(&mut desktop);
    for round in 1..=52 {
        desktop.lab.write("scene.toml", scene(round));
        desktop.hear("reloaded");
        resize(&mut desktop, 200 + 7 * (round % 4));
    }
    assert_eq!(allocations(&mut desktop), before);

    let mut at_first_lesson = Vec::new();
    desktop.xdotool("key n");
    desktop.hear("wireframe: ");
    for round in 0..4 {
        for key in ["n"; 13].into_iter().chain(["p"; 13]) {
            let title = desktop.xdotool("getwindowname WINDOW");
            desktop.xdotool(&format!("key {key}"));
            desktop.wait_for("the next scene", |desktop| desktop.xdotool("getwindowname WINDOW") != title);
            // Some buffers are made when a frame in flight first needs them. So each scene must once be drawn in full,
            // and not be left while its pipelines compile.
            if round == 0 && key == "n" {
                allocations(&mut desktop);
            }
        }
        at_first_lesson.push(allocations(&mut desktop));
    }
    assert_eq!(at_first_lesson, [at_first_lesson[0]; 4]);
    desktop.quit();
}

#[test]
fn a_covered_window_stops_drawing_until_it_is_seen_again() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe).with("TEALIGHT_LOG", "debug"));
    let picture = desktop.lab.render_text(SCENE, "--size 160x120");
    desktop.open("scene.toml --size 160x120");
    desktop.xdotool("key Tab");
    desktop.see("the cube", &picture);
    let cover = Running::start(desktop.lab.program("xev").args(["-geometry", "1000x800+0+0"]).stdout(Stdio::null()));
    desktop.hear("the window is occluded");
    drop(cover);
    desktop.hear("the window is visible");
    desktop.see("the cube again", &picture);
    desktop.xdotool("windowactivate --sync WINDOW");
    desktop.quit();
}

#[test]
fn a_swapchain_of_the_same_size_is_made_only_once_the_old_one_is_gone() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe).with("TEALIGHT_LOG", "debug"));
    desktop.lab.write("scene.toml", SCENE);
    desktop.lab.set("TEALIGHT_FAULTS", "present:suboptimal:3");
    desktop.open("scene.toml --size 160x120 --continuous");
    desktop.hear("injecting");
    assert_eq!(desktop.hear("making a swapchain "), "on its own");
    desktop.xdotool("windowsize WINDOW 200 150");
    assert_eq!(desktop.hear("making a swapchain "), "beside the old one");
    desktop.quit();
}
