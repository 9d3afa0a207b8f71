//! Rendered pixels against the equation, as an independent ray caster works it out.

use crate::{
    common,
    common::{
        DRIVERS, Driver, Lab, assert_near,
        oracle::{MESHES, Oracle, srgb},
        random, share_within, smooth_share_within,
    },
};
use proptest::prelude::*;
use rayon::prelude::*;

proptest! {
    #![proptest_config(common::seeded::seeded(6))]

    #[test]
    fn random_scenes_follow_the_equation(
        scene in random::scene(MESHES, 2, 3), time in 0.0..20.0, width in 200..330_u32, height in 170..250_u32,
    ) {
        let expected = Oracle::new(&scene, time).render(width, height);
        let options = format!("--size {width}x{height} --time {time}");
        // Both ways of reading the lights, on both drivers.
        let exact = DRIVERS.into_par_iter().flat_map(|driver| [Lab::new(driver), Lab::new(driver).with("TEALIGHT_GPU_PATHS", "1")]);
        let exact = exact.map(|lab| {
            (share_within(&lab.render_text(&scene, &format!("{options} --msaa 1 --no-lod")), &expected, 3), "pixels")
        });
        // At the default settings edges are blended, so only the smooth parts can be compared.
        let blended = DRIVERS.into_par_iter().map(|driver| {
            (smooth_share_within(&Lab::new(driver).render_text(&scene, &options), &expected, 3), "smooth pixels")
        });
        for (share, what) in Vec::from_par_iter(exact.chain(blended)) {
            prop_assert!(share >= 0.997, "only {share} of the {what} agree");
        }
    }
}

/// At the centre N = V = +Z, d = 5, N·L = V·R = 0.8 and the attenuation is 1/2.
const WALL: &str = "
    camera.position = [0, 0, 5]
    materials.wall = { color = [1, 0.5, 0.25], shininess = 2, specular = 0.5, emissive = [0, 0, 0.1] }
    objects = [{ mesh = 'cube', material = 'wall', position = [0, 0, -1] }]
    lights = [{ type = 'point', position = [3, 0, 4], attenuation = [1, 0.1, 0.02] }]
    [render]
    ambient = 0.5
";
const SURFACE: [f64; 3] = [1.0, 0.5, 0.25];
const AMBIENT: f64 = 0.2 * (0.5 + 0.5);
const DIFFUSE: f64 = 0.5 * 0.7 * 0.8;
const SPECULAR: f64 = 0.5 * 0.5 * 0.8 * 0.8;

fn lit_wall() -> [f64; 3] {
    [0, 1, 2].map(|channel| SURFACE[channel] * (AMBIENT + DIFFUSE) + SPECULAR + [0.0, 0.0, 0.1][channel])
}

fn centre(lab: &Lab, scene: &str, options: &str) -> [u8; 3] {
    lab.render_text(scene, &format!("--size 33x33 {options}"))[(16, 16)].0
}

#[test]
fn each_view_shows_its_part_of_the_equation() {
    let views = [
        ("lit", lit_wall().map(srgb)),
        ("ambient", SURFACE.map(|surface| srgb(surface * AMBIENT))),
        ("diffuse", SURFACE.map(|surface| srgb(surface * DIFFUSE))),
        ("specular", [srgb(SPECULAR); 3]),
        ("attenuation", [srgb(0.5); 3]),
        ("unlit", SURFACE.map(srgb)),
        ("normals", [128, 128, 255]),
        ("light-count", [0, 0, 255]),
        ("lod", [255, 0, 0]),
    ];
    for lab in DRIVERS.map(Lab::new) {
        for (view, expected) in views {
            assert_near(centre(&lab, WALL, &format!("--view {view}")), expected, 1);
        }
        let lines = lab.render_text(WALL, "--size 99x99 --view wireframe --msaa 1");
        let drawn: Vec<_> = lines.pixels().filter(|pixel| pixel.0 != [0; 3]).collect();
        // The face is 48 pixels wide, with four edges and a diagonal.
        assert!((4 * 48..7 * 48).contains(&drawn.len()), "{}", drawn.len());
        drawn.iter().for_each(|pixel| assert_near(pixel.0, SURFACE.map(srgb), 1));
    }
}

