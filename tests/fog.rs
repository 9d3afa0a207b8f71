//! Fog in both renderers. The expected light is the integral along the ray, summed here in small steps.

use std::f64::consts::PI;

use tealight::glam::{DVec3, dvec3};

use crate::common::{Driver, Lab, light::assert_within, share_within};

const ALL_DRIVERS: [Driver; 3] = [Driver::Lavapipe, Driver::SwiftShader, Driver::CurrentLavapipe];
const RASTER: &str = "--size 8x8";
/// Without bounces, the path tracer too scatters light once.
const TRACED_ONCE: &str = "--size 16x16 --path-trace --samples 128 --bounces 0";
const DENSITY: f64 = 0.15;
const ALBEDO: DVec3 = dvec3(1.0, 0.5, 0.2);
const HALF_SIDE: f64 = 4.0;

/// A cube of fog around the origin. The camera is on the Z axis, and sees only the ray down that axis.
fn in_fog(eye_z: f64, anisotropy: f64, rest: &str) -> String {
    format!(
        "camera = {{ position = [0, 0, {eye_z}], target = [0, 0, -9], fov = 0.1, near = 0.5, far = 50 }}
        fog = {{ density = {DENSITY}, albedo = {ALBEDO}, anisotropy = {anisotropy}, min = [-4, -4, -4], max = [4, 4, 4] }}
        materials.glow = {{ color = 0, specular = 0, emissive = 1 }}
        materials.black = {{ color = 0, specular = 0 }}
        {rest}"
    )
}

/// What is left of a light on its way from `point`, which is in the cube.
fn transmittance(point: DVec3, direction: DVec3, reach: f64) -> f64 {
    let to_sides = (HALF_SIDE - point * direction.signum()) / direction.abs();
    (-DENSITY * to_sides.min_element().min(reach)).exp()
}

/// `light` gives the direction to the light, and how much of it arrives.
fn scattered(z_range: [f64; 2], anisotropy: f64, light: impl Fn(DVec3) -> (DVec3, f64)) -> DVec3 {
    const STEPS: u32 = 2000;
    let [near, far] = z_range;
    let step = (near - far) / f64::from(STEPS);
    let mut sum = 0.0;
    for index in 0..STEPS {
        let travelled = (f64::from(index) + 0.5) * step;
        let (to_light, arriving) = light(dvec3(0.0, 0.0, near - travelled));
        let (g, cosine) = (anisotropy, -to_light.z);
        let phase = (1.0 - g * g) / (4.0 * PI * (1.0 + g * g - 2.0 * g * cosine).powf(1.5));
        sum += DENSITY * phase * arriving * (-DENSITY * travelled).exp() * step;
    }
    sum * ALBEDO
}

/// A lamp with the inverse square law. It counts π times, as it does on a matt surface.
fn from_lamp(lamp: DVec3, point: DVec3) -> (DVec3, f64) {
    let (to_light, distance) = (lamp - point).normalize_and_length();
    (to_light, PI * transmittance(point, to_light, distance) / (distance * distance))
}

/// In the rasteriser on each driver, and in the path tracer.
#[track_caller]
fn assert_light(scene: &str, expected: DVec3, share: f64) {
    let ways = ALL_DRIVERS.map(|driver| (driver, RASTER)).into_iter().chain([(Driver::Lavapipe, TRACED_ONCE)]);
    for (driver, options) in ways {
        println!("{driver:?}, {options}");
        assert_within(Lab::new(driver).render_light(scene, options).mean(), expected, share);
    }
}

#[test]
fn a_surface_is_dimmed_by_the_fog_between_it_and_the_eye() {
    // The first camera and its wall are outside the cube, and the second are inside it.
    for (eye_z, wall_z, in_fog_for) in [(9.0, -7.0, 8.0), (2.0, -1.0, 3.0)] {
        let wall = format!("objects = [{{ mesh = 'cube', material = 'glow', position = [0, 0, {}] }}]", wall_z - 1.0);
        let scene = in_fog(eye_z, 0.0, &wall).replace(&format!("albedo = {ALBEDO}"), "albedo = 0");
        assert_light(&scene, DVec3::splat((-DENSITY * in_fog_for).exp()), 0.01);
    }
}

