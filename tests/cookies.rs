//! The images that spotlights project, in both renderers.

use image::{Rgb, RgbImage};
use tealight::glam::DVec3;

use crate::common::{Driver, Lab, light::assert_within};

/// Its upper half is red and green, and its lower half is blue and white.
const QUARTERS: [DVec3; 4] = [DVec3::X, DVec3::Y, DVec3::Z, DVec3::ONE];
const MATT: &str = "materials.matt = { ambient = 0, diffuse = 1, specular = 0 }";
const TRACED: &str = "--path-trace --samples 16";

fn lab_with_quarters(driver: Driver) -> Lab {
    let lab = Lab::new(driver);
    let quarter = |x: u32, y: u32| Rgb((255.0 * QUARTERS[(x / 32 + y / 32 * 2) as usize]).as_u8vec3().to_array());
    RgbImage::from_fn(64, 64, quarter).save(lab.path("quarters.png")).unwrap();
    lab
}

/// The light is at the eye, and its cone just touches the sides of the picture.
#[test]
fn seen_from_behind_the_light_the_image_is_upright_and_fills_the_square_around_the_cone() {
    let scene = format!(
        "{MATT}\ncamera = {{ position = [3, 4, 5], target = [0, 0, 0], fov = 60 }}
        objects = [{{ mesh = 'plane', material = 'matt', scale = 900 }}]
        lights = [{{ type = 'spot', position = [3, 4, 5], direction = [-3, -4, -5], cone = [30, 30], cookie = 'quarters.png' }}]"
    );
    let ways = [(Driver::Lavapipe, ""), (Driver::SwiftShader, ""), (Driver::CurrentLavapipe, TRACED)];
    for (driver, options) in ways {
        let lab = lab_with_quarters(driver);
        let [white, with_cookie] = [scene.replace(", cookie = 'quarters.png'", ""), scene.clone()]
            .map(|scene| lab.render_light(&scene, &format!("--size 64x64 {options}")));
        for (x, y) in [(30, 30), (33, 30), (30, 33), (33, 33), (12, 12), (51, 12), (12, 51), (51, 51)] {
            assert!(white.at(x, y).x > 0.1);
            assert_within(with_cookie.at(x, y), white.at(x, y) * QUARTERS[(x / 32 + y / 32 * 2) as usize], 0.02);
        }
    }
}

#[test]
fn a_pattern_finer_than_a_pixel_gives_its_mean() {
    let lab = Lab::new(Driver::Lavapipe);
    RgbImage::from_fn(512, 512, |x, y| Rgb([255 * ((x + y) % 2) as u8; 3])).save(lab.path("checks.png")).unwrap();
    let scene = format!(
        "{MATT}\ncamera = {{ position = [0, 3, 20], target = [0, 0, 0], fov = 3 }}
        objects = [{{ mesh = 'plane', material = 'matt', scale = 90 }}]
        lights = [{{ type = 'spot', position = [0, 100, 0], cone = [3, 3], cookie = 'checks.png' }}]"
    );
    for light in lab.render_light(&scene, "--size 16x16").pixels {
        assert_within(light, DVec3::splat(0.5), 0.02);
    }
}

/// The camera sees only light that has passed the red quarter: first in fog, and then bounced off the floor.
#[test]
fn it_colours_beams_and_bounced_light() {
    let light =
        "lights = [{ type = 'spot', position = [0, 4, 0], cone = [40, 40], ambient = 0, cookie = 'quarters.png' }]";
    let beam = "camera = { position = [-0.5, 3, -0.5], target = [-1.5, 0, -1.5], fov = 5 }
        fog = { density = 0.2, min = [-4, 0, -4], max = [4, 4, 4] }";
    let bounced = "camera = { position = [-1.5, 0.2, -1.4], target = [-1.5, 1, -1.5], fov = 5 }
        render.indirect_light = true
        objects = [
            { mesh = 'plane', material = 'matt', position = [-1.5, 0, -1.5], scale = 1.3 },
            { mesh = 'cube', material = 'matt', position = [-1.5, 0.8, -1.5], scale = [0.2, 0.1, 0.2] },
        ]";
    let lab = lab_with_quarters(Driver::Lavapipe);
    for rest in [beam, bounced] {
        let scene = format!("{MATT}\n{light}\n{rest}");
        for options in
            ["--no-refine", "--path-trace --samples 16 --bounces 1"].map(|options| format!("--size 8x8 {options}"))
        {
            let options = if rest == beam { options.replace("--bounces 1", "--bounces 0") } else { options };
            let white = lab.render_light(&scene.replace(", cookie = 'quarters.png'", ""), &options).mean();
            assert!(white.x > 0.02, "{white}");
            assert_within(lab.render_light(&scene, &options).mean(), white * DVec3::X, 0.03);
        }
    }
}

#[test]
fn the_probe_has_its_colour_and_a_missing_file_names_its_line() {
    let lab = lab_with_quarters(Driver::Lavapipe);
    let scene = "camera = { position = [1, 2, -1], target = [1, 0, -1.01] }\nobjects = [{ mesh = 'plane', scale = 9 }]
        [[lights]]\ntype = 'spot'\nposition = [0, 4, 0]\ncookie = 'quarters.png'";
    lab.write("scene.toml", scene);
    let probe = lab.json("probe scene.toml 50 50 --size 101x101");
    assert_eq!(probe["lights"][0]["cookie"], serde_json::json!([0.0, 1.0, 0.0]));
    assert_eq!(probe["matches_equation"], true);

    lab.write("scene.toml", scene.replace("quarters", "missing"));
    let error = lab.fail("render scene.toml -o out.png");
    assert!(error.contains("scene.toml:6") && error.contains("missing.png"), "{error}");
}
