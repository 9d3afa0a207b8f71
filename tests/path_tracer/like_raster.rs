//! With no bounces, the path tracer gives the forward pass's picture without its ambient terms. The forward pass is held
//! to the equation by other tests, and shares none of the code that finds and reads a surface.

use super::{BOTH_TRACERS, Way};
use crate::common::{filtered_psnr, smooth_share_within};

const SIZE: &str = "--size 160x120";
const LIGHTS: &str = "
    lights = [
        { type = 'point', position = [-2, 4, 3], attenuation = [1, 0.05, 0.02], specular = [1, 0.5, 0], ambient = 0, shadows = true, marker = true },
        { type = 'spot', position = [3, 4, 2], direction = [-1, -2, -1], cone = [20, 35], color = [0.1, 0.3, 0.6], range = 12, ambient = 0, shadows = true },
        { type = 'directional', direction = [1, -2, -1], intensity = 0.3, ambient = 0, shadows = true },
    ]
";

#[track_caller]
fn assert_alike(way: Way, scene: &str, files: &[(&str, &str)]) {
    let lab = way.lab();
    for (name, text) in files {
        lab.write(name, text);
    }
    let raster = lab.render_text(scene, &format!("{SIZE} --no-lod"));
    let traced = lab.render_text(scene, &way.options(&format!("{SIZE} --bounces 0 --samples 64")));
    let (psnr, share) = (filtered_psnr(&traced, &raster), smooth_share_within(&traced, &raster, 6));
    assert!(psnr > 36.0 && share > 0.98, "{way:?}: {psnr:.1} dB, and {share:.3} of the smooth pixels agree");
}

#[test]
fn every_brdf_under_every_punctual_light() {
    let scene = format!(
        "camera = {{ position = [0, 5, 9], target = [0, 1, 0] }}
        render = {{ background = [0.2, 0.1, 0.3], tone_map = 'aces', exposure = 0.8 }}
        {LIGHTS}
        objects = [
            {{ mesh = 'plane', material = 'floor', scale = [6, 1, 4] }},
            {{ mesh = 'teapot', material = 'phong', position = [-2.8, 0.86, -1], scale = [-1, 1, 1] }},
            {{ mesh = 'sphere', material = 'blinn', position = [0, 1, -1] }},
            {{ mesh = 'sphere', material = 'metal', position = [2.5, 1, -1] }},
            {{ mesh = 'sphere', material = 'layers', position = [-1, 0.7, 2], scale = [1.2, 0.7, 0.7], rotation.angle = 30 }},
        ]
        [materials]
        floor = {{ specular = 0.2 }}
        phong = {{ color = [0.9, 0.3, 0.2], shininess = 8, tint_specular = true }}
        blinn = {{ color = [0.2, 0.7, 0.3], shininess = 30, highlight = 'blinn-phong' }}
        metal = {{ color = [1, 0.8, 0.4], metallic = 0.8, roughness = 0.5 }}
        layers = {{ color = [0.1, 0.1, 0.6], roughness = 0.7, clearcoat = 1, clearcoat_roughness = 0.4, sheen_color = 0.5, sheen_roughness = 0.5 }}"
    );
    assert_alike(Way::CurrentLavapipe, &scene, &[]);
}

#[test]
fn maps_cut_outs_vertex_colours_and_one_sided_surfaces() {
    let triangle = "v -1 0 0 1 0 0\nv 1 0 0 0 1 0\nv 0 2 0 0 0 1\nf 1 2 3\n";
    let scene = format!(
        "camera = {{ position = [0, 5, 9], target = [0, 1, 0] }}
        {LIGHTS}
        objects = [
            {{ mesh = 'plane', material = 'floor', scale = [6, 1, 4] }},
            {{ mesh = 'cube', material = 'bumpy', position = [-2.5, 1, 0], rotation.angle = 30 }},
            {{ mesh = 'plane', material = 'cut', position = [2.5, 1, 1], scale = 1.2 }},
            {{ mesh = 'triangle.obj', position = [0, 0, 1] }},
            # The camera is behind this one.
            {{ mesh = 'plane', position = [0, 4.6, 8], rotation = {{ axis = [1, 0, 0], angle = -90 }} }},
        ]
        [materials]
        floor = {{ specular = 0, texture = 'builtin:textures/crate.png', uv_scale = [1.5, -1] }}
        bumpy = {{ specular = 0.3, bump_map = 'builtin:textures/smiley.png', specular_map = 'builtin:textures/crate.png' }}
        cut = {{ specular = 0, texture = 'builtin:textures/smiley.png', alpha_mode = 'cutout' }}"
    );
    for way in BOTH_TRACERS {
        assert_alike(way, &scene, &[("triangle.obj", triangle)]);
    }
}

#[test]
fn bloom_and_what_skips_the_tone_map() {
    let scene = "camera.position = [0, 0, 8]
        render = { background = [0.2, 0.4, 0.6], tone_map = 'reinhard', exposure = 2, bloom = 0.3 }
        materials = { flat = { color = [0.9, 0.5, 0.1], unlit = true }, glow = { color = 0, specular = 0, emissive = [1, 1.5, 2] } }
        objects = [{ mesh = 'cube', material = 'flat', position = [-2, 0, 0] }, { mesh = 'cube', material = 'glow', position = [2, 0, 0] }]";
    assert_alike(Way::Lavapipe, scene, &[]);
}
