//! Culling and clusters never change the picture, levels of detail barely do, and all three save work.

use crate::{
    common,
    common::{
        DRIVERS, Driver, Lab, assert_near, filtered_psnr,
        in_process::{on_each_driver, scene},
        random,
    },
};
use proptest::prelude::*;
use rayon::prelude::*;
use tealight::{Shot, glam::vec3, scene::Camera};

proptest! {
    #![proptest_config(common::seeded::seeded(10))]

    #[test]
    fn culling_and_clusters_never_change_the_picture(
        scene in random::scene(&["cube", "cylinder", "teapot", "sphere"], 4, 7), time in 0.0..20.0,
        width in 60..200_u32, height in 60..200_u32, is_per_vertex in prop::bool::weighted(0.2),
    ) {
        // Per-vertex light keeps every triangle, so it gets plainer meshes.
        let per_vertex = || scene.replace("[render]", "[render]\nshading = 'vertex'").replace("teapot", "cube").replace("sphere", "cube");
        let scene = if is_per_vertex { per_vertex() } else { scene.clone() };
        let msaa = if width % 2 == 0 { 4 } else { 1 };
        // On every core, since SwiftShader takes seconds to compile each.
        let render = |driver, switch| {
            Lab::new(driver).render_text(&scene, &format!("--size {width}x{height} --time {time} --msaa {msaa} {switch}"))
        };
        let all_three = |driver| Vec::from_par_iter(["", "--no-cull", "--no-clusters"].par_iter().map(|it| render(driver, it)));
        for pictures in Vec::from_par_iter(DRIVERS.into_par_iter().map(all_three)) {
            prop_assert!(pictures[0] == pictures[1], "culling changed the picture");
            prop_assert!(pictures[0] == pictures[2], "clusters changed the picture");
        }
    }
}

/// More global lights than are unrolled, a grid of lights with a range, and a shadow.
const EVERY_KIND_OF_LIGHT: &str = "
    camera = { position = [0, 6, 9], target = [0, 0, 0] }
    objects = [{ mesh = 'sphere', position = [0, 1, 0] }, { mesh = 'plane', scale = 8 }]
    lights = [
        { type = 'directional', direction = [-1, -2, -1], intensity = 0.2, shadows = true },
        { type = 'spot', position = [2, 5, 0], direction = [0, -1, 0], intensity = 0.3 },
        { type = 'point', position = [-5, 3, 2], intensity = 0.02, grid = { count = [10, 1, 1], step = [1, 0, 0] } },
        { type = 'point', position = [-9, 1, -9], range = 2.5, intensity = 0.2, grid = { count = [7, 1, 7], step = [3, 0, 3] } },
    ]";

#[test]
fn the_fast_sum_over_lights_gives_what_the_plain_loop_gives() {
    for lab in DRIVERS.map(Lab::new) {
        for shading in ["fragment", "vertex"] {
            let scene = format!("render.shading = '{shading}'\n{EVERY_KIND_OF_LIGHT}");
            let [fast, plain] =
                ["", "--plain-loop"].map(|switch| lab.render_text(&scene, &format!("--size 96x54 {switch}")));
            assert!(fast == plain, "per {shading}");
        }
    }
}

#[test]
fn the_plain_loop_is_the_one_in_the_equations_file() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write_changed_shader("core/lighting.glsl", "i < frame.light_count", "i < 0");
    let unlit = lab.render_text(EVERY_KIND_OF_LIGHT, "--size 32x18 --plain-loop --shaders shaders");
    assert_eq!(unlit[(16, 12)].0, [0; 3]);
    assert_ne!(lab.render_text(EVERY_KIND_OF_LIGHT, "--size 32x18 --plain-loop")[(16, 12)].0, [0; 3]);
}

#[test]
fn no_light_is_dropped_however_many_share_a_cluster() {
    // 12,000 lights at one place give 0.6 in all. That is more than SwiftShader's texel buffers hold, too.
    let scene = "
        camera.position = [0, 0, 5]
        render.color_space = 'display'
        materials.wall = { ambient = 1, diffuse = 0, specular = 0 }
        objects = [{ mesh = 'cube', material = 'wall' }]
        lights = [{ type = 'point', range = 1000, intensity = 5e-5, grid = { count = [120, 100, 1], step = [0, 0, 0] } }]
    ";
    for lab in DRIVERS.map(Lab::new) {
        assert_near(lab.render_text(scene, "--size 9x9 --msaa 1")[(4, 4)].0, [153; 3], 1);
    }

    // With ten times as many, lavapipe gives up part way. That must not pass in silence.
    let scene = scene.replace("[120,", "[1200,").replace("5e-5", "5e-6");
    assert_near(Lab::new(Driver::SwiftShader).render_text(&scene, "--size 3x3 --msaa 1")[(1, 1)].0, [153; 3], 1);
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("scene.toml", scene);
    assert!(common::stderr(&lab.run("render scene.toml -o out.png --size 3x3")).contains("warning: lavapipe ends"));
}

