//! The pixel probe against the GPU's own pixels, and against the equation.

use crate::{
    common,
    common::{
        Driver, Lab, assert_near, difference,
        in_process::{on_each_driver, to_image},
        oracle::srgb,
    },
};
use proptest::{
    strategy::{Strategy, ValueTree},
    test_runner::TestRunner,
};
use serde_json::{Value, json};
use tealight::{Scene, Shot};

const PIXELS_PER_SCENE: usize = 8;

#[test]
fn the_cpus_sum_agrees_with_the_gpu_on_random_pixels_away_from_edges() {
    on_each_driver(|renderer| {
        let mut runner = TestRunner::new(common::seeded::seeded(1));
        for name in ["directional", "cubes", "gouraud", "gallery", "shadows", "showcase", "many-lights", "teatime"] {
            renderer.set_scene(Scene::builtin(name).unwrap()).unwrap();
            let mut shot = Shot::new(240, 136);
            (shot.time, shot.msaa) = (1.5, 1);
            let picture = to_image(&renderer.render(&shot).unwrap());
            let is_smooth = |&(x, y): &(u32, u32)| {
                let neighbours = [(x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)];
                picture[(x, y)] != picture[(0, 0)]
                    && neighbours.iter().all(|&at| difference(picture[at].0, picture[(x, y)].0) < 40)
            };
            let pixels = std::iter::repeat_with(|| (1..239_u32, 1..135_u32).new_tree(&mut runner).unwrap().current());
            let pixels: Vec<_> = pixels.take(2000).filter(is_smooth).take(PIXELS_PER_SCENE).collect();
            assert_eq!(pixels.len(), PIXELS_PER_SCENE);
            for (x, y) in pixels {
                let probe = renderer.probe(&shot, x, y).unwrap();
                assert_eq!(probe.pixel, picture[(x, y)].0);
                assert!(difference(probe.pixel, probe.cpu_pixel) <= 2, "in {name}, {probe}");
            }
        }
    });
}

const SCENE: &str = "
    camera.position = [0, 0, 5]
    materials.paint = { color = [1, 0.5, 0.25], shininess = 2, specular = 0.5 }
    objects = [
        { mesh = 'sphere', position = [1.5, 0, 2], scale = 0.2 },
        { name = 'wall', mesh = 'cube', material = 'paint', position = [0, -6, -1], grid = { count = [1, 3, 1], step = [0, 3, 0] } },
    ]
    lights = [
        { type = 'point', position = [-3, 0, 4], attenuation = [1, 0.1, 0.02] },
        { type = 'spot', position = [3, 0, 4], direction = [-3, 0, -4], shadows = true },
    ]
";

#[track_caller]
fn assert_numbers(actual: &Value, expected: [f64; 3]) {
    let is_near = (0..3).all(|index| (actual[index].as_f64().unwrap() - expected[index]).abs() < 1e-3);
    assert!(is_near, "{actual} is not {expected:?}");
}

#[test]
fn the_json_has_each_term_of_the_equation() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("scene.toml", SCENE);
    let probe = lab.json("probe scene.toml 50 50 --size 101x101");
    assert_eq!(
        [&probe["object"], &probe["material"], &probe["grid_index"]],
        [&json!("wall"), &json!("paint"), &json!([0, 2, 0])]
    );
    assert_numbers(&probe["position"], [0.0; 3]);
    assert_numbers(&probe["normal"], [0.0, 0.0, 1.0]);

    let (point, spot, surface) = (&probe["lights"][0], &probe["lights"][1], [1.0, 0.5, 0.25]);
    assert_numbers(&point["to_light"], [-0.6, 0.0, 0.8]);
    assert_numbers(&point["ambient"], surface.map(|color| 0.5 * 0.2 * color));
    assert_numbers(&point["diffuse"], surface.map(|color| 0.5 * 0.7 * 0.8 * color));
    assert_numbers(&point["specular"], [0.5 * 0.5 * 0.64; 3]);
    // The sphere blocks the spotlight, which leaves only its ambient term.
    assert_eq!((&spot["shadow"], &spot["cone"], &spot["diffuse"]), (&json!(0.0), &json!(1.0), &json!([0.0, 0.0, 0.0])));
    assert_numbers(&spot["ambient"], surface.map(|color| 0.2 * color));
    let pixel = serde_json::from_value(probe["pixel"].clone()).unwrap();
    assert_near(pixel, surface.map(|color| srgb(0.58 * color + 0.16)), 1);
}

#[test]
fn the_text_fills_in_the_equation_and_knows_the_background_and_the_pictures_edge() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("scene.toml", SCENE);
    let text = lab.succeed("probe scene.toml 50 50 --size 101x101");
    assert!(text.contains("attenuation 1.000 / (1 + 0.1 x 5.000 + 0.02 x 5.000^2) = 0.500"), "{text}");
    let background = lab.json("probe scene.toml 0 0");
    assert_eq!((&background["position"], &background["lights"]), (&Value::Null, &json!([])));
    assert!(lab.fail("probe scene.toml 1280 0").contains("outside a picture of 1280x720"));
}
