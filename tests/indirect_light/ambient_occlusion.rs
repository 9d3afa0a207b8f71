//! Ambient occlusion by itself, under Phong's ambient term.

use crate::common::{DRIVERS, Driver, Lab};

/// The materials are black but for their ambient coefficient, so no light bounces back into a corner.
fn scene(objects: &str) -> String {
    format!(
        "camera = {{ position = [0, 4, 4], target = [0, 0, 0], fov = 30 }}
        render = {{ ambient = 1, ambient_occlusion = true }}
        materials.dark = {{ color = 0.01, ambient = 100, diffuse = 100, specular = 0 }}
        objects = [{{ mesh = 'plane', material = 'dark', scale = 3 }}, {objects}]"
    )
}

const WALL: &str = "{ mesh = 'cube', material = 'dark', position = [0, 1.5, -0.1], scale = [3, 1.5, 0.1] }";

#[test]
fn the_foot_of_a_wall_loses_up_to_half_its_light_smoothly_and_an_open_floor_loses_none() {
    for driver in DRIVERS {
        let picture = Lab::new(driver).render_light(&scene(WALL), "--size 200x200");
        let row = |y| Vec::from_iter((70..130).map(|x| picture.at(x, y).x));
        // A wall hides half of the sky from its very foot. A pixel away, only the wall within the radius counts.
        assert!(row(101).iter().all(|light| (0.5..0.8).contains(light)), "{:?}", row(101));
        assert!(row(170).iter().all(|light| (light - 1.0).abs() < 0.002), "{:?}", row(170));
        for y in 90..120 {
            assert!(row(y).windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.01), "noise in {:?}", row(y));
        }
    }
}

#[test]
fn a_thing_far_in_front_of_the_floor_has_no_halo() {
    let ball = "{ mesh = 'sphere', material = 'dark', position = [0, 2, 2], scale = 0.3 }";
    // The second picture is so large that its G-buffer is halved.
    for size in ["200x200", "801x601"] {
        let picture = Lab::new(Driver::Lavapipe).render_light(&scene(ball), &format!("--size {size} --msaa 1"));
        let darkest = picture.pixels.iter().map(|light| light.x).fold(1.0, f64::min);
        assert!(darkest > 0.97, "{darkest} at {size}");
    }
}

#[test]
fn it_leaves_direct_light_alone() {
    let lab = Lab::new(Driver::Lavapipe);
    let sun = "\nlights = [{ type = 'directional', direction = [0, -1, -1], ambient = 0 }]";
    let with = scene(WALL).replace("ambient = 1,", "") + sun;
    let without = with.replace("ambient_occlusion = true", "");
    let [with, without] = [with, without].map(|scene| lab.render_text(&scene, "--size 96x96"));
    assert!(with == without && with[(48, 49)][0] > 200);
}
