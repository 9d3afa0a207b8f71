//! Geometry and lights that real models have, and that a simple path tracer gets wrong.

use std::f64::consts::TAU;

use image::{Rgb, RgbImage};
use tealight::glam::{DVec3, dvec3};

use super::{
    BOTH_TRACERS, Way,
    known_answers::{FROM_ABOVE, FURNACE, MATT, form_factor},
};
use crate::common::{light::assert_within, stderr};

const SUN_FROM_ABOVE: &str = "lights = [{ type = 'directional', direction = [0, -1, 0] }]\n";

#[test]
fn a_fan_of_triangles_and_many_objects_in_one_place_are_traced() {
    let lab = Way::Lavapipe.lab();
    let corners = 3000;
    let rim = (0..corners).map(|corner| (TAU * f64::from(corner) / f64::from(corners)).sin_cos());
    let vertices = String::from_iter(rim.map(|(sin, cos)| format!("v {sin} 0 {cos}\n")));
    let face = String::from_iter((1..=corners).map(|corner| format!(" {corner}")));
    lab.write("disc.obj", format!("{vertices}f{face}\n"));
    let scene = format!(
        "{FROM_ABOVE}{SUN_FROM_ABOVE}materials.floor = {{ {MATT}, color = 0.5 }}
        objects = [
            {{ mesh = 'disc.obj', material = 'floor' }},
            {{ mesh = 'cube', position = [0, -5, 0], grid = {{ count = [40000, 1, 1], step = [0, 0, 0] }} }},
        ]"
    );
    let light = lab.render_light(&scene, "--path-trace --size 8x8 --samples 2").mean();
    assert_within(light, DVec3::splat(0.5), 0.001);
}

/// The prism has eight sides, and the normals of a cylinder.
#[test]
fn a_smooth_mesh_of_few_polygons_is_lit_as_far_as_its_normals_face_the_light() {
    let mut prism = String::new();
    for side in 0..8 {
        let (sin, cos) = (TAU * f64::from(side) / 8.0).sin_cos();
        let (own, next) = (side + 1, (side + 1) % 8 + 1);
        prism += &format!("v {sin} -1 {cos}\nv {sin} 1 {cos}\nvn {sin} 0 {cos}\n");
        let corners = [(2 * own - 1, own), (2 * next - 1, next), (2 * next, next), (2 * own, own)];
        prism += &format!("f{}\n", String::from_iter(corners.map(|(vertex, normal)| format!(" {vertex}//{normal}"))));
    }
    // The camera sees one point of the side that runs from 0 to 45 degrees. That side's own normal faces away.
    let (first, second) = (DVec3::Z, dvec3(0.5_f64.sqrt(), 0.0, 0.5_f64.sqrt()));
    let point = first.lerp(second, 0.9);
    let to_light = dvec3(115_f64.to_radians().sin(), 0.0, 115_f64.to_radians().cos());
    assert!((first + second).dot(to_light) < 0.0);
    let scene = format!(
        "camera = {{ position = {:?}, target = {:?}, fov = 0.01 }}
        materials.white = {{ {MATT} }}
        objects = [{{ mesh = 'prism.obj', material = 'white' }}]
        lights = [{{ type = 'directional', direction = {:?} }}]",
        (3.0 * point).to_array(),
        point.to_array(),
        (-to_light).to_array()
    );
    for way in BOTH_TRACERS {
        let lab = way.lab();
        lab.write("prism.obj", &prism);
        let light = lab.render_light(&scene, &way.options("--size 4x4 --samples 2 --bounces 0")).mean();
        assert_within(light, DVec3::splat(point.normalize().dot(to_light)), 0.005);
    }
}

/// Each of the slab's two surfaces mirrors 4%. It is 0.5 thick, whatever its `thickness` says.
#[test]
fn every_punctual_light_shines_through_solid_glass_as_fresnel_and_beer_say() {
    let expected = 0.96 * 0.96 * dvec3(1.0, 0.8, 1.0) * dvec3(1.0, 1.0, 0.25).powf(0.5);
    for light in ["type = 'directional'", "type = 'point', position = [0, 9, 0]", "type = 'spot', position = [0, 4, 0]"]
    {
        let scene = format!(
            "{FROM_ABOVE}lights = [{{ {light}, direction = [0, -1, 0] }}]
            objects = [
                {{ mesh = 'plane', material = 'floor' }},
                {{ mesh = 'cube', material = 'glass', position = [0.1, 2, 0.3], scale = [1, 0.25, 1] }},
            ]
            [materials]
            floor = {{ {MATT} }}
            glass = {{ color = [1, 0.8, 1], transmission = 1, thickness = 7, absorption_color = [1, 1, 0.25], absorption_distance = 1 }}"
        );
        for way in BOTH_TRACERS {
            assert_within(way.trace(&scene, "--size 4x4 --samples 2 --bounces 0").mean(), expected, 0.002);
        }
    }
}