#[test]
fn a_lamp_lights_the_fog_by_the_phase_function() {
    let lamp = "lights = [{ type = 'point', position = [0.3, 0.4, -2], attenuation = [0, 0, 1], ambient = 0 }]";
    for (eye_z, anisotropy) in [(9.0, 0.0), (1.0, 0.7), (1.0, -0.5)] {
        let from_the_lamp = |point| from_lamp(dvec3(0.3, 0.4, -2.0), point);
        let expected = scattered([HALF_SIDE.min(eye_z), -HALF_SIDE], anisotropy, from_the_lamp);
        assert_light(&in_fog(eye_z, anisotropy, lamp), expected, 0.02);
    }
}

#[test]
fn a_spotlight_outside_the_fog_lights_only_its_cone() {
    let spot = "lights = [{ type = 'spot', position = [0, 6, 1], cone = [10, 15], attenuation = [0, 0, 1], intensity = 50, ambient = 0 }]";
    let [cos_inner, cos_outer] = [10.0, 15.0].map(|degrees: f64| degrees.to_radians().cos());
    let expected = scattered([HALF_SIDE, -HALF_SIDE], 0.3, |point| {
        let (to_light, arriving) = from_lamp(dvec3(0.0, 6.0, 1.0), point);
        (to_light, 50.0 * arriving * ((to_light.y - cos_outer) / (cos_inner - cos_outer)).clamp(0.0, 1.0))
    });
    assert_light(&in_fog(9.0, 0.3, spot), expected, 0.02);
}

#[test]
fn a_roof_shadows_the_fog_under_it() {
    let rest = "objects = [{ mesh = 'cube', material = 'black', position = [0, 2, 1], scale = [2, 0.1, 1.5] }]
        lights = [{ type = 'directional', ambient = 0, shadows = true }]";
    let expected = scattered([HALF_SIDE, -HALF_SIDE], 0.0, |point| {
        let is_lit = !(-0.5..2.5).contains(&point.z);
        (DVec3::Y, PI * f64::from(u8::from(is_lit)) * transmittance(point, DVec3::Y, f64::MAX))
    });
    assert_light(&in_fog(9.0, 0.0, rest), expected, 0.03);
}

#[test]
fn a_small_rectangle_lights_the_fog_with_its_radiance_times_its_solid_angle() {
    let rect = "lights = [{ type = 'rect', position = [0, 3, 0], size = [0.4, 0.5], intensity = 200, ambient = 0 }]";
    let expected = scattered([HALF_SIDE, -HALF_SIDE], 0.0, |point| {
        let (to_light, arriving) = from_lamp(dvec3(0.0, 3.0, 0.0), point);
        (to_light, 200.0 * 0.4 * 0.5 * to_light.y * arriving / PI)
    });
    assert_light(&in_fog(9.0, 0.0, rect), expected, 0.02);
}

#[test]
fn a_thousand_lights_add_up_to_their_sum() {
    let lights = "lights = [{ type = 'point', position = [-3.3, -3.2, -3.15], attenuation = [0, 0, 1], range = 1.5, \
        intensity = 0.1, ambient = 0, grid = { count = [10, 10, 10], step = [0.7, 0.7, 0.7] } }]";
    let lamps = (0..1000).map(|index| {
        dvec3(-3.3, -3.2, -3.15) + 0.7 * dvec3((index % 10).into(), (index / 10 % 10).into(), (index / 100).into())
    });
    let from_one = |lamp: DVec3| {
        scattered([HALF_SIDE, -HALF_SIDE], 0.0, |point| {
            let (to_light, arriving) = from_lamp(lamp, point);
            let window = (1.0 - (lamp.distance(point) / 1.5).powi(4)).max(0.0);
            (to_light, 0.1 * arriving * window * window)
        })
    };
    assert_light(&in_fog(9.0, 0.0, lights), lamps.map(from_one).sum(), 0.03);
}

