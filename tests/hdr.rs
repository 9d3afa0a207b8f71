//! The floating-point target, bloom and EXR files.

use tealight::glam::{DVec3, dvec3};

use crate::common::{
    DRIVERS, Driver, Lab,
    light::{LightPicture, assert_within},
    oracle::srgb,
    share_within,
};

/// One of each kind of thing that is or is not tone-mapped.
const MIXED: &str = "camera.position = [0, 2, 6]
    render.background = [0.1, 0.3, 0.6]
    render.tone_map = 'aces'
    render.exposure = 2
    materials = { sign = { color = [1, 0.6, 0], unlit = true }, glow = { emissive = [0, 3, 9] } }
    objects = [
        { mesh = 'teapot' },
        { mesh = 'cube', material = 'sign', position = [-2.5, 0, 0], scale = 0.5 },
        { mesh = 'sphere', material = 'glow', position = [2.5, 0, 0], scale = 0.5 },
    ]
    lights = [
        { type = 'point', position = [1, 2, 1], marker = true, marker_size = 0.2, color = [1, 0.5, 0.5] },
        { type = 'rect', position = [-1, 2, -2], direction = [0, 0, 1], intensity = 4 },
    ]\n";

/// Bright balls in the dark. One is cut by the picture's corner.
fn sparks(bloom: f64) -> String {
    format!(
        "camera.position = [0, 0, 10]\nrender.bloom = {bloom}\nmaterials.a = {{ color = 0, emissive = [200, 50, 10] }}
        objects = [
            {{ mesh = 'sphere', material = 'a', position = [-1, 1, 0], scale = 0.4 }},
            {{ mesh = 'sphere', material = 'a', position = [7.3, -4.1, 0], scale = 0.5 }},
        ]"
    )
}

fn passes(lab: &Lab, scene: &str) -> Vec<String> {
    lab.write("scene.toml", scene);
    let results = lab.json("bench scene.toml --frames 2 --size 32x18");
    results["passes_ms"].as_object().unwrap().keys().cloned().collect()
}

#[test]
fn only_a_scene_that_needs_them_has_the_new_passes() {
    let lab = Lab::new(Driver::Lavapipe);
    assert_eq!(passes(&lab, MIXED), ["cull", "lit"]);
    assert_eq!(passes(&lab, &sparks(0.1)), ["cull", "lit", "bloom", "tone map"]);
    let glass = "materials.a.transmission = 1\nobjects = [{ mesh = 'cube', material = 'a' }]";
    assert_eq!(passes(&lab, glass), ["cull", "lit", "backdrop", "glass", "tone map"]);
}

#[test]
fn tone_mapping_in_a_pass_gives_the_same_picture() {
    let options = "--size 160x90 --msaa 1";
    for lab in DRIVERS.map(Lab::new) {
        let as_drawn = lab.render_text(MIXED, options);
        let in_a_pass = lab.render_text(&format!("{MIXED}render.bloom = 1e-9"), options);
        assert_eq!(share_within(&as_drawn, &in_a_pass, 1), 1.0);
    }
}

#[test]
fn the_edge_of_a_very_bright_thing_has_a_step_for_each_sample() {
    let scene = sparks(1e-9).replace("[200, 50, 10]", "1000");
    for lab in DRIVERS.map(Lab::new) {
        let picture = lab.render_text(&scene, "--size 160x90");
        for covered in [0.25, 0.5, 0.75] {
            assert!(picture.pixels().any(|pixel| pixel[0].abs_diff(srgb(covered)) <= 1), "{covered}");
        }
    }
}

