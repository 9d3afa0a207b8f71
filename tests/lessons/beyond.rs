//! The scenes that go beyond the courses.

use tealight::{
    Scene,
    glam::{Vec3, vec3},
    scene::Grid,
};

use super::lesson::{Lesson, count};
use crate::common::{Driver, Lab, share_within};

#[test]
fn each_kind_of_light_casts_a_shadow() {
    let mut lesson = Lesson::new("shadows");
    let (teapot, post, spotlit) = (vec3(-1.0, 1.3, 3.3), vec3(-6.2, 0.8, 1.2), vec3(4.2, 1.4, -0.4));
    let rays = [
        (teapot, vec3(0.75, -0.55, -0.35)),
        (post, post - vec3(-5.0, 2.2, 0.0)),
        (spotlit, spotlit - vec3(1.0, 4.0, 0.0)),
    ];
    for (index, (caster, ray)) in rays.into_iter().enumerate() {
        let on_floor: Vec3 = caster - ray * caster.y / ray.y;
        let shadowed = lesson.only(&[index + 1]).picture("diffuse");
        lesson.scene.lights[index].shadows = false;
        let open = lesson.picture("diffuse");
        assert_eq!(lesson.color(&shadowed, on_floor), [0; 3], "light {index}");
        assert!(lesson.color(&open, on_floor)[1] > 50, "light {index}");
    }
}

#[test]
fn the_crowds_are_as_large_as_their_titles_say() {
    let instances = |grid: Grid| grid.count.element_product();
    let [many, million] = ["many-lights", "million"].map(|name| Scene::builtin(name).unwrap());
    assert_eq!([many.objects[1].grid, many.lights[0].grid].map(instances), [256, 1024]);
    assert_eq!(instances(million.objects[1].grid), 1_000_000);
    assert_eq!(instances(million.lights[0].grid) / 1000, 100);
}

#[test]
fn many_lights_move_and_clusters_lose_none() {
    let lab = Lab::new(Driver::Lavapipe);
    let [start, later, unclustered] =
        ["0", "1", "1 --no-clusters"].map(|options| lab.render(&format!("many-lights --size 96x54 --time {options}")));
    assert!(share_within(&start, &later, 8) < 0.5);
    assert_eq!(share_within(&later, &unclustered, 1), 1.0);
}

#[test]
fn the_showcase_has_colour_shadows_and_motion_and_is_not_burnt_out() {
    let lab = Lab::new(Driver::Lavapipe);
    let [start, later, shadowless] =
        ["", "--time 3", "--no-shadows"].map(|options| lab.render(&format!("showcase --size 160x90 {options}")));
    let percent = start.pixels().len() / 100;
    assert!(count(&start, |[red, _, blue]| red / 2 > blue && red > 100) > 3 * percent);
    assert!(count(&start, |[red, _, blue]| blue / 2 > red && blue > 100) > 3 * percent);
    assert!(count(&start, |color| color.contains(&255)) < percent);
    assert!(share_within(&start, &later, 8) < 0.5 && share_within(&start, &shadowless, 8) < 0.95);
}

#[test]
fn only_ggx_grows_stronger_at_a_grazing_angle() {
    let lesson = Lesson::new("microfacets");
    let specular = lesson.picture("specular");
    let [phong, blinn_phong, ggx] = [-3.6, 0.0, 3.6].map(|x| {
        (-10..10).map(|step| lesson.color(&specular, vec3(x + 0.1 * step as f32, 0.0, 2.8))[0]).max().unwrap()
    });
    assert!(phong.abs_diff(blinn_phong) < 20 && ggx > phong + 50, "{phong}, {blinn_phong}, {ggx}");
}

#[test]
fn black_glaze_is_brightest_near_the_horizon() {
    let lesson = Lesson::new("fresnel");
    let picture = lesson.picture("lit");
    assert!(lesson.color(&picture, vec3(5.0, 0.0, -8.0))[0] / 3 > lesson.color(&picture, vec3(0.0, 1.2, 1.0))[0]);
}

#[test]
fn only_phongs_balls_show_in_the_furnace() {
    let picture = Lesson::new("furnace").picture("lit");
    let shown = picture.enumerate_pixels().filter(|(.., pixel)| pixel[0].abs_diff(picture[(0, 0)][0]) > 1);
    let columns: Vec<_> = shown.map(|(x, ..)| x).collect();
    assert!(columns.len() > 3000 && columns.iter().all(|&x| x < picture.width() / 3));
}

#[test]
fn the_spotlights_pool_is_where_its_cone_meets_the_floor() {
    let lesson = Lesson::new("pool-of-light");
    let (light, axis) = (Vec3::new(-1.0, 4.6, 1.0), Vec3::new(0.22, -1.0, -0.2).normalize());
    let mut cones = Vec::new();
    for z in [1.3, 2.4, 3.5] {
        let spot = lesson.look_at(Vec3::new(0.0, 0.0, z));
        let to_light = (light - spot.position).normalize();
        let [inner, outer] = [24_f32, 32.0].map(|degrees| degrees.to_radians().cos());
        let cone = ((-to_light.dot(axis) - outer) / (inner - outer)).clamp(0.0, 1.0);
        let red = 0.9 * (0.5 * 0.2 + 0.9 * to_light.y * cone);
        assert!((f32::from(spot.color[0]) - 255.0 * red).abs() <= 1.5, "{:?} at {z}", spot.color);
        cones.push(cone);
    }
    assert!(cones[0] == 1.0 && (0.1..0.9).contains(&cones[1]) && cones[2] == 0.0, "{cones:?}");
}

#[test]
fn a_hundred_candela_give_a_hundred_lux_at_one_metre_and_then_the_inverse_square() {
    let lesson = Lesson::new("measuring-light");
    for distance in [1.0, 2.0, 3.0] {
        let luminance = lesson.probe(Vec3::X * distance)["sum"][0].as_f64().unwrap() as f32;
        let lux = std::f32::consts::PI * luminance;
        assert!((lux * distance * distance - 100.0).abs() < 0.2, "{lux} at {distance}");
    }
}

#[test]
fn tangent_space_turns_with_the_tile_and_a_stud_tilts_the_normal_outward() {
    let mut lesson = Lesson::new("normal-map");
    assert!(lesson.probe(Vec3::new(-1.6, 0.0, 0.0))["tangent_space"].is_null());
    for degrees in [0.0_f32, 40.0] {
        lesson.object("bumpy tile").rotation.angle = degrees;
        let middle = Vec3::new(1.6, 0.0, 0.0);
        let probe = lesson.probe(middle + Vec3::new(0.15, 0.0, 0.15));
        let vector = |value: &serde_json::Value| Vec3::from_array(serde_json::from_value(value.clone()).unwrap());
        let turn = tealight::glam::Quat::from_rotation_y(degrees.to_radians());
        for (name, axis) in [("tangent", Vec3::X), ("bitangent", Vec3::NEG_Z), ("normal", Vec3::Y)] {
            assert!(vector(&probe["tangent_space"][name]).abs_diff_eq(turn * axis, 0.002), "{name}: {probe}");
        }
        // A stud has a radius of 0.375, and at its rim the normal's horizontal part is 0.8.
        let tilt = vector(&probe["normal"]).with_y(0.0);
        assert!(tilt.abs_diff_eq((vector(&probe["position"]) - middle) * 0.8 / 0.375, 0.02), "{probe}");
    }
}
