//! From a wireframe teapot to a setting sun.

use tealight::{
    glam::{Vec3, vec3},
    scene::{Camera, Object},
};

use super::{
    lesson::{Lesson, Spot, count, levels},
    phong::Surface,
};
use crate::common::{assert_near, share_within};

const BLUE: Vec3 = vec3(0.0, 0.5, 1.0);
const TEAPOT: Surface = Surface {
    ambient: vec3(0.0, 0.1, 0.2),
    diffuse: vec3(0.0, 0.35, 0.7),
    specular: Vec3::ONE,
    shininess: 20.0,
    is_blinn: false,
};
const FIRST_LIGHT: Vec3 = vec3(2.0, 2.0, 2.0);
const SECOND_LIGHT: Vec3 = vec3(1.0, 1.0, -8.0);
const FAR_TEAPOT: Vec3 = vec3(-4.0, 3.0, -8.0);

fn faded(spot: &Spot, light: Vec3) -> Vec3 {
    TEAPOT.lit_from(spot, light) * spot.attenuation(light, 0.1, 0.02)
}

#[test]
fn the_wireframe_has_gaps_that_filling_closes() {
    let lesson = Lesson::new("wireframe");
    assert_eq!(lesson.scene.render.view, tealight::scene::View::Wireframe);
    let (lines, filled) = (lesson.picture("wireframe"), lesson.picture("unlit"));
    let gaps = lines.pixels().zip(filled.pixels()).filter(|(line, fill)| line.0[2] == 0 && fill.0[2] > 0);
    assert!(gaps.count() > 100 && count(&lines, |color| color[2] == 255) > 1000);
    assert_near(lesson.color(&filled, Vec3::ZERO), levels(BLUE), 1);
}

#[test]
fn ambient_light_is_flat() {
    let lesson = Lesson::new("ambient");
    let picture = lesson.picture("lit");
    for (x, share) in [(-2.3, 0.2), (0.0, 0.5), (2.3, 0.8)] {
        assert_near(lesson.color(&picture, Vec3::X * x), levels(BLUE * share), 1);
    }
    assert_eq!(picture.pixels().collect::<std::collections::HashSet<_>>().len(), 4);
}

#[test]
fn diffuse_light_follows_the_cosine() {
    let (lesson, matt) = (Lesson::new("diffuse"), Surface { specular: Vec3::ZERO, ..TEAPOT });
    let [toward, away] = [vec3(0.6, 0.2, 0.0), vec3(-0.9, -0.2, 0.0)].map(|point| lesson.look_at(point));
    toward.assert_is(matt.lit_from(&toward, FIRST_LIGHT));
    away.assert_is(TEAPOT.ambient);
    assert!(toward.color[2] > 200);
}

#[test]
fn the_highlight_has_the_lights_colour() {
    let spot = Lesson::new("specular").look_at(vec3(0.4, 0.2, 0.0));
    spot.assert_is(TEAPOT.lit_from(&spot, FIRST_LIGHT));
    assert!(spot.color[0] > 100, "the teapot itself has no red");
}

#[test]
fn the_far_teapot_is_darker_by_the_formula() {
    let lesson = Lesson::new("attenuation");
    let [near, far] = [Vec3::ZERO, FAR_TEAPOT].map(|centre| lesson.look_at(centre));
    near.assert_is(faded(&near, FIRST_LIGHT));
    far.assert_is(faded(&far, FIRST_LIGHT));
    assert!(far.position.distance(FAR_TEAPOT) < 1.5 && far.color[2] < near.color[2] / 2);
}

#[test]
fn two_lights_add() {
    let spot = Lesson::new("two-lights").look_at(FAR_TEAPOT + 0.4 * Vec3::X);
    spot.assert_is(faded(&spot, FIRST_LIGHT) + faded(&spot, SECOND_LIGHT));
    assert!(faded(&spot, SECOND_LIGHT).z > 0.1);
}

