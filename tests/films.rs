//! Films through ffmpeg, and dithered GIFs.

use std::{
    fs,
    os::unix::{
        fs::PermissionsExt,
        process::{CommandExt, ExitStatusExt},
    },
    process::Stdio,
};

use image::RgbImage;

use crate::common::{
    Driver, Lab, assert_near,
    desktop::{Running, poll},
    filtered_psnr,
};

/// The frames, decoded as the film's own tags say.
fn frames(lab: &Lab, name: &str, [width, height]: [u32; 2]) -> Vec<RgbImage> {
    let options = ["-sws_flags", "accurate_rnd+full_chroma_int", "-f", "rawvideo", "-pix_fmt", "rgb24", "-"];
    let output = lab.program("ffmpeg").args(["-v", "error", "-i", &format!("file:{name}")]).args(options).output();
    let output = output.expect("ffmpeg is missing; run scripts/test");
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    let frames = output.stdout.chunks((3 * width * height) as usize);
    frames.map(|bytes| RgbImage::from_raw(width, height, bytes.to_vec()).unwrap()).collect()
}

#[test]
fn a_film_has_one_loop_of_the_scene_in_its_own_colours_whatever_its_name() {
    let lab = Lab::new(Driver::Lavapipe);
    let camera = "camera.keyframes = [{ time = 0.4, fov = 30 }]";
    lab.write("scene.toml", format!("{camera}\nrender = {{ color_space = 'display', background = [0.2, 0.8, 0.4] }}"));
    for name in ["-y.mp4", "pipe:1%d.webm"] {
        lab.succeed(&format!("render scene.toml --output={name} --size 64x48"));
        let frames = frames(&lab, name, [64, 48]);
        assert_eq!(frames.len(), 10);
        assert_near(frames[9][(30, 20)].0, [51, 204, 102], 2);
    }
    lab.succeed("render scene.toml -o odd.mp4 --size 33x17 --frames 2 --path-trace --samples 1");
    assert_near(frames(&lab, "odd.mp4", [34, 18])[1][(8, 8)].0, [51, 204, 102], 3);
}

#[test]
fn a_missing_or_failing_ffmpeg_is_named_and_the_old_film_is_kept() {
    let lab = Lab::new(Driver::Lavapipe).with("PATH", ".");
    lab.write("film.mp4", "precious");
    assert!(lab.fail("render not-even-a-scene -o film.mp4").contains("needs the program `ffmpeg`"));

    let program = lab.write("ffmpeg", "#!/bin/sh\necho no such encoder >&2\nexit 3");
    fs::set_permissions(program, fs::Permissions::from_mode(0o755)).unwrap();
    let message = lab.fail("render lamp -o film.mp4 --size 64x48");
    assert!(
        message.contains("film.mp4: cannot write it: ffmpeg failed") && message.contains("no such encoder"),
        "{message}"
    );
    assert_eq!(fs::read(lab.path("film.mp4")).unwrap(), b"precious");
}

#[test]
fn ctrl_c_leaves_a_film_that_plays() {
    let lab = Lab::new(Driver::Lavapipe);
    let mut command = lab.command("render lamp -o films/film.mp4 --size 64x48 --frames 1000000");
    fs::create_dir(lab.path("films")).unwrap();
    let mut running = Running::start(command.process_group(0).stderr(Stdio::null()));
    let is_begun = |entry: fs::DirEntry| entry.metadata().is_ok_and(|metadata| metadata.len() > 1);
    poll(|| fs::read_dir(lab.path("films")).unwrap().flatten().any(is_begun).then_some(())).expect("no film was begun");
    // A terminal sends the signal to the whole process group.
    assert!(lab.program("sh").args(["-c", &format!("kill -INT -{}", running.0.id())]).status().unwrap().success());
    assert_eq!(running.0.wait().unwrap().signal(), Some(2));
    assert!(!frames(&lab, "films/film.mp4", [64, 48]).is_empty());
    assert_eq!(fs::read_dir(lab.path("films")).unwrap().count(), 1);
}

#[test]
fn a_gifs_colours_are_right_on_average() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("scene.toml", "render.view = 'normals'\ncamera.position = [0, 0, 1.7]\nobjects = [{ mesh = 'sphere' }]");
    lab.succeed("render scene.toml -o out.gif --size 256x256");
    // These 256 colours lie about 10 levels apart. Without dithering, that gives bands and about 41 dB.
    let quality = filtered_psnr(&lab.picture("out.gif"), &lab.render("scene.toml --size 256x256"));
    assert!(quality > 45.0, "{quality}");
}
