//! The crates, and the cube with its lamp.

use tealight::glam::{Quat, Vec3, vec3};

use super::{
    lesson::{Lesson, Spot, levels},
    phong::Surface,
};
use crate::common::{assert_near, share_within};

/// What the crates' lights give to the top of the nearest crate under the spotlight.
fn assert_crate_is_lit(lesson: &mut Lesson, green_light: Option<Vec3>) {
    // Without its texture the crate's colour is known, and a quarter keeps the sum below 1.
    let material = lesson.scene.materials.get_mut("crate").unwrap();
    (material.texture, material.color) = (None, Vec3::splat(0.25));
    let [ambient, diffuse] = [0.2, 0.7].map(|share| Vec3::splat(share / 4.0));
    let surface = Surface { ambient, diffuse, specular: Vec3::ONE, shininess: 32.0, is_blinn: true };
    let spot = lesson.look_at(vec3(9.0, 0.5, -9.0));
    assert_eq!(spot.normal, Vec3::Y);
    let tinted = |to_light, color: Vec3| {
        let [ambient, diffuse, specular] = surface.terms(&spot, to_light);
        ambient + color * (diffuse + specular)
    };
    let point = |light: Vec3, color| tinted(light - spot.position, color) * spot.attenuation(light, 0.1, 0.05);
    spot.assert_is(
        point(vec3(6.0, 2.0, 0.0), Vec3::ONE)
            + point(vec3(9.0, 3.0, -9.0), vec3(1.0, 1.0, 0.0))
            + tinted(vec3(-2.0, 1.0, 1.0), vec3(1.0, 0.0, 1.0))
            + green_light.map_or(Vec3::ZERO, |light| point(light, Vec3::Y)),
    );
}

#[test]
fn three_kinds_of_light_add_on_a_crate() {
    assert_crate_is_lit(&mut Lesson::new("cubes"), None);
}

#[test]
fn the_green_light_circles_the_crates() {
    let light = vec3(6.0 + 5.0 * 1.0_f32.cos(), 2.0, -6.0 - 5.0 * 1.0_f32.sin());
    assert_crate_is_lit(Lesson::new("cubes-orbit").at(1.0), Some(light));
}

#[test]
fn the_lamp_lights_the_faces_that_it_passes() {
    let (mut lesson, orange) = (Lesson::new("lamp"), vec3(1.0, 0.5, 0.2));
    let [ambient, diffuse, specular] = [0.1, 1.0, 0.8].map(|share| orange * share);
    let surface = Surface { ambient, diffuse, specular, shininess: 16.0, is_blinn: false };
    let [in_front, behind]: [Spot; 2] = [0.0_f32, 4.0].map(|time| {
        let spot = lesson.at(time).look_at(vec3(0.2, -0.3, 0.7));
        let lamp = Quat::from_rotation_y((45.0 * time).to_radians()) * vec3(-0.4, 1.1, 1.9);
        spot.assert_is(surface.lit_from(&spot, lamp));
        spot
    });
    assert!(in_front.color[0] > 150);
    behind.assert_is(ambient);
}

#[test]
fn the_lamps_colour_turns_about_grey() {
    let mut lesson = Lesson::new("lamp-textured");
    lesson.scene.lights[0].orbit.speed = 0.0;
    lesson.scene.materials.get_mut("smiley").unwrap().texture = None;
    // A third of a turn about (1, 1, 1) hands each channel on to the next.
    for (time, color) in [(0.0, [1.0, 0.75, 0.35]), (2.0, [0.35, 1.0, 0.75]), (4.0, [0.75, 0.35, 1.0])] {
        let picture = lesson.at(time).picture("ambient");
        assert_near(lesson.color(&picture, Vec3::ZERO), levels(0.1 * Vec3::from(color)), 1);
    }
}

#[test]
fn the_smiley_is_tiled_five_times() {
    let mut lesson = Lesson::new("lamp-textured");
    // From here the face fills 175 rows of the picture's 181, which is 35 to a tile.
    let distance = 0.7 * 181.0 / 175.0 / 22.5_f32.to_radians().tan();
    lesson.scene.camera = tealight::scene::Camera::new(Vec3::Z * (0.7 + distance), Vec3::ZERO);
    let picture = lesson.only(&[]).picture("unlit");
    let tile = |x: u32, y: u32| image::imageops::crop_imm(&picture, 73 + x, 3 + y, 35, 35).to_image();
    assert_eq!(share_within(&tile(0, 0), &tile(35, 140), 3), 1.0);
    assert!(share_within(&tile(0, 0), &tile(17, 0), 3) < 0.5);
}
