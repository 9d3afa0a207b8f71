//! Models that were lit for a rasteriser, under bounced light.

use tealight::{Scene, glam::DVec3};

use super::{Way, known_answers::MATT};
use crate::common::{
    Lab,
    light::{LightPicture, assert_within},
    stderr,
};

const METHODS: [&str; 2] = ["--path-trace --samples 16", "--indirect"];

/// A cube from -1 to 1 whose faces point inward, and are one-sided.
const INSIDE_OUT: &str = "v -1 -1 -1\nv 1 -1 -1\nv 1 1 -1\nv -1 1 -1\nv -1 -1 1\nv 1 -1 1\nv 1 1 1\nv -1 1 1
f 1 2 3 4\nf 8 7 6 5\nf 5 6 2 1\nf 4 3 7 8\nf 1 4 8 5\nf 6 7 3 2\n";

/// The camera looks down at a floor. `blocker` is one more object.
fn scene(auto_lighting: bool, light: &str, blocker: &str) -> String {
    format!(
        "camera = {{ position = [0, 3, 0], target = [0, 0, 0], fov = 2 }}
        render.auto_lighting = {auto_lighting}
        materials.floor = {{ color = 0.5, {MATT} }}
        materials.shell = {{ color = 0, specular = 0, double_sided = false }}
        objects = [{{ mesh = 'plane', material = 'floor' }}, {{ name = 'cover', material = 'shell', {blocker} }}]
        lights = [{{ name = 'lamp', ambient = 0, {light} }}]"
    )
}

fn render(lab: &Lab, scene: &str, method: &str) -> (LightPicture, String) {
    lab.write("a.toml", scene);
    let output = lab.run(&format!("render a.toml --size 8x8 {method} -o a.exr --validate"));
    assert!(output.status.success(), "{}", stderr(&output));
    (LightPicture::open(&lab.path("a.exr")), stderr(&output))
}

#[test]
fn what_shuts_the_light_in_or_out_is_opened_or_else_named() {
    let lab = Way::Lavapipe.lab();
    lab.write("inside-out.obj", INSIDE_OUT);
    // Both lights arrive at a cosine of 0.8.
    let (sun, lamp) = ("type = 'directional', direction = [3, -4, 0]", "type = 'point', position = [-1.5, 2, 0]");
    for (light, blocker, warning) in [
        (
            lamp,
            "mesh = 'sphere', position = [-1.5, 2, 0], scale = 0.1",
            "light 1 (`lamp`) is inside object 2 (`cover`)",
        ),
        (sun, "mesh = 'inside-out.obj', scale = 1.5", "object 2 (`cover`) keeps nearly all"),
        (sun, "mesh = 'inside-out.obj', scale = 50", "object 2 (`cover`) keeps nearly all"),
    ] {
        for method in METHODS {
            let (picture, warnings) = render(&lab, &scene(true, light, blocker), method);
            assert_within(picture.mean(), DVec3::splat(0.5 * 0.8), 0.02);
            assert!(!warnings.contains("cover"), "{warnings}");
        }
        let (picture, warnings) = render(&lab, &scene(false, light, blocker), METHODS[0]);
        assert_eq!(picture.mean(), DVec3::ZERO);
        assert!(warnings.contains(warning), "{warnings}");
    }
}

#[test]
fn an_ordinary_shadow_is_kept_and_the_rasteriser_draws_it_too() {
    let lab = Way::Lavapipe.lab();
    let sun = "type = 'directional', direction = [3, -4, 0]";
    let scene = scene(true, sun, "mesh = 'cube', position = [-0.75, 1, 0], scale = 0.2").replace("fov = 2", "fov = 20");
    assert_within(render(&lab, &scene, "").0.at(4, 4), DVec3::splat(0.4), 0.01);
    for method in METHODS {
        let (picture, _) = render(&lab, &scene, method);
        assert!(picture.at(4, 4).x < 0.02, "{method}: {}", picture.at(4, 4));
        assert_within(picture.at(7, 7), DVec3::splat(0.4), 0.02);
    }
}

/// In a closed ball whose colour is 0.8, the bounces make all light 1 / (1 - 0.8) times as bright.
#[test]
fn the_exposure_takes_back_what_the_bounces_add() {
    let lab = Way::Lavapipe.lab();
    let scene = |auto_lighting: bool| {
        format!(
            "camera = {{ position = [0, 0, 0.5], target = [0, 0, -1] }}
            render.auto_lighting = {auto_lighting}
            materials.wall = {{ color = 0.8, {MATT}, double_sided = true }}
            objects = [{{ mesh = 'sphere', material = 'wall' }}]
            lights = [{{ type = 'point', position = [0, 0, 0], ambient = 0, intensity = 0.5 }}]"
        )
    };
    assert_within(render(&lab, &scene(true), "").0.mean(), DVec3::splat(0.4), 0.01);
    assert_within(render(&lab, &scene(false), METHODS[0]).0.mean(), DVec3::splat(2.0), 0.05);
    for method in METHODS {
        assert_within(render(&lab, &scene(true), method).0.mean(), DVec3::splat(0.4), 0.15);
    }
}

#[test]
fn a_model_by_itself_has_auto_lighting() {
    let lab = Way::Lavapipe.lab();
    lab.write("a.glb", crate::models::builder::Gltf::square().glb());
    for model in [lab.path("a.glb"), "builtin:models/vase.obj".into()] {
        assert!(Scene::open(model).unwrap().render.auto_lighting);
    }
}
