//! Traced soft shadows, and what a still view adds to them and to the probes.

use std::f64::consts::PI;

use tealight::glam::DVec3;

use crate::common::{Driver, Lab, light::assert_within, ways::BOTH_TRACERS};

const MATERIALS: &str = "
    [materials]
    white = { diffuse = 1, specular = 0 }
    black = { color = 0, specular = 0 }
";

/// The light that a white floor reflects of a level rectangle with a radiance of 1, at the height 1 and with one corner
/// straight above the point. It is the form factor of a parallel rectangle, from the tables of radiative heat transfer.
fn form_factor(x: f64, z: f64) -> f64 {
    let half = |a: f64, b: f64| a / a.hypot(1.0) * (b / a.hypot(1.0)).atan();
    (half(x, z) + half(z, x)) / (2.0 * PI)
}

/// The bar hides the light's centre, and with it all that a shadow map can see. It hides only a strip of the light.
#[test]
fn a_bar_across_a_large_light_takes_away_only_the_strip_that_it_hides() {
    let scene = format!(
        "camera = {{ position = [0, 0.2, 0.2], target = [0, 0, 0], fov = 2 }}
        render.indirect_light = true
        lights = [{{ type = 'rect', position = [0, 1, 0], direction = [0, -1, 0], size = [2, 2], shadows = true }}]
        objects = [
            {{ mesh = 'plane', material = 'white', scale = 3 }},
            {{ mesh = 'cube', material = 'black', position = [0, 0.9, 0], scale = [0.18, 0.001, 3] }},
        ]
        {MATERIALS}"
    );
    let expected = 4.0 * (form_factor(1.0, 1.0) - form_factor(0.2, 1.0));
    for way in BOTH_TRACERS {
        let lab = way.lab();
        let options = format!("--size 9x9 {}", way.tracer_option());
        assert_within(lab.render_light(&scene, &options).at(4, 4), DVec3::splat(expected), 0.05);

        // The pixel probe must read the same shadow.
        let probe = lab.json(&format!("probe scene.toml 4 4 {options}"));
        let shadow = probe["lights"][0]["shadow"].as_f64().unwrap();
        assert!((shadow - expected / (4.0 * form_factor(1.0, 1.0))).abs() < 0.04, "{shadow}");
    }
}

/// The specks spread the probes' grid so widely that only rays from the pixel itself can find the roof.
#[test]
fn a_still_view_finds_the_shade_under_a_roof_that_the_probes_miss() {
    let scene = format!(
        "camera = {{ position = [0, 0.5, 3], target = [0, 0, 0], fov = 0.5 }}
        render = {{ environment = 'furnace', indirect_light = true }}
        objects = [
            {{ mesh = 'plane', material = 'white', scale = 400 }},
            {{ mesh = 'cube', material = 'black', position = [0, 1, 0], scale = [1, 0.001, 1] }},
            {{ mesh = 'cube', material = 'black', position = [-350, 0, -350], grid = {{ count = [8, 1, 8], step = [100, 0, 100] }}, scale = 0.001 }},
        ]
        {MATERIALS}"
    );
    let expected = DVec3::splat(1.0 - 4.0 * form_factor(1.0, 1.0));
    for way in BOTH_TRACERS {
        let picture = way.lab().render_light(&scene, &format!("--size 24x24 {}", way.tracer_option()));
        assert_within(picture.mean(), expected, 0.03);
        for &light in &picture.pixels {
            assert_within(light, expected, 0.1);
        }
    }
}

#[test]
fn a_lamp_shines_through_a_material_that_casts_no_shadows_in_every_renderer() {
    let scene = |casts_shadows: bool| {
        format!(
            "camera = {{ position = [0, 0.5, 1], target = [0, 0, 0], fov = 2 }}
            lights = [{{ type = 'point', position = [0, 2, 0], ambient = 0, attenuation = [1, 0, 0], radius = 0.1, shadows = true }}]
            objects = [{{ mesh = 'plane', material = 'white' }}, {{ mesh = 'sphere', material = 'bulb', position = [0, 2, 0], scale = 0.5 }}]
            {MATERIALS}
            bulb = {{ color = 0, specular = 0, double_sided = true, casts_shadows = {casts_shadows} }}"
        )
    };
    let lab = Lab::new(Driver::Lavapipe);
    assert_within(lab.render_light(&scene(true), "--size 3x3").at(1, 1), DVec3::ZERO, 0.0);
    for options in ["", "--indirect --no-refine"] {
        assert_within(lab.render_light(&scene(false), &format!("--size 3x3 {options}")).at(1, 1), DVec3::ONE, 0.01);
    }
    for way in BOTH_TRACERS {
        let options = format!("--size 3x3 --path-trace --samples 4 {}", way.tracer_option());
        assert_within(way.lab().render_light(&scene(false), &options).at(1, 1), DVec3::ONE, 0.01);
    }
}