#[test]
fn exposure_and_tone_mapping_follow_their_curves() {
    let aces = |x: f64| x * (2.51 * x + 0.03) / (x * (2.43 * x + 0.59) + 0.14);
    type Curve = fn(f64) -> f64;
    let curves: [(_, Curve); 3] = [("none", |x| x), ("reinhard", |x| x / (1.0 + x)), ("aces", aces)];
    for (name, curve) in curves {
        let pixel = centre(&Lab::new(Driver::Lavapipe), &format!("{WALL}exposure = 2\ntone_map = '{name}'"), "");
        assert_near(pixel, lit_wall().map(|light| srgb(curve(2.0 * light))), 1);
    }
}

#[test]
fn per_vertex_light_is_the_equation_at_the_corners_even_out_of_view() {
    // Each corner is 3 from the light, with N·L = 1/3. The camera sees none of them.
    let scene = "
        camera = { position = [0, 0.5, 0], target = [0, 0, 0] }
        render = { shading = 'vertex', color_space = 'display' }
        materials.floor = { specular = 0, ambient = 0, diffuse = 1, double_sided = true }
        lights = [{ type = 'point', position = [0, 1, 0], range = 6, intensity = 2 }]
    ";
    let expected = (255.0_f64 * 2.0 / 3.0 * (1.0 - 0.5_f64.powi(4)).powi(2)).round() as u8;
    for lab in DRIVERS.map(Lab::new) {
        for side in [2, -2] {
            let floor = format!("objects = [{{ mesh = 'plane', material = 'floor', scale = [2, {side}, 2] }}]");
            assert_near(centre(&lab, &format!("{scene}{floor}"), ""), [expected; 3], 1);
        }
    }
}

#[test]
fn degenerate_inputs_give_the_equations_value_and_not_nan() {
    // One light sits on the surface, and the other is straight behind it, where L + V is zero.
    let scene = "
        camera.position = [0, 0, 5]
        render = { specular = 'blinn-phong', backlit_specular = true, color_space = 'display' }
        materials.wall = { shininess = 0, specular = 0, diffuse = 0 }
        objects = [{ mesh = 'cube', material = 'wall', position = [0, 0, -1] }]
        lights = [{ type = 'point' }, { type = 'directional', direction = [0, 0, 1] }]
    ";
    for lab in DRIVERS.map(Lab::new) {
        assert_near(centre(&lab, scene, ""), [102; 3], 1);
    }
}

#[test]
fn scenes_without_objects_or_lights_render() {
    for lab in DRIVERS.map(Lab::new) {
        assert_near(centre(&lab, "render.background = [0.2, 0.5, 7]", ""), [0.2, 0.5, 1.0].map(srgb), 1);
        assert_eq!(centre(&lab, "lights = [{ type = 'spot', shadows = true }]", ""), [0; 3]);
        assert_eq!(centre(&lab, "render.background = 1\nobjects = [{ mesh = 'sphere' }]", ""), [0; 3]);
    }
}

#[test]
fn markers_show_the_lights_colour_unless_it_is_off() {
    let lab = Lab::new(Driver::Lavapipe);
    for (keys, expected) in [
        ("type = 'point'", [255, 128, 0]),
        ("type = 'spot'", [255, 128, 0]),
        ("type = 'point', enabled = false", [0; 3]),
    ] {
        let scene = format!(
            "camera.position = [0, 0, 1]\nrender.color_space = 'display'
            lights = [{{ {keys}, color = [1, 0.5, 0], marker = true }}]"
        );
        assert_near(centre(&lab, &scene, ""), expected, 1);
    }
}

#[test]
fn multisampling_blends_edges_and_one_sample_does_not() {
    let scene = "camera.position = [0, 0, 5]\nmaterials.white.emissive = 1
        objects = [{ mesh = 'cube', material = 'white', rotation = { axis = [0, 0, 1], angle = 20 } }]";
    for lab in DRIVERS.map(Lab::new) {
        let greys =
            |options| lab.render_text(scene, options).pixels().filter(|pixel| (1..255).contains(&pixel[0])).count();
        assert_eq!(greys("--size 64x64 --msaa 1"), 0);
        assert!(greys("--size 64x64") > 80);
    }
}