#[test]
fn an_exr_file_holds_the_light_after_exposure_and_before_tone_mapping() {
    let lab = Lab::new(Driver::Lavapipe);
    let scene = "camera.position = [0, 0, 3]\nrender = { exposure = 3, tone_map = 'reinhard' }
        materials.a = { color = 0, emissive = [100, 0.5, 0.001] }\nobjects = [{ mesh = 'cube', material = 'a' }]";
    let light = lab.render_light(scene, "--size 9x7").at(4, 3);
    assert!((light / dvec3(300.0, 1.5, 0.003)).abs_diff_eq(DVec3::ONE, 1e-3), "{light}");

    lab.succeed("render scene.toml -o frame.exr --frames 2 --size 9x7");
    assert_eq!(LightPicture::open(&lab.path("frame-0001.exr")).at(4, 3), light);
    assert!(lab.fail("render scene.toml -o split.exr --split ggx").contains("split.exr: a split view"));
}

#[test]
fn bloom_keeps_the_total_and_moves_its_share() {
    for (lab, size) in DRIVERS.map(Lab::new).iter().zip(["--size 641x359", "--size 96x54"]) {
        let sharp = lab.render_light(&sparks(0.0), size);
        let [some, all] = [0.3, 1.0].map(|bloom| lab.render_light(&sparks(bloom), size));
        assert_within(all.mean(), sharp.mean(), 0.02);
        assert!(all.at(sharp.width / 2, sharp.height / 2).x > 0.01);
        for ((&sharp, &some), &all) in sharp.pixels.iter().zip(&some.pixels).zip(&all.pixels) {
            assert_within(some, sharp.lerp(all, 0.3), 0.005);
        }
    }
}

/// The sum of the differences, over the sum of the light.
fn relative_difference(a: &LightPicture, b: &LightPicture) -> f64 {
    let differences: f64 = a.pixels.iter().zip(&b.pixels).map(|(a, b)| (a.x - b.x).abs()).sum();
    differences / a.pixels.iter().map(|pixel| pixel.x).sum::<f64>()
}

#[test]
fn bloom_looks_the_same_at_any_size() {
    let lab = Lab::new(Driver::Lavapipe);
    let small = lab.render_light(&sparks(1.0), "--size 240x135");
    let large = lab.render_light(&sparks(1.0), "--size 1200x675").shrunk(5);
    assert!(relative_difference(&large, &small) < 0.03, "{}", relative_difference(&large, &small));
}

#[test]
fn bloom_crosses_from_one_tile_to_the_next() {
    // This is past SwiftShader's widest image, and not lavapipe's. The bar ends just short of the middle.
    let scene = "camera = { position = [0, 0, 100], fov = 0.001 }\nrender.bloom = 0.5\nmaterials.a = { color = 0, emissive = 10 }
        objects = [{ mesh = 'cube', material = 'a', position = [-0.06, 0, 0], scale = 0.05 }]";
    let [whole, tiled] = DRIVERS.map(|driver| Lab::new(driver).render_light(scene, "--size 16000x8 --msaa 1"));
    assert!(tiled.at(8200, 4).x > 0.1);
    assert!(relative_difference(&whole, &tiled) < 0.005, "{}", relative_difference(&whole, &tiled));
}

#[test]
fn the_glow_of_a_tiny_highlight_holds_still_as_the_highlight_moves() {
    // The highlight would be a tenth of a pixel wide. It moves by about a fifth of a pixel in each frame.
    let scene = "camera.position = [0, 0, 8]\nrender.bloom = 0.2\nmaterials.a = { metallic = 1, roughness = 0.05 }
        objects = [{ mesh = 'sphere', material = 'a' }]
        lights = [{ type = 'directional', direction = [0, 0, -1], orbit = { axis = [1, 2, 0], speed = 30 } }]";
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("scene.toml", scene);
    lab.succeed("render scene.toml -o frame.exr --frames 8 --size 128x128 --validate");
    let glow = |frame: u32| LightPicture::open(&lab.path(&format!("frame-000{frame}.exr"))).at(64, 40);
    for frame in 1..8 {
        assert!(glow(frame).x > 1e-4);
        assert!((glow(frame).x / glow(frame - 1).x - 1.0).abs() < 0.1, "{} after {}", glow(frame), glow(frame - 1));
    }
}
