//! Lights without a range, grouped by the light tree, against every one of them evaluated.

use std::fmt::Write;

use tealight::Shot;

use crate::common::{
    DRIVERS, Driver, Lab, assert_near,
    in_process::{on_each_driver, scene},
    psnr,
};
use image::RgbImage;

const YARD: &str = "
    camera = { position = [0, 12, 14], target = [0, 0, 0] }
    objects = [
        { mesh = 'plane', scale = 30 },
        { mesh = 'cylinder', position = [-9, 1, -9], grid = { count = [4, 1, 4], step = [6, 0, 6] } },
    ]
";

fn grid(height: f32, intensity: f32) -> String {
    format!(
        "{YARD}[[lights]]
        type = 'point'
        position = [-46, {height}, -46]
        grid = {{ count = [24, 1, 24], step = [4, 0, 4] }}
        palette = [[1, 0.3, 0.1], [0.2, 1, 0.3], [0.2, 0.4, 1], [1, 0.8, 0.3], [1, 0.2, 0.8]]
        attenuation = [1, 0.7, 1.8]
        intensity = {intensity}
        orbit.speed = 5\n"
    )
}

/// Points and spotlights of every colour, strength, falloff and speed, and one that casts a shadow.
fn mixed() -> String {
    let mut scene = format!("{YARD}[[lights]]\ntype = 'spot'\nposition = [4, 9, 0]\nintensity = 0.2\nshadows = true\n");
    for index in 0..600 {
        let [x, y, z, red, green, blue, size] =
            [2, 3, 5, 7, 11, 13, 17].map(|prime| (f64::from(index) * f64::from(prime).sqrt()).fract());
        let falloffs = [([1.0, 0.7, 1.8], 3.0), ([1.0, 0.09, 0.032], 0.06), ([1.0, 2.0, 0.0], 0.03)];
        let (attenuation, strength) = falloffs[index as usize % 3];
        let kind = match index % 2 {
            0 => "type = 'point'".to_owned(),
            _ => format!(
                "type = 'spot'\ndirection = [{}, -1, {}]\ncone = [15, {}]",
                red - 0.5,
                green - 0.5,
                20.0 + 30.0 * blue
            ),
        };
        let position = [100.0 * x - 50.0, 2.5 + 12.0 * y, 100.0 * z - 50.0];
        let (color, intensity, speed) = ([red, green, blue], strength * (0.1 + size), 10.0 * size);
        let rest = format!("attenuation = {attenuation:?}\nintensity = {intensity}\norbit.speed = {speed}");
        writeln!(scene, "[[lights]]\n{kind}\nposition = {position:?}\ncolor = {color:?}\n{rest}").unwrap();
    }
    scene
}

fn grouped_and_exact(lab: &Lab, scene: &str, options: &str) -> [RgbImage; 2] {
    ["", "--exact-lights"].map(|switch| lab.render_text(scene, &format!("--size 128x72 {options} {switch}")))
}

#[test]
fn the_picture_is_within_45_db_of_every_light_evaluated() {
    let on_gpu_paths = Lab::new(Driver::Lavapipe).with("TEALIGHT_GPU_PATHS", "1");
    let cases = [
        (Lab::new(Driver::SwiftShader), grid(2.5, 1.5)),
        (on_gpu_paths, grid(30.0, 2.0)),
        (Lab::new(Driver::Lavapipe), mixed()),
    ];
    for (lab, scene) in cases {
        let [grouped, exact] = grouped_and_exact(&lab, &scene, "--time 3");
        let psnr = psnr(&grouped, &exact);
        assert!(psnr >= 45.0 && psnr.is_finite(), "{psnr} dB");
        assert!(
            (40..215).contains(&exact[(64, 60)][1]),
            "{:?} is too dark or bright to show an error",
            exact[(64, 60)]
        );
    }
}

