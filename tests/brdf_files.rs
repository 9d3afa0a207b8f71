//! A user's `.brdf` file: in both renderers, in the probe, in the window and in `tealight brdf`.

use std::f64::consts::PI;

use image::{Rgb, RgbImage};
use tealight::{Scene, glam::DVec3};

use crate::common::{
    Driver, Lab,
    desktop::Desktop,
    difference,
    light::assert_within,
    share_within, stderr,
    ways::{BOTH_TRACERS, WAYS, Way},
};

/// With one parameter, `body` begins on line 7.
fn file(parameters: &str, body: &str) -> String {
    format!(
        "analytic\n::begin parameters\n{parameters}\n::end parameters\n::begin shader\n\
        vec3 BRDF(vec3 L, vec3 V, vec3 N, vec3 X, vec3 Y) {{\n{body}\n}}\n::end shader\n"
    )
}

const GAIN: &str = "float gain 0 1 1";
const MATT: &str = "return gain * surface_color / 3.14159265;";

/// `tealight brdf` uses no Vulkan, so it has no `--validate`.
fn analysis(lab: &Lab, arguments: &str) -> serde_json::Value {
    serde_json::from_str(&lab.succeed(&format!("brdf {arguments} --json"))).unwrap()
}

/// One point of a floor, seen from `degrees` off its normal. The eye is on the side of +Z.
fn floor(material: &str, degrees: f64, more: &str) -> String {
    let (sine, cosine) = degrees.to_radians().sin_cos();
    format!(
        "camera = {{ position = [0, {cosine}, {sine}], fov = 0.2 }}
        materials.mine = {{ {material} }}
        objects = [{{ mesh = 'plane', material = 'mine', scale = 9 }}]
        {more}"
    )
}

#[test]
fn a_brdf_of_one_over_pi_is_a_diffuse_of_one_under_every_kind_of_light() {
    let scene = |material: &str| {
        format!(
            "camera.position = [0, 3, 5]
            render = {{ ambient = 0.05, environment = 'sky', environment_intensity = 0.3 }}
            materials.mine = {{ {material}, color = [1, 0.7, 0.4], texture = 'builtin:textures/crate.png' }}
            objects = [
                {{ mesh = 'plane', material = 'mine', scale = 4, position = [0, -1, 0] }},
                {{ mesh = 'sphere', material = 'mine' }},
                {{ mesh = 'cube', material = 'gold', scale = 0.4, position = [2, 0, 0] }},
            ]
            lights = [
                {{ type = 'point', position = [2, 2, 2], attenuation = [1, 0.2, 0.1], ambient = 0, shadows = true }},
                {{ type = 'spot', position = [-2, 3, 0], cone = [15, 25], color = [0, 0.5, 0], ambient = 0 }},
                {{ type = 'directional', direction = [1, -1, -1], intensity = 0.3, ambient = 0 }},
                {{ type = 'rect', position = [0, 3, -2], intensity = 5, ambient = 0 }},
            ]"
        )
    };
    for way in WAYS {
        let lab = way.lab();
        lab.write("mine.brdf", file(GAIN, MATT));
        // Each shader that traces rays takes up to minutes to compile for a scene with so many kinds of light.
        let mut modes = vec![""];
        if BOTH_TRACERS.contains(&way) {
            modes.push("--path-trace --samples 256 --bounces 2");
        }
        if way == Way::Lavapipe {
            modes.push("--indirect");
        }
        for mode in modes {
            let options = format!("--size 48x32 {mode} {}", way.tracer_option());
            let [own, built_in] = ["brdf = 'mine.brdf'", "ambient = 1, diffuse = 1, specular = 0"]
                .map(|material| lab.render_light(&scene(material), &options).shrunk(8));
            for (own, built_in) in own.pixels.into_iter().zip(built_in.pixels) {
                assert_within(own, built_in, 0.02);
            }
        }
    }
}

