//! Rectangular lights, against a numerical integral over their area.

use std::f64::consts::PI;

use tealight::glam::{DVec3, dvec3};

use super::specification::Material;
use crate::common::{
    Driver, Lab,
    light::{LightPicture, assert_within},
    share_within,
};

const SIDE: u32 = 33;
const OPTIONS: &str = "--size 33x33 --msaa 1";
const EYE: DVec3 = dvec3(0.0, 3.0, 4.0);
const FLOOR: &str = "camera = { position = [0, 3, 4], fov = 50 }
    objects = [{ mesh = 'plane', material = 'a', scale = 100 }]\n";
const MATT: &str = "materials.a = { ambient = 0, diffuse = 1, specular = 0 }\n";

#[derive(Clone, Copy)]
struct Rect {
    center: DVec3,
    direction: DVec3,
    size: [f64; 2],
}

/// One above the floor, one that stands on it, a small one, and one that is half sunk into it.
const RECTS: [Rect; 4] = [
    Rect { center: dvec3(0.0, 4.0, -4.0), direction: dvec3(0.0, -1.0, 0.0), size: [3.0, 1.5] },
    Rect { center: dvec3(0.5, 1.5, -7.0), direction: dvec3(-0.2, 0.0, 1.0), size: [2.0, 3.0] },
    Rect { center: dvec3(-1.0, 5.0, -5.0), direction: dvec3(0.2, -1.0, 1.0), size: [0.05, 0.05] },
    Rect { center: dvec3(-6.0, 0.5, 0.0), direction: dvec3(1.0, 0.2, 0.0), size: [4.0, 3.0] },
];

impl Rect {
    /// Its power is 10, whatever its size.
    fn radiance(&self) -> f64 {
        10.0 / (self.size[0] * self.size[1])
    }

    fn toml(&self, more_keys: &str) -> String {
        let [center, direction] = [self.center, self.direction].map(|vector| vector.to_array());
        format!(
            "lights = [{{ type = 'rect', position = {center:?}, direction = {direction:?}, size = {:?}, \
            intensity = {}, attenuation = [0, 5, 5], {more_keys} }}]\n",
            self.size,
            self.radiance()
        )
    }

    fn sides(&self) -> [DVec3; 2] {
        let normal = self.direction.normalize();
        let across = DVec3::Y.cross(normal).try_normalize().unwrap_or(DVec3::X);
        [across * self.size[0], normal.cross(across) * self.size[1]]
    }

    /// Whether it stands between the eye and this point, which is then hidden.
    fn hides(&self, point: DVec3) -> bool {
        let share_of_way = (self.center - EYE).dot(self.direction) / (point - EYE).dot(self.direction);
        let from_center = EYE.lerp(point, share_of_way) - self.center;
        let is_within = |side: DVec3| from_center.dot(side).abs() <= 0.5 * side.length_squared();
        (0.0..1.0).contains(&share_of_way) && self.sides().into_iter().all(is_within)
    }

    /// The floor's pixels that are compared. A point that is almost in the light's plane sees it edge on. Its light then
    /// depends on the rasteriser's rounding of its position, and at the light's foot the integral's steps are too coarse.
    fn pixels_to_compare(&self) -> impl Iterator<Item = (u32, u32)> {
        every_other_pixel().filter(|&(x, y)| (floor_at(x, y) - self.center).dot(self.direction.normalize()).abs() > 0.5)
    }

    /// `reflected` gives f × N·L for a direction to the light.
    fn integral(&self, point: DVec3, reflected: impl Fn(DVec3) -> DVec3) -> DVec3 {
        const STEPS: u32 = 80;
        let (normal, sides) = (self.direction.normalize(), self.sides());
        let along = |step: u32| (f64::from(step) + 0.5) / f64::from(STEPS) - 0.5;
        let mut sum = DVec3::ZERO;
        for cell in 0..STEPS * STEPS {
            let path = self.center + along(cell % STEPS) * sides[0] + along(cell / STEPS) * sides[1] - point;
            sum += reflected(path.normalize()) * (-path.normalize().dot(normal)).max(0.0) / path.length_squared();
        }
        sum * self.radiance() * self.size[0] * self.size[1] / f64::from(STEPS * STEPS)
    }
}

