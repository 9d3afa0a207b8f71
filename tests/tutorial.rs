//! The tutorial, as `tealight new` writes it and plain cargo builds it, in a real window.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    sync::{LazyLock, Mutex},
};

use crate::common::{DRIVERS, Driver, Lab, desktop::Desktop, psnr, stderr};
use image::RgbImage;
use tealight::{Scene, glam::vec3};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

static PROGRAM: LazyLock<PathBuf> = LazyLock::new(|| build("teapots", |_| {}));

/// Builds the crate, after `edit` has had its folder.
fn build(name: &str, edit: impl FnOnce(&Path)) -> PathBuf {
    // All builds share one target folder, and write the same program there.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _guard = ONE_AT_A_TIME.lock();
    let lab = Lab::new(Driver::Lavapipe);
    lab.succeed("new my/teapots");
    // Our own versions of the crates, which are at hand without a network.
    fs::copy(Path::new(ROOT).join("Cargo.lock"), lab.path("my/teapots/Cargo.lock")).unwrap();
    edit(&lab.path("my/teapots"));
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tutorial");
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--offline"]).current_dir(lab.path("my/teapots")).env("CARGO_TARGET_DIR", &target);
    // Debug information would be a third of the build.
    let output = cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").output().unwrap();
    assert!(output.status.success() && !stderr(&output).contains("generated"), "{}", stderr(&output));
    fs::rename(target.join("debug/teapots"), target.join(name)).unwrap();
    target.join(name)
}

/// Left to itself, the layer prints only errors.
fn lab(driver: Driver) -> Lab {
    Lab::new(driver).with("VK_KHRONOS_VALIDATION_REPORT_FLAGS", "error,warn,perf")
}

/// Waits until the window is within 32 dB of what the engine makes of `scene`, and was not so before.
#[track_caller]
fn see(desktop: &mut Desktop, what: &str, scene: &Scene, size: &str, last: &mut RgbImage) {
    scene.save(desktop.lab.path("lesson.toml")).unwrap();
    let expected = desktop.lab.render(&format!("lesson.toml --no-lod --msaa 1 --size {size}"));
    let is_like = |shown: &RgbImage| shown.dimensions() == expected.dimensions() && psnr(shown, &expected) >= 32.0;
    assert!(!is_like(last), "{what} changes too little to be seen");
    desktop.wait_for(what, |desktop| is_like(&desktop.window()));
    *last = desktop.window();
}

#[test]
fn its_window_shows_the_lesson_and_is_clean_through_keys_resizing_minimising_and_quitting() {
    for driver in DRIVERS {
        let mut desktop = Desktop::with_screen(lab(driver), "1400x800");
        desktop.start(desktop.lab.program(&*PROGRAM));
        let (mut scene, mut last) = (Scene::builtin("directional").unwrap(), RgbImage::new(0, 0));
        see(&mut desktop, "the lesson", &scene, "1280x720", &mut last);

        desktop.xdotool("windowsize WINDOW 701 503");
        see(&mut desktop, "the resized lesson", &scene, "701x503", &mut last);
        desktop.xdotool("windowminimize --sync WINDOW sleep 0.3 windowactivate --sync WINDOW sleep 0.3 key 1 4");
        // The tutorial has no markers, and keeps highlights off the unlit side.
        scene.lights.iter_mut().for_each(|light| light.marker = false);
        scene.render.backlit_specular = false;
        (scene.lights[0].enabled, scene.lights[3].enabled) = (false, false);
        see(&mut desktop, "two lights", &scene, "701x503", &mut last);
        desktop.xdotool("key s Right Right Right q");
        scene.camera.position = Some(vec3(0.3_f32.sin(), 0.0, 0.3_f32.cos()) * 5.5);
        scene.objects.iter_mut().for_each(|object| object.scale = vec3(1.0, 0.3, 1.0));
        see(&mut desktop, "squashed teapots from the side", &scene, "701x503", &mut last);

        // The tiles have red, which the teapots' own colour lacks.
        desktop.xdotool("key 1 t");
        desktop.wait_for("the texture", |desktop| {
            desktop.window().pixels().any(|pixel| pixel[0] / 2 > pixel[2] && pixel[0] > 100)
        });
        desktop.quit();
        // Validation's messages, or the note that the layer is missing, would follow the line of keys.
        assert_eq!(desktop.log().lines().count(), 1, "{}", desktop.log());
    }
}

