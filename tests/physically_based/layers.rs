//! Coats, sheens and a specular of a material's own, against their extensions' formulas.

use std::f64::consts::PI;

use image::{Rgba, RgbaImage};
use tealight::glam::{DVec3, dvec3};

use super::specification::{Material, sheen_albedo, sheen_lobe};
use crate::common::{DRIVERS, Driver, Lab, light::assert_within, stderr};

const OPTIONS: &str = "--size 17x17 --msaa 1";
/// A wall at z = 0 fills the picture, which spans -4 to 4 there.
const WALL: &str = "camera = { position = [0, 0, 1.5], fov = 138.89 }
    objects = [{ mesh = 'cube', material = 'a', position = [0, 0, -5], scale = 5 }]
    lights = [{ type = 'directional', direction = [-0.8, 0, -0.6] }]\n";
const TO_LIGHT: DVec3 = dvec3(0.8, 0.0, 0.6);
const BASE: Material = Material { color: dvec3(0.8, 0.3, 0.1), metallic: 0.0, roughness: 0.6 };

/// `expected` gives f × N·L for a direction to the eye.
fn check_wall(driver: Driver, keys: &str, tolerance: f64, expected: impl Fn(DVec3) -> DVec3) {
    let scene = format!("{WALL}materials.a = {{ color = [0.8, 0.3, 0.1], roughness = 0.6, {keys} }}");
    let drawn = Lab::new(driver).render_light(&scene, OPTIONS);
    for (x, y) in (0..17).flat_map(|x| [(x, 8), (x, 2)]) {
        let at = dvec3(f64::from(x) - 8.0, 8.0 - f64::from(y), 0.0) * 8.0 / 17.0;
        assert_within(drawn.at(x, y), PI * expected((1.5 * DVec3::Z - at).normalize()), tolerance);
    }
}

/// D × V × N·L.
fn ggx_lobe(roughness: f64, to_eye: DVec3) -> f64 {
    let [distribution, visibility] =
        Material { roughness, ..BASE }.distribution_and_visibility(DVec3::Z, to_eye, TO_LIGHT);
    distribution * visibility * TO_LIGHT.z
}

#[test]
fn a_clearcoat_follows_its_specification() {
    check_wall(Driver::Lavapipe, "clearcoat = 0.7, clearcoat_roughness = 0.3, emissive = 0.1", 0.005, |to_eye| {
        let share = 0.7 * (0.04 + 0.96 * (1.0 - to_eye.z).powi(5));
        let base = BASE.reflected(DVec3::Z, to_eye, TO_LIGHT) + 0.1 / PI;
        base.lerp(DVec3::splat(ggx_lobe(0.3, to_eye)), share)
    });
}

#[test]
fn a_sheen_follows_its_specification() {
    let color = dvec3(0.1, 0.3, 0.9);
    check_wall(Driver::SwiftShader, "sheen_color = [0.1, 0.3, 0.9], sheen_roughness = 0.55", 0.01, |to_eye| {
        let most_stopped = sheen_albedo(to_eye.z, 0.55).max(sheen_albedo(TO_LIGHT.z, 0.55));
        let base = BASE.reflected(DVec3::Z, to_eye, TO_LIGHT);
        color * sheen_lobe(to_eye, TO_LIGHT, 0.55) + base * (1.0 - 0.9 * most_stopped)
    });
}

#[test]
fn specular_and_ior_follow_their_specifications() {
    check_wall(Driver::Lavapipe, "ior = 2, specular_factor = 0.6, specular_color = [20, 2, 0]", 0.005, |to_eye| {
        let f0 = (dvec3(20.0, 2.0, 0.0) / 9.0).min(DVec3::ONE);
        let weight = (1.0 - to_eye.dot((to_eye + TO_LIGHT).normalize())).powi(5);
        let fresnel = 0.6 * (f0 + (1.0 - f0) * weight);
        fresnel * ggx_lobe(0.6, to_eye) + (1.0 - fresnel.max_element()) * BASE.color / PI * TO_LIGHT.z
    });
}

