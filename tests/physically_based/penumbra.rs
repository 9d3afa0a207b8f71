//! Soft shadows against rays cast to the light's disc.

use image::RgbImage;
use tealight::glam::{Vec2, Vec3, vec3};

use crate::common::{DRIVERS, Driver, Lab, share_within};

const SIDE: u32 = 160;
const RAYS: u32 = 256;
/// Each is a mesh, its position and its scale.
const BLOCKERS: [(&str, Vec3, Vec3); 3] = [
    ("sphere", vec3(-2.0, 1.6, -2.0), Vec3::ONE),
    ("cube", vec3(0.5, 2.5, 0.5), vec3(0.8, 0.05, 0.6)),
    ("cube", vec3(-3.0, 1.5, 1.5), vec3(0.2, 1.2, 0.2)),
];

/// The floor from -6 to 6, seen from under the blockers. A pixel is visibility × N·L.
fn floor(lab: &Lab, kind: &str, light: Vec3, radius: &str, camera_x: f32) -> RgbImage {
    let blockers = BLOCKERS.map(|(mesh, at, scale)| format!("{{ mesh = '{mesh}', position = {at}, scale = {scale} }}"));
    let scene = format!(
        "camera = {{ position = [{camera_x}, 0.25, 0], target = [{camera_x}, 0, 0], fov = {} }}
        render.color_space = 'display'
        materials.a = {{ ambient = 0, diffuse = 1, specular = 0 }}
        objects = [{{ mesh = 'plane', material = 'a', scale = 30 }}, {}]
        lights = [{{ type = '{kind}', position = {light}, direction = {}, cone = [58, 58], shadows = true{radius} }}]",
        2.0 * 24_f32.atan().to_degrees(),
        blockers.join(", "),
        -light
    );
    lab.render_text(&scene, &format!("--size {SIDE}x{SIDE} --msaa 1 --no-lod"))
}

fn is_blocked(from: Vec3, along: Vec3) -> bool {
    BLOCKERS.iter().any(|&(mesh, at, scale)| {
        let (from, along) = ((from - at) / scale, along / scale);
        let (near, far) = ((-1.0 - from) / along, (1.0 - from) / along);
        match mesh {
            "sphere" => from.reject_from(along).length() < 1.0,
            _ => near.min(far).max_element() < near.max(far).min_element(),
        }
    })
}

#[test]
fn the_penumbra_is_that_of_rays_to_the_lights_sphere() {
    // The point light is placed so that shadows cross the edges of its cube.
    for (driver, kind, light, radius) in [
        (0, "point", vec3(-3.5, 6.0, -2.5), 0.7),
        (1, "point", vec3(-2.0, 5.0, -1.0), 0.3),
        (0, "spot", vec3(-2.0, 9.0, -1.0), 1.0),
        (1, "directional", vec3(-1.0, 1.2, -0.4), 4.0),
        (0, "directional", vec3(-0.3, 1.0, -0.2), 12.0_f32),
    ] {
        let picture = floor(&Lab::new(DRIVERS[driver]), kind, light, &format!(", radius = {radius}"), 0.0);
        let (mut penumbra, mut others, mut worst) = (Vec::new(), Vec::new(), 0.0_f32);
        for (x, y, pixel) in picture.enumerate_pixels().filter(|(x, y, _)| (x + y) % 3 == 0) {
            let at = vec3(x as f32 + 0.5, 0.0, y as f32 + 0.5) * 12.0 / SIDE as f32 - vec3(6.0, 0.0, 6.0);
            let (to_light, spread) = match kind {
                "directional" => (light.normalize(), radius.to_radians().tan()),
                _ => ((light - at).normalize(), (radius / light.distance(at)).asin().tan()),
            };
            let (right, up) = to_light.any_orthonormal_pair();
            let ray = |i: u32| {
                let on_disc = Vec2::from_angle(i as f32 * 2.399_963) * spread * ((i as f32 + 0.5) / RAYS as f32).sqrt();
                to_light + right * on_disc.x + up * on_disc.y
            };
            let visible = (0..RAYS).filter(|&i| !is_blocked(at, ray(i))).count() as f32 / RAYS as f32;
            let error = (f32::from(pixel[0]) / 255.0 / to_light.y - visible).abs();
            if visible > 0.0 && visible < 1.0 { &mut penumbra } else { &mut others }.push(error);
            // A seam or a hole would be a large error. So is the pole's foot, which its top hides from the map.
            worst = worst.max(if at.x < -1.5 && at.z > 0.8 || at.z > 2.0 { 0.0 } else { error });
        }
        let mean = penumbra.iter().sum::<f32>() / penumbra.len() as f32;
        assert!(penumbra.len() > 200 && mean <= 0.08 && worst < 0.25, "{kind}, {radius}: mean {mean}, worst {worst}");
        // Acne would darken the open floor.
        assert!(others.iter().filter(|&&error| error > 0.03).count() < others.len() / 50, "{kind}, {radius}");
    }
}

#[test]
fn shadows_hold_still_while_the_camera_moves() {
    let lab = Lab::new(Driver::Lavapipe);
    for kind in ["point", "directional"] {
        // By ten pixels.
        let [before, after] = [0.0, 0.75].map(|x| floor(&lab, kind, vec3(-3.5, 6.0, -2.5), ", radius = 1", x));
        let part = |picture, x| image::imageops::crop_imm(picture, x, 0, SIDE - 10, SIDE).to_image();
        assert!(share_within(&part(&before, 10), &part(&after, 0), 3) > 0.995, "{kind}");
    }
}

#[test]
fn a_radius_of_zero_is_the_hard_shadow() {
    let lab = Lab::new(Driver::Lavapipe);
    let [hard, zero, soft] =
        ["", ", radius = 0", ", radius = 1"].map(|radius| floor(&lab, "spot", Vec3::Y * 8.0, radius, 0.0));
    assert!(hard == zero && share_within(&hard, &soft, 8) < 0.95);
}