#[test]
fn it_turns_on_synchronisation_validation_by_itself() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe).with("VK_KHRONOS_VALIDATION_REPORT_FLAGS", "info"));
    desktop.start(desktop.lab.program(&*PROGRAM));
    desktop.quit();
    assert!(desktop.log().contains("- Synchronization"), "{}", desktop.log());
}

#[test]
fn it_outlives_a_swapchain_that_fails_during_a_resize() {
    // Two calls of every three fail, as they do on a driver that finds the window's size changed.
    let program = build("unlucky", |folder| {
        let path = folder.join("src/swapchain.rs");
        let call = "let handle = unsafe { gpu.swapchain_fns.create_swapchain(";
        let fault = "static CALLS: std::sync::atomic::AtomicU32 = std::sync::atomic::AtomicU32::new(0);
            if CALLS.fetch_add(1, std::sync::atomic::Ordering::Relaxed) % 3 < 2 {
                return Err(vk::Result::ERROR_INITIALIZATION_FAILED.into());
            }";
        let source = fs::read_to_string(&path).unwrap();
        assert!(source.contains(call));
        fs::write(path, source.replace(call, &format!("{fault}\n{call}"))).unwrap();
    });
    let mut desktop = Desktop::new(lab(Driver::Lavapipe));
    desktop.start(desktop.lab.program(program));
    desktop.xdotool("windowsize WINDOW 400 300");
    see(&mut desktop, "the lesson", &Scene::builtin("directional").unwrap(), "400x300", &mut RgbImage::new(0, 0));
    desktop.quit();
}

#[test]
fn it_is_at_most_a_thousand_lines_and_uses_only_the_briefs_crates() {
    let folder = Path::new(ROOT).join("examples/tutorial");
    let sources = fs::read_dir(folder.join("src")).unwrap().map(|entry| entry.unwrap().path());
    let text =
        String::from_iter(sources.chain([folder.join("build.rs")]).map(|path| fs::read_to_string(path).unwrap()));
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("//")).count();
    assert!(lines <= 1000, "{lines} lines");

    let [own, engine] = [folder.join("Cargo.toml.in"), Path::new(ROOT).join("Cargo.toml")]
        .map(|path| fs::read_to_string(path).unwrap().parse::<toml_edit::DocumentMut>().unwrap());
    let version = |item: &toml_edit::Item| item.get("version").unwrap_or(item).as_str().unwrap().to_owned();
    let crates = own["dependencies"].as_table().unwrap();
    let names = Vec::from_iter(crates.iter().map(|(name, _)| name));
    assert_eq!(names, ["ash", "ash-window", "glam", "gpu-allocator", "image", "tobj", "winit"]);
    crates.iter().for_each(|(name, item)| assert_eq!(version(item), version(&engine["dependencies"][name]), "{name}"));
}

#[test]
fn new_takes_only_an_empty_folder_and_says_how_long_the_build_is() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("full/.hidden", "precious");
    assert!(lab.fail("new full").contains("full: it is not empty"));
    assert!(lab.fail("new full/.hidden").contains("cannot write it"));
    assert_eq!(fs::read_dir(lab.path("full")).unwrap().count(), 1);

    lab.write("sdk/lib/libshaderc_combined.a", "");
    for (sdk, feature, advice) in [("sdk", "sdk-shaderc", "short"), ("nowhere", "bundled-shaderc", "will be long")] {
        fs::create_dir(lab.path(feature)).unwrap();
        let output = lab.command(&format!("new {feature}")).env("VULKAN_SDK", sdk).output().unwrap();
        assert!(output.status.success() && stderr(&output).contains(advice), "{}", stderr(&output));
        let manifest = fs::read_to_string(lab.path(feature).join("Cargo.toml")).unwrap();
        assert!(manifest.contains(&format!("default = [\"{feature}\"]")), "{manifest}");
    }
}