#[test]
fn moving_lights_do_not_make_the_floor_flicker() {
    let (lab, scene) = (
        Lab::new(Driver::Lavapipe),
        grid(2.5, 1.5).replace("'cylinder', position = [-9, 1,", "'cylinder', position = [-9, -2,"),
    );
    let errors = [1.0, 1.02].map(|time| {
        let [grouped, exact] = grouped_and_exact(&lab, &scene, &format!("--msaa 1 --time {time}"));
        Vec::from_iter(grouped.iter().zip(exact.iter()).map(|(&a, &b)| i16::from(a) - i16::from(b)))
    });
    // Rounding four pictures can make two levels by itself.
    assert!(errors[0].iter().zip(&errors[1]).all(|(before, after)| (before - after).abs() <= 3));
}

#[test]
fn few_lights_are_evaluated_and_up_to_64_all_are() {
    let lab = Lab::new(Driver::Lavapipe);
    let counters = |scene: &str, switch| {
        lab.write("scene.toml", scene);
        let counters =
            lab.json(&format!("bench scene.toml --frames 1 --size 64x36 --msaa 1 {switch}"))["counters"].clone();
        ["lights_in_tree", "lights_evaluated_per_pixel"].map(|name| counters[name].as_f64().unwrap())
    };
    let (many, few) = (grid(2.5, 1.5), grid(2.5, 1.5).replace("[24, 1, 24]", "[8, 1, 8]"));
    assert!(matches!(counters(&many, ""), [576.0, ..100.0]));
    assert_eq!((counters(&many, "--exact-lights"), counters(&few, "")), ([0.0, 576.0], [0.0, 64.0]));
}

#[test]
fn the_probe_names_the_groups_and_adds_up() {
    for lab in DRIVERS.map(Lab::new) {
        lab.write("scene.toml", mixed());
        let command = "probe scene.toml 32 30 --size 64x36 --msaa 1 --time 2";
        let probe = lab.json(command);
        let pixel = |name: &str| serde_json::from_value::<[u8; 3]>(probe[name].clone()).unwrap();
        assert_near(pixel("pixel"), pixel("cpu_pixel"), 1);
        let lights = probe["lights"].as_array().unwrap();
        assert!(lights.len() == 601 && lights[0]["group"].is_null());
        assert!(lights.iter().filter(|light| light["group"].is_u64()).count() > 300);
        let red = |value: &serde_json::Value| value[0].as_f64().unwrap();
        let terms = lights.iter().flat_map(|light| ["ambient", "diffuse", "specular"].map(|term| red(&light[term])));
        assert!((terms.sum::<f64>() + red(&probe["scene_ambient"]) - red(&probe["sum"])).abs() < 1e-4);
        assert!(lab.succeed(command).contains("\ngroup of "));
    }
}

#[test]
fn a_kept_tree_gives_the_same_picture_as_a_new_one() {
    let text = |orbit: &str, other_orbit: &str| {
        format!(
            "camera = {{ position = [0, 9, 14], target = [0, 0, 0] }}
            objects = [{{ mesh = 'plane', scale = 20 }}]
            [[lights]]
            position = [-10, 1, -10]
            type = 'point'
            intensity = 0.1
            attenuation = [1, 0, 1]
            grid = {{ count = [10, 1, 10], step = [2, 0, 2] }}
            {orbit}
            [[lights]]
            type = 'point'
            position = [4, 1, 0]
            range = 5
            {other_orbit}"
        )
    };
    on_each_driver(|renderer| {
        // First only a light outside the tree moves, and then those in it do.
        for text in [text("", "orbit.speed = 40"), text("orbit.speed = 40", "")] {
            let mut shot = Shot::new(64, 36);
            renderer.set_scene(scene(&text)).unwrap();
            let first = renderer.render(&shot).unwrap();
            shot.time = 1.0;
            let kept = renderer.render(&shot).unwrap();
            renderer.set_scene(scene("")).unwrap();
            renderer.render(&shot).unwrap();
            renderer.set_scene(scene(&text)).unwrap();
            assert!(kept == renderer.render(&shot).unwrap() && kept != first);
        }
    });
}