#[test]
fn white_layers_vanish_in_the_furnace_and_none_gains_energy() {
    let materials = [
        ("clearcoat = 1, roughness = 0.8", true),
        ("clearcoat = 1, clearcoat_roughness = 0.7, metallic = 1", true),
        ("sheen_color = 1, sheen_roughness = 0.05", true),
        ("sheen_color = 1, sheen_roughness = 0.9, clearcoat = 1", true),
        ("ior = 0, roughness = 0.9", true),
        ("specular_factor = 0.3, ior = 2.4", true),
        ("transmission = 1, thickness = 1, roughness = 0.3", true),
        ("specular_color = [30, 1, 0], sheen_color = [0, 0.5, 1], sheen_roughness = 0.3", false),
    ];
    let lab = Lab::new(Driver::Lavapipe);
    for (keys, is_white) in materials {
        let scene = format!(
            "camera.position = [0, 0, 3]\nrender = {{ environment = 'furnace', environment_background = true }}
            materials.a = {{ {keys} }}\nobjects = [{{ mesh = 'sphere', material = 'a' }}]"
        );
        for pixel in lab.render_light(&scene, "--size 48x48").pixels {
            assert!(pixel.max_element() < 1.005, "{keys}: {pixel}");
            assert!(!is_white || pixel.min_element() > 0.99, "{keys}: {pixel}");
        }
    }
}

const FACTORS: &str =
    "roughness = 0.4, transmission = 0.5, thickness = 0.1, absorption_color = 0.5, absorption_distance = 0.1";

/// Its four channels are 0.2, 0.4, 0.6 and 0.8.
fn with_every_map(lab: &Lab) -> String {
    RgbaImage::from_pixel(2, 2, Rgba([51, 102, 153, 204])).save(lab.path("map.png")).unwrap();
    let names = "transmission thickness clearcoat clearcoat_roughness sheen_color sheen_roughness specular_factor specular_color";
    let maps = Vec::from_iter(names.split(' ').map(|name| format!("{name}_map = 'map.png'"))).join(", ");
    format!(
        "{WALL}render = {{ background = 1, color_space = 'display' }}
        materials.a = {{ {FACTORS}, clearcoat = 1, clearcoat_roughness = 1, sheen_color = 1, sheen_roughness = 1, {maps} }}"
    )
}

#[test]
fn each_map_multiplies_its_factor_by_its_own_channel() {
    for lab in DRIVERS.map(Lab::new) {
        let mapped = lab.render_light(&with_every_map(&lab), OPTIONS);
        let probe = lab.json(&format!("probe scene.toml 8 8 {OPTIONS}"));
        // The cube is scaled by 5, and its thickness with it.
        for (name, expected) in [
            ("transmission", 0.1),
            ("thickness", 0.2),
            ("clearcoat", 0.2),
            ("clearcoat_roughness", 0.4),
            ("sheen_roughness", 0.8),
            ("specular_factor", 0.8),
        ] {
            assert!((probe["layers"][name].as_f64().unwrap() - expected).abs() < 1e-3, "{name} in {probe}");
        }
        for name in ["sheen_color", "specular_color"] {
            assert_within(
                serde_json::from_value::<[f64; 3]>(probe["layers"][name].clone()).unwrap().into(),
                dvec3(0.2, 0.4, 0.6),
                2e-3,
            );
        }
        // The scene is in the `display` colour space, and an EXR file is linear.
        let sum = tealight::glam::DVec3::from(serde_json::from_value::<[f64; 3]>(probe["sum"].clone()).unwrap());
        assert_within(1.055 * mapped.at(8, 8).powf(1.0 / 2.4) - 0.055, sum, 0.01);
    }
}

#[test]
fn a_device_with_sixteen_samplers_reads_two_maps_and_names_the_rest() {
    let lab = Lab::new(Driver::Lavapipe).with("TEALIGHT_FAULTS", "limits:none:1+");
    lab.write("scene.toml", with_every_map(&lab));
    let output = lab.run(&format!("probe scene.toml 8 8 {OPTIONS} --json --validate"));
    assert!(output.status.success(), "{}", stderr(&output));
    assert!(
        stderr(&output).contains("material `a`; drawing it without clearcoat_map, sheen_color_map"),
        "{}",
        stderr(&output)
    );
    let probe: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert!((probe["layers"]["thickness"].as_f64().unwrap() - 0.2).abs() < 1e-3);
    assert_eq!(probe["layers"]["clearcoat"], 1.0);
}

#[test]
fn a_coat_has_its_own_normal() {
    let lab = Lab::new(Driver::Lavapipe);
    // This tilts a normal by 60 degrees, so that a coat mirrors 0.04 + 0.96 / 32 from straight ahead.
    RgbaImage::from_pixel(2, 2, Rgba([238, 128, 191, 255])).save(lab.path("tilt.png")).unwrap();
    for (key, share) in [("normal_map", 0.04), ("clearcoat_normal_map", 0.07)] {
        lab.write("scene.toml", format!("{WALL}materials.a = {{ clearcoat = 1, {key} = 'tilt.png' }}"));
        let probe = lab.json(&format!("probe scene.toml 8 8 {OPTIONS}"));
        assert!((probe["layers"]["clearcoat_share"].as_f64().unwrap() - share).abs() < 2e-3, "{probe}");
    }
}