#[test]
fn lights_without_a_range_are_grouped_in_open_air_too() {
    let lights = "lights = [{ type = 'point', position = [-3.3, 2, -3.15], attenuation = [0, 0, 1], intensity = 0.1, \
        ambient = 0, grid = { count = [10, 1, 10], step = [0.7, 0, 0.7] } }]";
    let lamps =
        (0..100).map(|index| dvec3(-3.3, 2.0, -3.15) + 0.7 * dvec3((index % 10).into(), 0.0, (index / 10).into()));
    let from_one = |lamp| 0.1 * scattered([HALF_SIDE, -HALF_SIDE], 0.0, |point| from_lamp(lamp, point));
    assert_light(&in_fog(9.0, 0.0, lights), lamps.map(from_one).sum(), 0.03);
}

#[test]
fn the_default_box_holds_the_objects_and_has_a_height_over_a_floor() {
    let lab = Lab::new(Driver::Lavapipe);
    // The floor is 20 wide, so its box is 2 high. The second object is the higher corner of the other box.
    for (more, height) in [("", 2.0), ("{ mesh = 'cube', position = [5, 4, 5] }", 5.0)] {
        let scene = format!(
            "camera = {{ position = [0, 9, 0], target = [0, 0, 0], fov = 0.1 }}\nfog = {{ density = {DENSITY}, albedo = 0 }}
            materials.glow = {{ color = 0, specular = 0, emissive = 1 }}
            objects = [{{ mesh = 'plane', material = 'glow', scale = 10 }}, {more}]"
        );
        assert_within(lab.render_light(&scene, RASTER).mean(), DVec3::splat((-DENSITY * height).exp()), 0.01);
    }
}

#[test]
fn tiles_share_one_volume() {
    let lamp = "lights = [{ type = 'point', position = [0.5, 0.4, 0], attenuation = [0, 0, 1], ambient = 0 }]";
    let scene = in_fog(9.0, 0.0, lamp).replace("fov = 0.1", "fov = 0.02");
    // SwiftShader draws this in several tiles, and lavapipe in others.
    let [first, second] =
        [Driver::SwiftShader, Driver::Lavapipe].map(|driver| Lab::new(driver).render_text(&scene, "--size 16384x8"));
    assert_eq!(share_within(&first, &second, 2), 1.0);
    assert!(first[(8192, 4)].0[0] > 50);
    assert!((1..16_384).all(|x| first[(x, 4)].0[0].abs_diff(first[(x - 1, 4)].0[0]) <= 1));
}

#[test]
fn a_lights_way_to_a_surface_is_dimmed_too_and_the_probe_says_so() {
    let rest = "materials.matt = { ambient = 0, diffuse = 1, specular = 0 }
        objects = [{ mesh = 'cube', material = 'matt', position = [0, 0, -1] }]
        lights = [{ type = 'point', position = [0, 1.5, 2], ambient = 0 }]";
    let scene = in_fog(3.0, 0.0, rest).replace(&format!("albedo = {ALBEDO}"), "albedo = 0");
    let [to_surface, to_eye] = [2.5, 3.0].map(|distance: f64| (-DENSITY * distance).exp());
    assert_light(&scene, DVec3::splat(0.8 * to_surface * to_eye), 0.01);

    let lab = Lab::new(Driver::Lavapipe);
    lab.write("scene.toml", scene);
    let probe = lab.json("probe scene.toml 4 4 --size 9x9");
    for (found, expected) in [(&probe["lights"][0]["fog"], to_surface), (&probe["fog"]["transmittance"], to_eye)] {
        assert!((found.as_f64().unwrap() - expected).abs() < 0.002, "{probe}");
    }
    assert_eq!(probe["matches_equation"], true);
}

