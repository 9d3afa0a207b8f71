//! Scenes whose light can be worked out on paper.

use std::f64::consts::PI;

use tealight::glam::{DVec3, dvec3};

use super::{BOTH_TRACERS, WAYS, Way};
use crate::common::light::{LightPicture, assert_within};

impl Way {
    pub(super) fn trace(self, scene: &str, options: &str) -> LightPicture {
        println!("{self:?}, {options}");
        self.lab().render_light(scene, &self.options(options))
    }
}

pub const FURNACE: &str = "render = { environment = 'furnace', environment_background = true }\n";
pub const MATT: &str = "ambient = 1, diffuse = 1, specular = 0";
/// It sees only a tiny patch of the floor, at the origin.
pub const FROM_ABOVE: &str = "camera = { position = [0, 0.5, 0], target = [0, 0, 0], fov = 0.1 }\n";

/// The mean light of a ball of each material, each alone in the furnace.
fn balls_in_the_furnace(way: Way, materials: &[&str]) -> Vec<DVec3> {
    // They are so far apart that they hardly see each other. Each fills its square of the picture from top to bottom.
    let mut scene = format!("{FURNACE}camera = {{ position = [0, 0, 3000], fov = 0.0382 }}\n");
    for (index, material) in materials.iter().enumerate() {
        let (x, z) = (2.0 * index as f64 + 1.0 - materials.len() as f64, 20.0 * index as f64 - 80.0);
        let place = [x * (3000.0 - z) / 3000.0, 0.0, z];
        scene += &format!("[materials.m{index}]\n{}\n", material.replace(", ", "\n"));
        scene += &format!("[[objects]]\nmesh = 'sphere'\nmaterial = 'm{index}'\nposition = {place:?}\nscale = 0.95\n");
    }
    way.trace(&scene, &format!("--size {}x12 --samples 64", 12 * materials.len())).shrunk(12).pixels
}

#[test]
fn white_things_vanish_in_the_furnace_however_often_the_light_bounces_among_them() {
    let scene = format!(
        "{FURNACE}camera.position = [3, 3, 4]
        materials.white = {{ {MATT} }}
        objects = [
            {{ mesh = 'teapot', material = 'white', position = [0, 0.86, 0] }},
            {{ mesh = 'cube', material = 'white', position = [-3, 1, -2], scale = [0.8, 1, -0.3], grid = {{ count = [4, 1, 2], step = [2, 0, -1] }} }},
            {{ mesh = 'plane', material = 'white', scale = [9, 1e-9, 9] }},
        ]"
    );
    for way in WAYS {
        for light in way.trace(&scene, "--size 32x32 --samples 32").shrunk(16).pixels {
            assert_within(light, DVec3::ONE, 0.01);
        }
    }
}

#[test]
fn no_material_gains_energy_and_those_that_absorb_nothing_lose_none() {
    let lossless = [
        "metallic = 1, roughness = 0",
        "metallic = 1, roughness = 0.9",
        "roughness = 0.3",
        "roughness = 0, transmission = 1, thickness = 1",
        "roughness = 0, transmission = 1",
        "roughness = 0.4, transmission = 1",
        "roughness = 0.8, clearcoat = 1",
        "diffuse = 1, specular = 0, opacity = 0.5",
    ];
    // The second and the third would reflect about twice the light if they had no budget.
    let lossy = [
        "roughness = 0.8, sheen_color = 1, sheen_roughness = 0.5",
        "diffuse = 1, specular = 1, shininess = 1",
        "diffuse = 1, specular = 1, shininess = 4, highlight = 'blinn-phong'",
    ];
    let materials = [lossless.as_slice(), &lossy].concat();
    for (index, light) in balls_in_the_furnace(Way::CurrentLavapipe, &materials).into_iter().enumerate() {
        let least = if index < lossless.len() { 0.985 } else { 0.6 };
        assert!((least..1.015).contains(&light.x), "{}: {light}", materials[index]);
    }
}

