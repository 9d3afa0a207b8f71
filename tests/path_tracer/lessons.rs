//! Each lesson of the path tracer's makes its point.

use serde_json::Value;
use tealight::glam::DVec3;

use super::Way;
use crate::common::light::LightPicture;

/// The raster picture and the path-traced one, each as blocks of 4 × 4 pixels in a grid of 16 × 9.
fn both_pictures(scene: &str) -> [LightPicture; 2] {
    let lab = Way::Lavapipe.lab();
    let text = lab.succeed(&format!("scenes {scene}"));
    ["", "--path-trace --samples 32"]
        .map(|options| lab.render_light(&text, &format!("--size 64x36 {options}")).shrunk(4))
}

fn redness(light: DVec3) -> f64 {
    light.x / light.z
}

#[test]
fn the_cornell_boxs_ceiling_is_lit_only_by_bounces() {
    let [raster, traced] = both_pictures("cornell-box");
    assert!(traced.at(5, 0).x > 2.5 * raster.at(5, 0).x, "{} and {}", traced.at(5, 0), raster.at(5, 0));
}

#[test]
fn the_shade_is_grey_under_ambient_light_and_orange_in_truth() {
    let [raster, traced] = both_pictures("true-ambient").map(|picture| redness(picture.at(9, 6)));
    assert!((raster - 1.0).abs() < 0.01 && traced > 2.0, "{raster} and {traced}");
}

#[test]
fn only_a_traced_shadow_has_the_panes_colour() {
    let [raster, traced] = both_pictures("true-shadows").map(|picture| redness(picture.at(11, 5)));
    assert!((raster - 1.0).abs() < 0.01 && traced > 2.0, "{raster} and {traced}");
}

#[test]
fn the_table_shades_the_ground_only_in_truth() {
    let [raster, traced] = both_pictures("true-environment").map(|picture| picture.at(4, 6).y / picture.at(14, 8).y);
    assert!(traced < 0.7 * raster, "{raster} and {traced}");
}

#[test]
fn sampling_both_ways_has_less_noise_than_either() {
    let lab = Way::Lavapipe.lab();
    let flip =
        |sampling| -> Value { lab.json(&format!("compare noise --size 128x72 --samples 4 --sampling {sampling}")) };
    let [both, lights, brdf] = ["mis", "lights", "brdf"].map(|sampling| flip(sampling)["flip"].as_f64().unwrap());
    assert!(both < lights && both < brdf, "{both}, {lights}, {brdf}");
}