#[test]
fn a_beam_behind_a_thin_wall_leaves_no_halo_on_it() {
    // The wall covers the left half of the picture, and the beam passes just behind it.
    let rest = "objects = [{ mesh = 'cube', material = 'black', position = [-2, 0, 0], scale = [2, 4, 0.01] }]
        lights = [{ type = 'spot', position = [-5, 0, -0.5], direction = [1, 0, 0], cone = [3, 4], intensity = 99, ambient = 0 }]";
    let scene = in_fog(3.0, 0.0, rest).replace("fov = 0.1", "fov = 30");
    let picture = Lab::new(Driver::Lavapipe).render_light(&scene, "--size 1200x600");
    // The beam is 0.61 deep there, and 0.33 of its light gets through: 99 / 4 × 0.15 × 0.61 × 0.33 = 0.75.
    assert!((0.7..0.8).contains(&picture.at(600, 300).x), "{}", picture.at(600, 300));
    assert!((0..600).all(|x| picture.at(x, 300).x < 1e-3));
}

#[test]
fn surfaces_that_hide_nothing_leave_the_fog_as_it_is() {
    let lamp = "lights = [{ type = 'point', position = [0.6, 0.8, 0], attenuation = [0, 0, 1], ambient = 0 }]";
    let beam = |far_z| scattered([HALF_SIDE, far_z], 0.0, |point| from_lamp(dvec3(0.6, 0.8, 0.0), point));
    let whole = beam(-HALF_SIDE);
    let half_hidden = 0.5 * (whole + beam(2.0));
    for (material, expected) in
        [("roughness = 0, transmission = 1, ior = 1", whole), ("color = 0, specular = 0, opacity = 0.5", half_hidden)]
    {
        let pane = "{ mesh = 'plane', material = 'pane', position = [0, 0, 2], scale = 0.1, rotation = { axis = [1, 0, 0], angle = 90 } }";
        let rest = format!("{lamp}\nmaterials.pane = {{ {material} }}\nobjects = [{pane}]");
        assert_light(&in_fog(9.0, 0.0, &rest), expected, 0.03);
    }
}

#[test]
fn white_fog_vanishes_in_the_furnace_however_often_it_scatters() {
    let scene = in_fog(9.0, 0.5, "render = { environment = 'furnace', environment_background = true }");
    let scene = scene.replace(&format!("density = {DENSITY}, albedo = {ALBEDO}"), "density = 0.4");
    let lab = Lab::new(Driver::Lavapipe);
    assert_within(lab.render_light(&scene, "--size 16x16 --path-trace --samples 128").mean(), DVec3::ONE, 0.015);

    let probe = lab.json("probe scene.toml 4 4 --size 9x9 --path-trace");
    let first_steps = probe["paths"].as_array().unwrap().iter().map(|path| &path["steps"][0]);
    let scattered = Vec::from_iter(first_steps.filter(|step| step["event"] == "scattered"));
    // Of the 64 paths, a share of e^-3.2 = 4% gets straight through.
    assert!((56..=64).contains(&scattered.len()), "{}", scattered.len());
    assert!(scattered.iter().all(|step| step["position"][2].as_f64().unwrap().abs() <= HALF_SIDE));
}

#[test]
fn fog_without_density_changes_nothing() {
    let lab = Lab::new(Driver::Lavapipe);
    let scene = lab.succeed("scenes shadows");
    let [plain, foggy] =
        ["", "[fog]\ndensity = 0"].map(|fog| lab.render_text(&format!("{scene}{fog}"), "--size 96x54"));
    assert_eq!(share_within(&plain, &foggy, 0), 1.0);
}

#[test]
fn a_wrong_value_names_its_line() {
    let lab = Lab::new(Driver::Lavapipe);
    for (keys, place, cause) in [
        ("albedo = 1", "scene.toml:1", "density"),
        ("density = -1", "scene.toml:2", "density"),
        ("density = 1\nalbedo = 2", "scene.toml:3", "from 0 to 1"),
        ("density = 1\nanisotropy = 1", "scene.toml:3", "below 1"),
        ("density = 1\nmin = [0, 0, 0]\nmax = [1, 0, 1]", "scene.toml:4", "greater than `min`"),
    ] {
        lab.write("scene.toml", format!("[fog]\n{keys}"));
        let error = lab.fail("render scene.toml -o out.png");
        assert!(error.contains(place) && error.contains(cause), "{error}");
    }
}