fn floor_at(x: u32, y: u32) -> DVec3 {
    let forward = -EYE.normalize();
    let offset = |pixel: u32| (2.0 * (f64::from(pixel) + 0.5) / f64::from(SIDE) - 1.0) * 25_f64.to_radians().tan();
    let ray = forward + offset(x) * DVec3::X - offset(y) * DVec3::X.cross(forward);
    EYE - ray * EYE.y / ray.y
}

fn every_other_pixel() -> impl Iterator<Item = (u32, u32)> {
    (0..SIDE).step_by(2).flat_map(|y| (0..SIDE).step_by(2).map(move |x| (x, y)))
}

#[test]
fn diffuse_light_is_within_two_percent_of_the_integral() {
    // SwiftShader rounds a corner to a sixteenth of a pixel, which moves the far floor of this tiny picture by 0.1.
    let drivers = [Driver::Lavapipe, Driver::CurrentLavapipe];
    for (index, rect) in RECTS.iter().enumerate() {
        let drawn = Lab::new(drivers[index % 2]).render_light(&format!("{FLOOR}{MATT}{}", rect.toml("")), OPTIONS);
        for (x, y) in rect.pixels_to_compare() {
            let on_floor = rect.integral(floor_at(x, y), |to_light| DVec3::splat(to_light.y.max(0.0) / PI));
            let expected = if rect.hides(floor_at(x, y)) { DVec3::splat(rect.radiance()) } else { on_floor };
            assert_within(drawn.at(x, y), expected, 0.02);
        }
    }
}

#[test]
fn ggx_is_within_ten_percent_of_the_integral() {
    let lab = Lab::new(Driver::Lavapipe);
    for rect in RECTS {
        for (metallic, roughness) in [(1.0, 0.25), (1.0, 0.5), (1.0, 0.9), (0.0, 0.3), (0.0, 0.7)] {
            let material = Material { color: dvec3(0.9, 0.5, 0.1), metallic, roughness };
            let drawn =
                lab.render_light(&format!("{FLOOR}materials.a = {}\n{}", material.toml(), rect.toml("")), OPTIONS);
            for (x, y) in rect.pixels_to_compare().filter(|&(x, y)| !rect.hides(floor_at(x, y))) {
                let to_eye = (EYE - floor_at(x, y)).normalize();
                let expected = rect.integral(floor_at(x, y), |to_light| material.reflected(DVec3::Y, to_eye, to_light));
                assert_within(drawn.at(x, y), expected, 0.1);
            }
        }
    }
}

#[test]
fn a_small_one_gives_a_point_lights_phong_highlight() {
    let rect = RECTS[2];
    let scene = format!("{FLOOR}materials.a = {{ ambient = 0, diffuse = 0, shininess = 30 }}\n{}", rect.toml(""));
    let drawn = Lab::new(Driver::Lavapipe).render_light(&scene, OPTIONS);
    for (x, y) in every_other_pixel() {
        let mirrored = (floor_at(x, y) - EYE).normalize().reflect(DVec3::Y);
        let highlight = |to_light: DVec3| DVec3::splat(mirrored.dot(to_light).max(0.0).powi(30) / PI);
        assert_within(drawn.at(x, y), rect.integral(floor_at(x, y), highlight), 0.02);
    }
}