/// It takes names that the engine's shaders have, and one of GLSL's own.
const CLASHING: &str = "analytic
::begin parameters
float frame 0 10 2
bool lights 0
color draw 1 1 1
::end parameters
::begin shader
const float PI = 3.0;
struct Surface { float shadow; };
vec3 reflect(vec3 I, vec3 N) { return 2.0 * dot(I, N) * N - I; }
vec3 BRDF(vec3 L, vec3 V, vec3 N, vec3 X, vec3 Y) {
    Surface surface = Surface(dot(reflect(L, N), V));
    watch(surface.shadow);
    return lights ? draw * pow(surface.shadow, frame) / PI : vec3(0.0);
}
::end shader";

#[test]
fn a_file_has_its_own_names_and_the_scene_gives_its_parameters() {
    let material = "brdf = 'mine.brdf', parameters = { frame = 3, lights = true, draw = [0.2, 0.4, 0.6] }";
    // The light is 45° from the normal and opposite the eye, so its mirror direction is 25° from the eye.
    let scene = floor(material, 20.0, "lights = [{ type = 'directional', direction = [0, -1, 1] }]");
    let alignment = 25.0_f64.to_radians().cos();
    let brdf = DVec3::new(0.2, 0.4, 0.6) * alignment.powi(3) / 3.0;
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("mine.brdf", CLASHING);
    for mode in ["", "--path-trace --samples 4"] {
        let light = lab.render_light(&scene, &format!("--size 8x8 {mode}"));
        assert_within(light.mean(), PI * brdf * 0.5_f64.sqrt(), 0.003);
    }

    let probed = lab.json("probe scene.toml 4 4 --size 9x9");
    let call = &probed["lights"][0]["brdf"];
    assert_eq!(probed["matches_equation"], true);
    assert_within(DVec3::from_array(serde_json::from_value(call["value"].clone()).unwrap()), brdf, 0.003);
    assert_eq!(call["watched"][0]["line"], 13, "{call}");
    assert!(lab.succeed("probe scene.toml 4 4 --size 9x9").contains(&format!("{alignment:.3}")));

    let opened = Scene::load(lab.path("scene.toml")).unwrap();
    opened.save(lab.path("saved.toml")).unwrap();
    assert_eq!(Scene::load(lab.path("saved.toml")).unwrap().materials, opened.materials);
}

/// A narrow lobe whose integral is 0.8 reflects 0.8 times the cosine at its centre.
#[test]
fn in_the_furnace_a_floor_has_its_albedo_however_sharp_the_lobe() {
    for way in BOTH_TRACERS {
        let lab = way.lab();
        for (center, exponent, degrees) in
            [("reflect(-L, N)", 40, 30.0), ("reflect(-L, N)", 20_000, 60.0), ("L", 3000, 45.0_f64)]
        {
            let lobe = format!("0.8 * (n + 2.0) / 6.2831853 * pow(max(dot({center}, V), 0.0), n)");
            lab.write("mine.brdf", file(&format!("float n 1 1e5 {exponent}"), &format!("return vec3(0.03 + {lobe});")));
            let scene = floor("brdf = 'mine.brdf'", degrees, "render.environment = 'furnace'");
            let albedo = DVec3::splat(0.03 * PI + 0.8 * degrees.to_radians().cos());
            for mode in ["", "--path-trace --samples 256"] {
                let light = lab.render_light(&scene, &format!("--size 16x16 {mode} {}", way.tracer_option()));
                assert_within(light.mean(), albedo, 0.02);
            }
        }
    }
}

#[test]
fn a_light_straight_overhead_has_an_angle_around_the_normal() {
    let lab = Lab::new(Driver::SwiftShader);
    lab.write("mine.brdf", file(GAIN, "return vec3(0.1 * length(normalize(L.xy)));"));
    let light =
        lab.render_light(&floor("brdf = 'mine.brdf'", 10.0, "lights = [{ type = 'directional' }]"), "--size 4x4");
    assert_within(light.mean(), DVec3::splat(0.1 * PI), 0.003);
    assert!(analysis(&lab, "mine.brdf")["warning"].is_null());
}