#[test]
fn the_soft_edge_is_a_ramp_and_the_hard_one_a_step() {
    // A floor 3 below the spotlight, seen from close above the cone's edge.
    let mut lesson = Lesson::new("spotlight");
    lesson.scene.objects = vec![Object::new("plane")];
    lesson.scene.objects[0].scale = Vec3::splat(10.0);
    lesson.scene.camera = Camera::new(vec3(2.85, 0.5, 0.1), vec3(2.85, 0.0, 0.0));
    let [soft, hard] = [1, 2].map(|key| lesson.only(&[key]).picture("attenuation"));
    let [inner, outer] = [42.1_f32, 45.0].map(|degrees| degrees.to_radians().cos());
    for x in [2.6_f32, 2.75, 2.85, 2.95, 2.99, 3.01, 3.1] {
        let distance = x.hypot(3.0);
        let full = Vec3::ONE / (1.0 + 0.1 * distance + 0.02 * distance * distance);
        let ramp = ((3.0 / distance - outer) / (inner - outer)).clamp(0.0, 1.0);
        assert_near(lesson.color(&soft, Vec3::X * x), levels(full * ramp), 2);
        assert_near(lesson.color(&hard, Vec3::X * x), levels(full * f32::from(x < 3.0)), 2);
    }
}

#[test]
fn ambient_light_leaves_the_cone_only_if_unmasked() {
    let mut lesson = Lesson::new("spotlight");
    lesson.look_at(FAR_TEAPOT).assert_is(Vec3::ZERO);
    let spot = lesson.only(&[3]).look_at(FAR_TEAPOT);
    spot.assert_is(TEAPOT.ambient * spot.attenuation(3.0 * Vec3::Y, 0.1, 0.02));
}

#[test]
fn directional_light_does_not_fade_and_may_tint_ambient_light() {
    let (mut lesson, yellow) = (Lesson::new("directional"), vec3(1.0, 1.0, 0.0));
    for (key, ambient_color) in [(4, yellow), (5, Vec3::ONE)] {
        let spot = lesson.only(&[key]).look_at(FAR_TEAPOT + vec3(-0.4, 0.0, 0.0));
        let [ambient, diffuse, specular] = TEAPOT.terms(&spot, vec3(-1.0, 1.0, 0.0));
        spot.assert_is(ambient * ambient_color + (diffuse + specular) * yellow);
        assert!(diffuse.y > 0.1);
    }
}

#[test]
fn the_flashlight_lights_only_its_angle_around_the_middle() {
    let mut lesson = Lesson::new("flashlight");
    lesson.scene.camera = Camera::new(vec3(1.0, 0.5, 4.0), vec3(0.5, 0.0, 0.0));
    for (key, angle) in [(1, 20.0), (2, 15.0)] {
        let picture = lesson.only(&[key]).picture("lit");
        let middle = vec3(picture.width() as f32 - 1.0, picture.height() as f32 - 1.0, 0.0) / 2.0;
        let lit = picture.enumerate_pixels().filter(|(_, _, pixel)| pixel.0 != [0; 3]);
        let radius = lit.map(|(x, y, _)| middle.distance(vec3(x as f32, y as f32, 0.0))).fold(0.0, f32::max);
        let widest = (radius / (middle.y + 0.5) * 22.5_f32.to_radians().tan()).atan().to_degrees();
        assert!(widest <= angle && widest > angle - 0.5, "{widest}");
    }
}

#[test]
fn the_magenta_light_circles_at_a_radian_a_second() {
    let mut lesson = Lesson::new("orbit");
    for time in [0.0_f32, 4.5] {
        let spot = lesson.at(time).look_at(FAR_TEAPOT);
        let light = vec3(5.0 * time.cos(), 0.0, -5.0 - 5.0 * time.sin());
        spot.assert_is(faded(&spot, FIRST_LIGHT) + faded(&spot, light) * vec3(1.0, 0.0, 1.0));
    }
}

#[test]
fn narkov_is_dark_at_night_and_repeats_after_five_seconds() {
    let mut lesson = Lesson::new("narkov");
    // The sun starts 45 degrees up and turns 72 a second. At dusk it is half way down its last 25.
    let [morning, dusk, night, next_morning] =
        [0.0, (135.0 - 12.5) / 72.0, 3.0, 5.0].map(|time| lesson.at(time).picture("lit"));
    let sky = 0.55 * vec3(1.0, 0.35, 0.2);
    assert_near(morning.get_pixel(0, 0).0, levels(sky), 1);
    assert_near(dusk.get_pixel(0, 0).0, levels(sky / 2.0), 1);
    assert_eq!(count(&night, |color| color != [0; 3]), 0);
    assert_eq!(share_within(&morning, &next_morning, 1), 1.0);
}