const FIELD: &str = "
    camera = { position = [0, 9, 6], target = [0, 0, -14] }
    render.ambient = 0.3
    materials.blue.color = [0.05, 0.35, 1]
    objects = [
        { mesh = 'teapot', material = 'blue', position = [-22, 0.86, -30], grid = { count = [12, 1, 12], step = [4, 0, 4] } },
        { mesh = 'plane', scale = 60 },
    ]
    lights = [{ type = 'point', position = [-23, 2.2, -31], range = 4, intensity = 0.3, grid = { count = [24, 1, 24], step = [2, 0, 2] } }]
";

#[test]
fn levels_of_detail_keep_the_picture() {
    let lab = Lab::new(Driver::Lavapipe);
    for options in ["", "--msaa 1"] {
        let psnr =
            filtered_psnr(&lab.render_text(FIELD, options), &lab.render_text(FIELD, &format!("{options} --no-lod")));
        assert!(psnr >= 40.0 && psnr.is_finite(), "{psnr} dB");
    }
}

#[test]
fn each_optimisation_saves_the_work_that_it_should() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("field.toml", FIELD);
    let counters = |switches| {
        lab.json(&format!("bench field.toml --frames 1 --msaa 1 --size 96x54 {switches}"))["counters"].clone()
    };
    let count = |counters: &serde_json::Value, name| counters[name].as_f64().unwrap();
    let (fast, unculled, full) = (counters(""), counters("--no-cull --no-clusters"), counters("--no-lod --view unlit"));

    assert_eq!(count(&unculled, "instances"), 145.0);
    assert!(count(&fast, "instances") < 100.0);
    assert!(count(&fast, "triangles") * 50.0 < count(&full, "triangles"));
    assert_eq!(count(&unculled, "lights_evaluated_per_pixel"), 576.0);
    assert_eq!(count(&fast, "lights_reaching_per_pixel"), count(&unculled, "lights_reaching_per_pixel"));
    assert!(count(&fast, "lights_evaluated_per_pixel") <= 2.0 * count(&fast, "lights_reaching_per_pixel"));
}

#[test]
fn separate_objects_of_one_material_share_their_draws() {
    let object = |index: usize| {
        format!(
            "[[objects]]\nmesh = 'cube'\nmaterial = '{}'\nposition = [{index}, 0, 0]\n",
            ["gold", "jade"][index % 2]
        )
    };
    let lab = Lab::new(Driver::SwiftShader);
    lab.write("many.toml", String::from_iter((0..500).map(object)));
    let counters = &lab.json("bench many.toml --frames 1 --size 64x64")["counters"];
    assert_eq!([&counters["draws"], &counters["instances"], &counters["triangles"]], [2, 500, 6000]);
}

#[test]
fn what_is_kept_from_one_frame_to_the_next_never_shows() {
    let text = FIELD
        .replace("'teapot'", "'cube'")
        .replace("[24, 1, 24], step = [2, 0, 2] }", "[40, 1, 9], step = [3, 0, 5] }, orbit.speed = 40");
    let text = text
        .replace("lights = [", "lights = [{ type = 'spot', attach = 'camera', direction = [0, 0, -1], range = 30 }, ");
    on_each_driver(|renderer| {
        renderer.set_scene(scene(&text)).unwrap();
        for (time, x) in [(0.0, 0.0), (2.0, 0.0), (2.0, 25.0), (2.0, 25.0), (0.0, -9.0)] {
            let mut shot = Shot::new(96, 54);
            (shot.time, shot.camera) = (time, Some(Camera::new(vec3(x, 9.0, 6.0), vec3(0.0, 0.0, -14.0))));
            let kept = renderer.render(&shot).unwrap();
            // Setting the scene poses every light again, and without clusters none is left out.
            renderer.set_scene(scene(&text)).unwrap();
            shot.clusters = false;
            assert!(renderer.render(&shot).unwrap().pixels() == kept.pixels(), "at {time} from {x}");
        }
    });
}