#[test]
fn nan_and_negative_light_are_named_with_their_angles_and_drawn_as_black() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write(
        "scene.toml",
        "camera.position = [0, 2, 4]
        render = { bloom = 0.2, indirect_light = true, background = 0.2 }
        materials.mine.brdf = 'mine.brdf'
        objects = [{ mesh = 'sphere', material = 'mine' }, { mesh = 'plane', scale = 3, position = [0, -1, 0] }]
        lights = [{ type = 'directional', direction = [0.2, -1, -0.5], ambient = 0 }]",
    );
    let render = |value: &str| {
        lab.write("mine.brdf", file(GAIN, &format!("return vec3({value});")));
        let output = lab.run("render scene.toml -o out.png --size 64x48 --no-refine --validate");
        assert!(output.status.success(), "{}", stderr(&output));
        (lab.picture("out.png"), stderr(&output))
    };
    let (expected, log) = render("max(L.z - 0.5, 0.0)");
    assert!(!log.contains("mine.brdf"), "{log}");
    // Without `gain`, a driver may replace the two equal roots with an absolute value.
    let two_roots = "sqrt(L.z - 0.5) * sqrt(L.z - 0.5 * gain)";
    for (value, words) in [(two_roots, "mine.brdf:7: BRDF gives NaN"), ("L.z - 0.5", "gives negative light")] {
        let (picture, log) = render(value);
        assert!(log.contains(words) && log.contains("° from N"), "{log}");
        assert_eq!(share_within(&picture, &expected, 1), 1.0, "{value}");
    }
}

#[test]
fn each_mistake_is_an_error_that_names_its_place() {
    let lab = Lab::new(Driver::Lavapipe);
    for (text, words) in [
        (file(GAIN, "\nreturn vec3(gian);"), "mine.brdf:8: "),
        (file("float gain 0 1", MATT), "mine.brdf:3: expected `float NAME"),
        (file("float float 0 1 1", "return L;"), "mine.brdf:3: a parameter cannot have this name"),
        (file(GAIN, MATT).replace("vec3 X, ", ""), "mine.brdf:6: the file must define `vec3 BRDF("),
        (file(GAIN, "while (gain > 0.0) L = -L;\nreturn L;"), "mine.brdf:7: BRDF was stopped"),
        (file(GAIN, MATT).replace("vec3 BRDF", "uniform sampler2D map;\nvec3 BRDF"), "mine.brdf:6: "),
    ] {
        lab.write("mine.brdf", text);
        for command in ["render mine.brdf -o out.png", "brdf mine.brdf"] {
            let message = lab.fail(command);
            assert!(message.contains(words), "{message}");
        }
    }
    lab.write("mine.brdf", file(GAIN, MATT));
    for (material, words) in [
        ("brdf = 'mine.brdf', parameters = { gian = 1 }", "did you mean `gain`"),
        ("brdf = 'mine.brdf', parameters = { gain = true }", "must be a number"),
        ("brdf = 'lost.brdf'", "lost.brdf"),
    ] {
        lab.write("scene.toml", floor(material, 10.0, ""));
        let message = lab.fail("render scene.toml -o out.png");
        assert!(message.contains("scene.toml:2: ") && message.contains(words), "{message}");
    }
}

/// The CPU only tries the material's own colour and black, so it never meets this loop.
#[test]
fn the_gpu_stops_a_loop_that_the_cpu_has_missed() {
    let lab = Lab::new(Driver::SwiftShader);
    let body = "float turns = 0.0;\nwhile (surface_color.r != surface_color.b) turns++;\nreturn vec3(turns / 5e4);";
    lab.write("mine.brdf", file(GAIN, body));
    let material = "brdf = 'mine.brdf', texture = 'builtin:textures/planks.png'";
    let light = lab.render_light(&floor(material, 10.0, "lights = [{ type = 'directional' }]"), "--size 4x4");
    assert_within(light.mean(), DVec3::splat(PI * 5000.0 / 5e4), 0.003);
}

