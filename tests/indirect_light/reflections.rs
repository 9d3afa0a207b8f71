//! What a traced reflection shows.

use tealight::glam::DVec3;

use crate::common::{
    Driver, Lab,
    light::{LightPicture, assert_within},
    ways::BOTH_TRACERS,
};

/// A cube, lit by a lamp and by ambient light, and shadowed by a ball. They stand behind the plane z = 0.
fn scene(camera_z: f32, mirror: &str) -> String {
    let mirror_object = "{ mesh = 'cube', material = 'mirror', position = [0, 0, -0.1], scale = [9, 9, 0.1] }";
    format!(
        "camera = {{ position = [0, 0, {camera_z}], target = [0, 0, {}], fov = 40 }}
        render = {{ ambient = 0.3, reflections = true }}
        materials.paint = {{ color = [0.9, 0.5, 0.2], specular = 0 }}
        materials.mirror = {{ metallic = 1, {mirror} }}
        lights = [{{ type = 'point', position = [0, 2, 1.5], ambient = 0.2, specular = 0, shadows = true }}]
        objects = [
            {{ mesh = 'cube', material = 'paint', position = [0, 0, 5], scale = [1.5, 1.5, 1] }},
            {{ mesh = 'sphere', material = 'paint', position = [0, 0.7, 3.2], scale = 0.3 }},
            {}
        ]",
        -camera_z,
        if camera_z > 0.0 { mirror_object } else { "" },
    )
}

fn mean_difference(a: &LightPicture, b: &LightPicture) -> f64 {
    a.pixels.iter().zip(&b.pixels).map(|(a, b)| (a - b).abs().max_element()).sum::<f64>() / a.pixels.len() as f64
}

/// The scene is the same left and right, so the picture need not be flipped.
#[test]
fn a_mirror_shows_what_the_rasteriser_sees_from_behind_it() {
    for way in BOTH_TRACERS {
        let (lab, options) = (way.lab(), format!("--size 96x96 --msaa 1 {}", way.tracer_option()));
        let in_mirror = lab.render_light(&scene(1.0, "roughness = 0"), &options);
        let from_behind = lab.render_light(&scene(-1.0, "roughness = 0"), &options);
        // The two differ only where the mirror shows the ambient light in place of the background.
        let middle = |picture: &LightPicture| LightPicture {
            width: 72,
            height: 72,
            pixels: (12..84).flat_map(|y| (12..84).map(move |x| picture.at(x, y))).collect(),
        };
        let difference = mean_difference(&middle(&in_mirror), &middle(&from_behind));
        assert!(difference < 0.02 * middle(&from_behind).mean().x, "{way:?}: {difference}");
    }
}

#[test]
fn a_rough_metal_mirrors_only_the_ambient_light() {
    let picture =
        Lab::new(Driver::Lavapipe).render_light(&scene(1.0, "roughness = 0.6"), "--size 32x32 --view ambient");
    assert_within(picture.at(16, 16), DVec3::splat(0.3), 0.01);
}

#[test]
fn a_spotlights_ambient_light_stays_within_its_cone_in_a_mirror() {
    for (cone_masks_ambient, outside_the_cone) in [(true, 0.0), (false, 0.5)] {
        // The mirror shows the wall behind the camera. The cone covers only the middle of that wall.
        let scene = format!(
            "camera = {{ position = [0, 0, 1], target = [0, 0, -1], fov = 40 }}
            render.reflections = true
            materials.wall = {{ ambient = 1, diffuse = 0, specular = 0 }}
            materials.mirror = {{ metallic = 1, roughness = 0 }}
            objects = [
                {{ mesh = 'cube', material = 'wall', position = [0, 0, 5], scale = [9, 9, 1] }},
                {{ mesh = 'cube', material = 'mirror', position = [0, 0, -0.1], scale = [9, 9, 0.1] }},
            ]
            [[lights]]
            type = 'spot'
            position = [0, 0, 2]
            direction = [0, 0, 1]
            cone = [15, 20]
            ambient = 0.5
            cone_masks_ambient = {cone_masks_ambient}"
        );
        let picture = Lab::new(Driver::Lavapipe).render_light(&scene, "--size 64x64 --msaa 1");
        assert_within(picture.at(32, 32), DVec3::splat(0.5), 0.02);
        assert!((picture.at(8, 32) - outside_the_cone).abs().max_element() < 0.01, "{}", picture.at(8, 32));
    }
}
