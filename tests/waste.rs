//! Work and memory that a GPU must be spared: needless calls, staging buffers, and textures that do not fit.

use image::{Rgb, RgbImage};
use tealight::{Shot, glam::vec3};

use crate::common::{
    Driver, Lab, assert_near,
    in_process::{on_each_driver, scene},
    stderr,
};

/// How often a frame of cubes, each in a material of its own, calls the function that `site` names.
fn calls(site: &str, cubes: usize, options: &str) -> usize {
    let mut scene = String::from("lights = [{ type = 'spot', position = [0, 90, 0], shadows = true }]\n");
    for index in 0..cubes {
        scene += &format!("[materials.m{index}]\nshininess = {}\n", index + 1);
        scene += &format!("[[objects]]\nmesh = 'cube'\nmaterial = 'm{index}'\nposition = [{index}, 0, 0]\n");
    }
    let lab = Lab::new(Driver::Lavapipe).with("TEALIGHT_FAULTS", &format!("{site}:none:1+"));
    lab.write("scene.toml", scene);
    let output = lab.run(&format!("render scene.toml -o out.png --size 32x32 {options}"));
    assert!(output.status.success(), "{}", stderr(&output));
    stderr(&output).matches("injecting").count()
}

#[test]
fn batches_that_share_a_pipeline_bind_it_once() {
    // Three shaders cull, one pipeline draws the shadow map, and one draws the picture.
    assert_eq!(calls("bind", 12, "--validate"), 5);
}

#[test]
fn draws_are_labelled_only_for_a_tool() {
    // The passes are upload, cull, shadows, lit and read picture.
    assert_eq!(calls("label", 12, ""), 5);
    // Each cube is drawn for the light and for the camera.
    assert_eq!(calls("label", 12, "--validate") - calls("label", 2, "--validate"), 2 * 10);
}

#[test]
fn a_moved_object_is_drawn_as_a_newly_loaded_one_is() {
    let text = "camera.position = [0, 3, 9]
        objects = [{ mesh = 'cube', grid = { count = [5, 1, 5], step = [0, 0, -3] } }, { mesh = 'sphere', spin.speed = 9 }]
        lights = [{ type = 'spot', position = [0, 9, 0], shadows = true }]";
    on_each_driver(|renderer| {
        let shot = Shot::new(64, 48);
        let mut moved = scene(text);
        for scale in [vec3(1.0, 1.0, 1.0), vec3(0.9, 1.1, 0.9), vec3(0.1, 0.1, 0.1), vec3(-1.0, 1.0, 1.0)] {
            moved.objects[0].position.x += 1.0;
            moved.objects[0].scale = scale;
            renderer.set_scene(moved.clone()).unwrap();
            // Each of the two frames in flight has its own copy of the objects.
            let kept = [renderer.render(&shot).unwrap(), renderer.render(&shot).unwrap()];
            renderer.set_scene(scene("")).unwrap();
            renderer.set_scene(moved.clone()).unwrap();
            let fresh = renderer.render(&shot).unwrap();
            assert!(kept[0] == fresh && kept[1] == fresh, "at scale {scale}");
            renderer.render(&shot).unwrap();
        }
    });
}

/// A row of squares, each with a texture of 16 MiB. Its texels are black and white in turn, so it looks grey.
fn with_large_textures(count: usize) -> Lab {
    let lab = Lab::new(Driver::Lavapipe).with("TEALIGHT_LOG", "debug");
    let stripes = RgbImage::from_fn(2048, 2048, |x, _| Rgb([if x % 2 == 0 { 0 } else { 255 }; 3]));
    stripes.save(lab.path("0.bmp")).unwrap();
    let mut scene = String::from("camera = { position = [0, 2, 0], target = [0, 0, 0] }\nrender.view = 'unlit'\n");
    for index in 0..count {
        if index > 0 {
            std::fs::hard_link(lab.path("0.bmp"), lab.path(&format!("{index}.bmp"))).unwrap();
        }
        scene += &format!("[materials.m{index}]\ntexture = '{index}.bmp'\n");
        scene += &format!("[[objects]]\nmesh = 'plane'\nmaterial = 'm{index}'\nposition = [{}, 0, 0]\n", 2 * index);
    }
    lab.write("scene.toml", scene);
    lab
}

/// The log of a run whose picture must be the grey of half the light.
fn render_grey(lab: &Lab) -> String {
    let output = lab.run("render scene.toml -o out.png --size 16x16 --msaa 1 --validate");
    assert!(output.status.success(), "{}", stderr(&output));
    assert_near(lab.picture("out.png")[(8, 8)].0, [188; 3], 1);
    stderr(&output)
}

#[test]
fn a_large_load_is_uploaded_in_steps() {
    let log = render_grey(&with_large_textures(9));
    assert!(log.matches("uploading a step of 64 MiB").count() == 2 && !log.contains("warning"), "{log}");
}

#[test]
fn textures_lose_their_top_mip_levels_when_memory_runs_out() {
    let lab = with_large_textures(3).with("TEALIGHT_FAULTS", "large-texture:out-of-memory:3");
    let log = render_grey(&lab);
    assert_eq!(log.matches("dropping their mip levels above 1024 texels a side").count(), 1, "{log}");
    let log = render_grey(&lab.with("TEALIGHT_FAULTS", "large-texture:out-of-memory:2+"));
    assert_eq!(log.matches("dropping their mip levels above 512 texels a side").count(), 1, "{log}");
}