#[test]
fn the_camera_sees_its_radiance_in_front_and_black_behind() {
    let lab = Lab::new(Driver::Lavapipe);
    let scene = |direction: i32| {
        format!(
            "camera = {{ position = [0, 0, 4], fov = 90 }}\nrender = {{ background = 0.25, exposure = 2 }}
            lights = [{{ type = 'rect', direction = [0, 0, {direction}], size = [6, 2], color = [1, 0.5, 0], intensity = 3 }}]"
        )
    };
    let front = lab.render_light(&scene(1), OPTIONS);
    // The picture spans 8 units, so the light is 25 pixels wide and 8 high.
    assert_within(front.at(5, 13), dvec3(6.0, 3.0, 0.0), 1e-3);
    assert_within(front.at(3, 16), DVec3::splat(0.25), 1e-3);
    assert_within(front.at(16, 11), DVec3::splat(0.25), 1e-3);
    assert!(lab.succeed(&format!("probe scene.toml 16 16 {OPTIONS}")).contains("a rectangular light"));
    assert_eq!(lab.render_light(&scene(-1), OPTIONS).at(16, 16), DVec3::ZERO);
}

#[test]
fn a_penumbra_is_as_wide_as_the_light_is_across_the_edge() {
    // A roof at half the light's height covers x > 0, so the penumbra runs from -width / 2 to width / 2.
    let scene = |size: &str, shadows: bool| {
        format!(
            "camera = {{ position = [0, 2, 0], target = [0, 0, 0], fov = 90 }}\n{MATT}
            objects = [{{ mesh = 'plane', material = 'a', scale = 9 }}, {{ mesh = 'plane', position = [5, 5, 0], scale = 5 }}]
            lights = [{{ type = 'rect', position = [0, 10, 0], size = {size}, intensity = 50, shadows = {shadows} }}]"
        )
    };
    let lab = Lab::new(Driver::Lavapipe);
    for (size, width) in [("[2.4, 0.6]", 2.4), ("[0.6, 2.4]", 0.6)] {
        let [shadowed, open] = [true, false].map(|shadows| lab.render_light(&scene(size, shadows), OPTIONS));
        for x in 0..SIDE {
            let along = (f64::from(x) - 16.0) * 4.0 / f64::from(SIDE);
            let expected = (0.5 - along / width).clamp(0.0, 1.0);
            let found = shadowed.at(x, 16).x / open.at(x, 16).x;
            assert!((found - expected).abs() < 0.1, "{size} at {along}: {found} is not {expected}");
        }
    }
}

#[test]
fn a_range_fades_it_and_a_grid_adds_up() {
    let lab = Lab::new(Driver::Lavapipe);
    let light = |rect: Rect, keys| lab.render_light(&format!("{FLOOR}{MATT}{}", rect.toml(keys)), OPTIONS);
    let middle = |picture: LightPicture| picture.at(16, 16);
    let whole = middle(light(RECTS[0], ""));
    // The light's centre is √32 away.
    assert_within(middle(light(RECTS[0], "range = 8")), whole * 0.75 * 0.75, 0.005);
    let half = Rect { center: dvec3(-0.75, 4.0, -4.0), size: [1.5, 1.5], ..RECTS[0] };
    assert_within(middle(light(half, "grid = { count = [2, 1, 1], step = [1.5, 0, 0] }")), 2.0 * whole, 0.005);
}

#[test]
fn the_plain_loop_and_the_probe_agree_with_the_picture() {
    let lab = Lab::new(Driver::Lavapipe);
    for shading in ["vertex", "fragment"] {
        let scene = format!(
            "render.shading = '{shading}'\ncamera.position = [0, 3, 4]\nobjects = [{{ mesh = 'sphere', scale = 2 }}]
            lights = [{{ type = 'rect', position = [0, 6, 2], size = [4, 4], intensity = 3 }}, {{ type = 'directional', intensity = 0.1 }}]"
        );
        let picture = lab.render_text(&scene, OPTIONS);
        assert_eq!(share_within(&picture, &lab.render_text(&scene, &format!("{OPTIONS} --plain-loop")), 1), 1.0);
        let probe = lab.json(&format!("probe scene.toml 16 16 {OPTIONS}"));
        crate::common::assert_near(serde_json::from_value(probe["cpu_pixel"].clone()).unwrap(), picture[(16, 16)].0, 2);
        assert!(probe["lights"][0]["rect"]["form_factor"].as_f64().unwrap() > 0.1, "{probe}");
    }
}
