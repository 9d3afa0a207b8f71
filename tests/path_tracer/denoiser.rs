//! The denoiser, and path tracing from the library.

use std::ops::ControlFlow;

use exr::prelude::read_first_flat_layer_from_file;
use tealight::{Shot, TraceSettings, glam::DVec3};

use super::Way;
use crate::common::{
    in_process::{on_each_driver, scene},
    light::{LightPicture, assert_within},
};

/// Each bounce adds the glow again, so the light is glow / (1 - colour) everywhere: 1 on these walls. The paths that find
/// it differ in length, which makes noise.
const GLOWING_ROOM: &str = "
    camera = { position = [0, 0, 0.9], target = [0, 0, 0], fov = 60 }
    materials.wall = { color = 0.8, diffuse = 1, specular = 0, emissive = 0.2, double_sided = true }
    objects = [{ mesh = 'cube', material = 'wall' }]
";

fn error(picture: &LightPicture, expected: impl Fn(usize) -> DVec3) -> f64 {
    let squares = picture.pixels.iter().enumerate().map(|(place, &light)| light.distance_squared(expected(place)));
    (squares.sum::<f64>() / picture.pixels.len() as f64).sqrt()
}

#[test]
fn it_removes_most_of_the_noise_and_keeps_the_light() {
    for way in [Way::Lavapipe, Way::SwiftShader, Way::RayQuery] {
        let lab = way.lab();
        let [noisy, denoised] = ["", "--denoise"]
            .map(|option| lab.render_light(GLOWING_ROOM, &way.options(&format!("--size 40x40 --samples 8 {option}"))));
        let [before, after] = [&noisy, &denoised].map(|picture| error(picture, |_| DVec3::ONE));
        assert!(after < before / 3.0, "{after} after, and {before} before");
        assert_within(denoised.mean(), DVec3::ONE, 0.03);
    }
}

/// The stripes are a few pixels wide. The camera sees them directly, and in the mirror behind them.
#[test]
fn textures_and_mirror_images_stay_sharp_and_it_fades_as_samples_are_added() {
    let lab = Way::Lavapipe.lab();
    let stripes = image::RgbImage::from_fn(64, 1, |x, _| image::Rgb([if x % 8 < 4 { 250 } else { 120 }; 3]));
    stripes.save(lab.path("stripes.png")).unwrap();
    let scene = "
        camera = { position = [0, 1.5, 3], target = [0, 0, -1], fov = 30 }
        render.environment = 'studio'
        materials = { striped = { texture = 'stripes.png', diffuse = 1, specular = 0 }, mirror = { metallic = 1, roughness = 0 } }
        objects = [
            { mesh = 'plane', material = 'striped', scale = [2, 1, 4] },
            { mesh = 'cube', material = 'mirror', position = [0, 1, -1.1], scale = [2, 1, 0.1] },
        ]";
    let render = |options: &str| lab.render_light(scene, &format!("--size 48x48 --path-trace {options}"));
    let converged = render("--samples 512 --first-sample 1000");
    let [noisy, denoised] = ["--samples 8", "--samples 8 --denoise"].map(render);
    let [before, after] = [&noisy, &denoised].map(|picture| error(picture, |place| converged.pixels[place]));
    // Blurring the stripes would add far more error than the noise had.
    assert!(after < 0.6 * before, "{after} after, and {before} before");

    let change_at_8 = error(&denoised, |place| noisy.pixels[place]);
    let change_at_512 = error(&render("--samples 512 --first-sample 1000 --denoise"), |place| converged.pixels[place]);
    assert!(change_at_512 < change_at_8 / 4.0, "{change_at_512} and {change_at_8}");
}

#[test]
fn merge_denoises_the_joined_samples_and_a_denoised_file_keeps_its_own() {
    let lab = Way::Lavapipe.lab();
    let whole = lab.render_light(GLOWING_ROOM, "--size 24x24 --path-trace --samples 8 --denoise");
    lab.succeed("render scene.toml --size 24x24 --path-trace --samples 3 --denoise -o a.exr");
    lab.succeed("render scene.toml --size 24x24 --path-trace --samples 5 --first-sample 3 -o b.exr");
    lab.succeed("merge a.exr b.exr --denoise --validate -o joined.exr");
    for (&joined, &expected) in LightPicture::open(&lab.path("joined.exr")).pixels.iter().zip(&whole.pixels) {
        assert_within(joined, expected, 0.003);
    }

    // The far wall faces the camera, and its albedo is its colour and its glow.
    let channels = read_first_flat_layer_from_file(lab.path("b.exr")).unwrap().layer_data.channel_data.list;
    for (name, expected) in [("albedo.G", 1.0), ("normal.X", 0.0), ("normal.Z", 1.0)] {
        let channel = channels.iter().find(|channel| channel.name == *name).unwrap();
        let in_the_middle = channel.sample_data.value_by_flat_index(12 * 24 + 12).to_f32();
        assert!((in_the_middle - expected).abs() < 1e-3, "{name} is {in_the_middle}");
    }
    assert!(lab.fail("render scene.toml --denoise -o a.png").contains("needs --path-trace"));
}

#[test]
fn a_program_can_trace_watch_stop_and_read_linear_light() {
    on_each_driver(|renderer| {
        renderer.set_scene(scene(GLOWING_ROOM)).unwrap();
        let (shot, mut settings) = (Shot::new(16, 8), TraceSettings::default());
        settings.samples = 1_000_000;
        let mut last_seen = 0;
        let traced = renderer.path_trace(&shot, &settings, |samples| {
            assert!(samples >= last_seen);
            last_seen = samples;
            if samples >= 32 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let traced = traced.unwrap();
        assert!(traced.sample_count() == last_seen && last_seen < settings.samples);
        let light = traced.linear();
        assert_eq!((light.width(), light.height()), (16, 8));
        let mean = light.pixels().iter().map(|pixel| pixel[0]).sum::<f32>() / 128.0;
        assert!((mean - 1.0).abs() < 0.03, "{mean}");

        // The rasteriser has only the glow.
        assert!(renderer.render_linear(&shot).unwrap().pixels().iter().all(|pixel| (pixel[0] - 0.2).abs() < 1e-3));
        settings.samples = 0;
        assert!(renderer.path_trace(&shot, &settings, |_| ControlFlow::Continue(())).is_err());
    });
}