/// The spot is a 4,096th of the panel. Rays that were spread over the whole panel would nearly all miss it.
#[test]
fn rays_are_aimed_at_the_texels_that_glow() {
    let scene = format!(
        "{FROM_ABOVE}objects = [
            {{ mesh = 'plane', material = 'floor', scale = 9 }},
            {{ mesh = 'plane', material = 'panel', position = [0, 2, 0], scale = 4 }},
        ]
        [materials]
        floor = {{ {MATT} }}
        panel = {{ color = 0, specular = 0, emissive = 500, double_sided = true, emissive_map = 'spot.png' }}"
    );
    // One corner of the spot is straight above the origin.
    let spot = RgbImage::from_fn(64, 64, |x, y| Rgb([if (x, y) == (32, 31) { 255 } else { 0 }; 3]));
    let expected = DVec3::splat(500.0 * form_factor(0.125, 0.125, 2.0));
    for way in BOTH_TRACERS {
        let lab = way.lab();
        spot.save(lab.path("spot.png")).unwrap();
        let picture = lab.render_light(&scene, &way.options("--size 16x16 --samples 64 --bounces 0"));
        assert_within(picture.mean(), expected, 0.02);
        for light in picture.shrunk(4).pixels {
            assert_within(light, expected, 0.2);
        }
    }
}

#[test]
fn a_rectangular_light_stays_in_its_place_far_from_the_origin() {
    let scene = format!(
        "camera = {{ position = [50000, 0.5, -80000], target = [50000, 0, -80000], fov = 0.1 }}
        materials.floor = {{ {MATT} }}
        objects = [{{ mesh = 'plane', material = 'floor', position = [50000, 0, -80000], scale = 9 }}]
        lights = [{{ type = 'rect', position = [50000, 1, -80000], direction = [0, -1, 0], size = [2, 1] }}]"
    );
    for way in BOTH_TRACERS {
        let light = way.trace(&scene, "--size 8x8 --samples 64").mean();
        assert_within(light, DVec3::splat(4.0 * form_factor(1.0, 0.5, 1.0)), 0.01);
    }
}

#[test]
fn a_hundred_clear_panes_vanish_in_the_furnace() {
    let scene = format!(
        "{FURNACE}camera = {{ position = [0.1, 5, 0.2], target = [0.1, 0, 0.2], fov = 0.1 }}
        materials.pane = {{ roughness = 0, transmission = 1, double_sided = true }}
        objects = [{{ mesh = 'plane', material = 'pane', grid = {{ count = [1, 100, 1], step = [0, 0.01, 0] }} }}]"
    );
    assert_within(Way::RayQuery.trace(&scene, "--size 16x16 --samples 32").mean(), DVec3::ONE, 0.04);
}

#[test]
fn light_that_lavapipes_limit_on_loops_loses_gets_a_warning() {
    let lab = Way::Lavapipe.lab();
    let warns = |scene: &str, options: &str| {
        lab.write("a.toml", scene);
        let output = lab.run(&format!("render a.toml --size 4x4 -o a.png {options}"));
        assert!(output.status.success(), "{}", stderr(&output));
        stderr(&output).replace(',', "").contains("65535 turns")
    };
    // Every ray enters the box of every cube, and misses the cube itself.
    let cubes = |count: u32| {
        format!(
            "{FURNACE}camera = {{ position = [1.2, 1.2, 5], target = [1.2, 1.2, 0], fov = 0.1 }}
            objects = [{{ mesh = 'cube', rotation = {{ axis = [0, 0, 1], angle = 45 }}, grid = {{ count = [{count}, 1, 1], step = [0, 0, 0] }} }}]"
        )
    };
    assert!(warns(&cubes(50_000), "--path-trace --samples 1"));
    assert!(!warns(&cubes(500), "--path-trace --samples 1"));

    let rectangles = |side: u32| {
        format!(
            "{FROM_ABOVE}objects = [{{ mesh = 'plane' }}]
            lights = [{{ type = 'rect', position = [0, 1, 0], grid = {{ count = [{side}, 1, {side}], step = [1, 0, 1] }} }}]"
        )
    };
    assert!(warns(&rectangles(100), "--msaa 1"));
    assert!(!warns(&rectangles(90), "--msaa 1"));
}

/// The light crosses one surface, and then 0.75 of glass.
#[test]
fn glass_absorbs_light_on_its_way_to_a_floor_inside_it_and_from_a_lamp_inside_it() {
    for (glass_height, lamp_height) in [(-0.25, 5.0), (4.0, 3.75)] {
        let scene = format!(
            "camera = {{ position = [0, 0.5, 0], target = [0, 0, 0], fov = 0.1, near = 0.49 }}
            lights = [{{ type = 'point', position = [0, {lamp_height}, 0] }}]
            objects = [
                {{ mesh = 'plane', material = 'floor', scale = 0.5 }},
                {{ mesh = 'cube', material = 'glass', position = [0.1, {glass_height}, 0.3] }},
            ]
            [materials]
            floor = {{ {MATT} }}
            glass = {{ transmission = 1, thickness = 1, absorption_color = 0.25, absorption_distance = 1 }}"
        );
        let light = Way::Lavapipe.trace(&scene, "--size 4x4 --samples 2 --bounces 0").mean();
        assert_within(light, DVec3::splat(0.96 * 0.25_f64.powf(0.75)), 0.002);
    }
}