/// Each bounce adds the glow once more, times the albedo. So the light is a geometric series.
#[test]
fn the_inside_of_a_glowing_sphere_is_a_geometric_series() {
    let albedo = dvec3(0.2, 0.5, 0.8);
    let scene = format!(
        "camera = {{ position = [0.3, 0.2, 0.1], target = [5, 1, 0] }}
        materials.wall = {{ {MATT}, color = [0.2, 0.5, 0.8], emissive = 0.25, double_sided = true }}
        objects = [{{ mesh = 'sphere', material = 'wall', scale = 2 }}]"
    );
    let sum = |terms: f64| 0.25 * (1.0 - albedo.powf(terms)) / (1.0 - albedo);
    for way in WAYS {
        assert_within(way.trace(&scene, "--size 16x16 --samples 32").mean(), sum(1000.0), 0.015);
    }
    for bounces in [0, 2] {
        let light = Way::Lavapipe.trace(&scene, &format!("--size 16x16 --samples 16 --bounces {bounces}")).mean();
        assert_within(light, sum(f64::from(bounces) + 2.0), 0.005);
    }
}

/// The share of a matt point's view that a rectangle fills, where that lies parallel and with one corner straight above.
pub fn form_factor(width: f64, depth: f64, height: f64) -> f64 {
    let part = |a: f64, b: f64| a / a.hypot(height) * (b / a.hypot(height)).atan();
    (part(width, depth) + part(depth, width)) / (2.0 * PI)
}

#[test]
fn every_way_of_sampling_finds_the_same_light_from_a_rectangle_and_from_a_glowing_mesh() {
    let scene = format!(
        "{FROM_ABOVE}materials = {{ floor = {{ {MATT}, color = 0.5 }}, glow = {{ color = 0, specular = 0, emissive = [0, 3, 0] }} }}
        objects = [
            {{ mesh = 'plane', material = 'floor', scale = 9 }},
            {{ mesh = 'cube', material = 'glow', position = [-1, 1.01, -0.5], scale = [1, 0.01, 0.5] }},
        ]
        lights = [{{ type = 'rect', position = [1.5, 2, 1], direction = [0, -1, 0], size = [3, 2], color = [5, 0, 0] }}]"
    );
    let expected = 0.5 * dvec3(5.0 * form_factor(3.0, 2.0, 2.0), 3.0 * form_factor(2.0, 1.0, 1.0), 0.0);
    for (way, sampling) in
        [(Way::Lavapipe, "mis"), (Way::Lavapipe, "lights"), (Way::Lavapipe, "brdf"), (Way::RayQuery, "mis")]
    {
        let light = way.trace(&scene, &format!("--size 16x16 --samples 128 --sampling {sampling}")).mean();
        assert_within(light, expected, 0.01);
    }
}

#[test]
fn thousands_of_lights_add_up_to_their_sum() {
    let scene = format!(
        "{FROM_ABOVE}materials.floor = {{ {MATT} }}
        objects = [{{ mesh = 'plane', material = 'floor', scale = 90 }}]
        lights = [
            {{ type = 'point', position = [-20.3, 1, -30.6], color = [0.1, 0, 0], attenuation = [1, 0.5, 2], grid = {{ count = [64, 1, 64], step = [1, 0, 1] }} }},
            {{ type = 'point', position = [-20.3, 1, -30.6], color = [0, 0.02, 0], range = 3, grid = {{ count = [64, 1, 64], step = [1, 0, 1] }} }},
            {{ type = 'directional', direction = [3, -4, 0], color = [0, 0, 0.2] }},
        ]"
    );
    let mut expected = dvec3(0.0, 0.0, 0.2 * 0.8);
    for index in 0..64 * 64 {
        let d = dvec3(f64::from(index % 64) - 20.3, 1.0, f64::from(index / 64) - 30.6).length();
        let (cosine, window) = (1.0 / d, (1.0 - (d / 3.0).powi(4)).max(0.0).powi(2));
        expected += cosine * dvec3(0.1 / (1.0 + 0.5 * d + 2.0 * d * d), 0.02 * window, 0.0);
    }
    assert_within(Way::Lavapipe.trace(&scene, "--size 16x16 --samples 256").mean(), expected, 0.01);
}