#[test]
fn only_a_scene_with_a_file_needs_the_compiler() {
    let lab = Lab::new(Driver::Lavapipe).with("PATH", "nowhere").with("VULKAN_SDK", "nowhere");
    lab.succeed("render materials -o out.png --size 16x16 --path-trace --samples 1");
    lab.succeed("brdf gold");
    assert!(lab.fail("render shading-models -o out.png").contains("needs the program `glslc`"));
}

#[test]
fn the_command_finds_the_albedo_and_judges_energy_and_reciprocity() {
    let lab = Lab::new(Driver::Lavapipe);
    for (model, conserves_energy, is_reciprocal) in [
        ("builtin:brdfs/lambert.brdf", true, true),
        ("builtin:brdfs/oren-nayar.brdf", true, true),
        ("builtin:brdfs/toon.brdf", false, false),
        ("normalised-10 --scene phong-energy", true, true),
        ("phong-10 --scene phong-energy", false, false),
    ] {
        let analysis = analysis(&lab, model);
        assert_eq!(
            [&analysis["conserves_energy"], &analysis["reciprocal"]],
            [conserves_energy, is_reciprocal],
            "{model}"
        );
    }
    // With the light overhead, Phong's highlight of exponent n adds 2 / (n + 2) to the diffuse coefficient.
    let overhead = &analysis(&lab, "phong-10 --scene phong-energy -o plot.png")["albedo"][0];
    assert!((overhead["value"][0].as_f64().unwrap() - (0.7 + 2.0 / 12.0)).abs() < 0.002, "{overhead}");
    let plot = lab.picture("plot.png");
    assert!(plot.pixels().filter(|&pixel| pixel != plot.get_pixel(0, 0)).count() > 5000);
    assert!(lab.fail("brdf gols").contains("did you mean `gold`"));
}

#[test]
fn any_two_pictures_of_one_size_are_compared() {
    let lab = Lab::new(Driver::Lavapipe);
    for (name, width, grey) in [("black", 20, 0), ("white", 20, 255), ("wide", 30, 0)] {
        RgbImage::from_pixel(width, 20, Rgb([grey; 3])).save(lab.path(&format!("{name}.png"))).unwrap();
    }
    assert_eq!(lab.json("compare black.png black.png")["flip"], 0.0);
    assert!(lab.json("compare black.png white.png -o error.png")["flip"].as_f64().unwrap() > 0.9);
    assert!(lab.fail("compare black.png wide.png").contains("wide.png: it has 30x20 pixels"));
}

#[test]
fn the_window_follows_the_file_and_a_new_parameter_compiles_nothing() {
    let lab = Lab::new(Driver::Lavapipe).with("TEALIGHT_LOG", "debug");
    let scene = |gain: f32| {
        let material = format!("brdf = 'mine.brdf', parameters = {{ gain = {gain} }}");
        floor(&material, 10.0, "render.color_space = 'display'\nlights = [{ type = 'directional' }]")
    };
    lab.write("mine.brdf", file(GAIN, MATT));
    lab.write("scene.toml", scene(0.8));
    let mut desktop = Desktop::new(lab);
    let grey = |level| RgbImage::from_pixel(160, 120, Rgb([level; 3]));
    desktop.open("scene.toml --size 160x120");
    desktop.xdotool("key Tab");
    desktop.see("the file", &grey(204));

    let compilations = desktop.log().matches("compiling").count();
    desktop.lab.write("scene.toml", scene(0.4));
    desktop.see("the new parameter", &grey(102));
    assert_eq!(desktop.log().matches("compiling").count(), compilations, "{}", desktop.log());

    desktop.lab.write("mine.brdf", file(GAIN, "return oops;"));
    desktop.hear("mine.brdf:7: ");
    desktop.wait_for("the error, over the last picture that worked", |desktop| {
        let shown = desktop.window();
        let is_the_picture = |x, y| difference(shown[(x, y)].0, [102; 3]) <= 1;
        is_the_picture(0, 0) && !is_the_picture(20, 12)
    });
    desktop.lab.write("mine.brdf", file(GAIN, &MATT.replace("gain", "0.5 * gain")));
    desktop.see("the saved file", &grey(51));
    desktop.quit();
}