/// Face on, each of the two surfaces mirrors 4%, and the light that is mirrored twice gets out too.
#[test]
fn a_slab_of_glass_transmits_what_fresnel_and_beer_say() {
    let scene = "camera = { position = [0, 0, 5], fov = 0.1 }
        [materials]
        glass = { roughness = 0, transmission = 1, thickness = 2, absorption_color = [1, 0.5, 0.1], absorption_distance = 2 }
        glow = { color = 0, specular = 0, emissive = 1 }
        [[objects]]
        mesh = 'cube'
        material = 'glass'
        [[objects]]
        mesh = 'cube'
        material = 'glow'
        position = [0, 0, -4]";
    let (mirrored, left) = (0.04, dvec3(1.0, 0.5, 0.1));
    let expected = (1.0 - mirrored) * (1.0 - mirrored) * left / (1.0 - (mirrored * left).powf(2.0));
    for way in BOTH_TRACERS {
        assert_within(way.trace(scene, "--size 8x8 --samples 128").mean(), expected, 0.005);
    }
}

#[test]
fn a_shadow_is_dimmed_by_each_blended_surface_and_tinted_by_thin_glass() {
    let scene = format!(
        "{FROM_ABOVE}lights = [{{ type = 'directional', direction = [0, -1, 0] }}]
        objects = [
            {{ mesh = 'plane', material = 'floor' }},
            {{ mesh = 'plane', material = 'veil', position = [0.1, 1, 0.3], grid = {{ count = [1, 2, 1], step = [0, 1, 0] }} }},
            {{ mesh = 'plane', material = 'pane', position = [0.1, 3, 0.3] }},
            {{ mesh = 'plane', material = 'hole', position = [0.1, 4, 0.3] }},
        ]
        [materials]
        floor = {{ {MATT} }}
        veil = {{ color = 0, specular = 0, opacity = 0.25 }}
        pane = {{ color = [1, 0.5, 0], roughness = 0, transmission = 1 }}
        hole = {{ opacity = 0.4, alpha_mode = 'cutout' }}"
    );
    for way in [Way::SwiftShader, Way::RayQuery] {
        let light = way.trace(&scene, "--size 8x8 --samples 4 --bounces 0").mean();
        assert_within(light, 0.75 * 0.75 * 0.96 * dvec3(1.0, 0.5, 0.0), 0.001);
    }
}

#[test]
fn a_small_sun_in_a_turned_environment_is_found_with_little_noise() {
    let (width, height, sun) = (256, 128, (40, 24));
    let mut texels = vec![image::Rgb([0.1_f32; 3]); width * height];
    texels[sun.1 * width + sun.0] = image::Rgb([4096.0, 0.1, 0.1]);
    let mut file = Vec::new();
    image::codecs::hdr::HdrEncoder::new(&mut file).encode(&texels, width, height).unwrap();
    let lab = Way::Lavapipe.lab();
    lab.write("sun.hdr", file);
    let scene = format!(
        "{FROM_ABOVE}render = {{ environment = 'sun.hdr', environment_rotation = 70 }}
        materials.floor = {{ {MATT} }}
        objects = [{{ mesh = 'plane', material = 'floor' }}]"
    );
    let from_zenith = PI * (sun.1 as f64 + 0.5) / height as f64;
    let solid_angle = from_zenith.sin() * (PI / height as f64) * (2.0 * PI / width as f64);
    let expected = dvec3(0.1 + 4096.0 * solid_angle * from_zenith.cos() / PI, 0.1, 0.1);
    for light in lab.render_light(&scene, &Way::Lavapipe.options("--size 4x4 --samples 256")).pixels {
        assert_within(light, expected, 0.03);
    }
}

#[test]
fn a_scene_with_nothing_in_it_shows_its_background() {
    for way in BOTH_TRACERS {
        let light = way.trace("render.background = [0.1, 0.2, 0.3]", "--size 9x7 --samples 1").mean();
        assert_within(light, dvec3(0.1, 0.2, 0.3), 1e-4);
    }
}
