//! What the irradiance probes measure. Under `--no-refine` no final gather hides their faults.

use tealight::glam::DVec3;

use crate::common::{
    Driver, Lab,
    light::assert_within,
    ways::{BOTH_TRACERS, WAYS, Way},
};

const MATT: &str = "diffuse = 1, ambient = 0.1, specular = 0";

/// Each bounce adds the glow again, times the walls' colour. That sums to glow / (1 - colour), at every point and in
/// every direction. So a perfect mirror in there vanishes.
#[test]
fn a_glowing_room_and_a_mirror_in_it_have_the_light_of_all_the_bounces() {
    let scene = format!(
        "camera = {{ position = [0, 0, 1.8], target = [0, 0, 0], fov = 60 }}
        render = {{ ambient = 5, indirect_light = true, reflections = true }}
        materials.wall = {{ color = [0.2, 0.5, 0.6], {MATT}, emissive = 0.2, double_sided = true }}
        materials.mirror = {{ metallic = 1, roughness = 0 }}
        objects = [{{ mesh = 'cube', material = 'wall', scale = 2 }}, {{ mesh = 'cube', material = 'mirror', scale = 0.3 }}]"
    );
    for way in WAYS {
        let refine = if BOTH_TRACERS.contains(&way) { "" } else { "--no-refine" };
        let picture = way.lab().render_light(&scene, &format!("--size 48x48 {refine} {}", way.tracer_option()));
        for (x, y) in [(24, 24), (6, 24), (24, 42), (40, 8)] {
            assert_within(picture.at(x, y), DVec3::new(0.25, 0.4, 0.5), 0.04);
        }
    }
}

/// A ball of radius r and radiance L, at the distance d straight above a point, gives it an irradiance of pi L (r/d)².
#[test]
fn a_small_glowing_ball_lights_the_floor_at_any_scale() {
    for (way, unit) in [(Way::Lavapipe, 1e-3), (Way::RayQuery, 1e3)] {
        let scene = format!(
            "camera = {{ position = [0, {unit}, {unit}], target = [0, 0, 0], fov = 10 }}
            render.indirect_light = true
            materials = {{ floor = {{ color = 0.5, {MATT} }}, glow = {{ color = 0, specular = 0, emissive = 1600 }} }}
            objects = [
                {{ name = 'all', scale = {unit} }},
                {{ parent = 'all', mesh = 'plane', material = 'floor', scale = 3 }},
                {{ parent = 'all', mesh = 'sphere', material = 'glow', position = [0, 2, 0], scale = 0.05 }},
            ]"
        );
        let picture = way.lab().render_light(&scene, &format!("--size 9x9 --no-refine {}", way.tracer_option()));
        // Nine spherical harmonics overstate the light of a point by 6%, and the probes stand a little above the floor.
        assert_within(picture.at(4, 4), DVec3::splat(0.5 * 1600.0 * (0.05_f64 / 2.0).powi(2)), 0.15);
    }
}

/// A room that is 4 wide and is split in two. All its walls are a fiftieth of that thick.
fn split_room(angle: f32, more_objects: &str) -> String {
    let wall = |position: &str, scale: &str| {
        format!("{{ parent = 'room', mesh = 'cube', material = 'wall', position = [{position}], scale = [{scale}] }},")
    };
    let walls = [
        wall("0, -0.04, 0", "2.08, 0.04, 2.08"),
        wall("0, 2.54, 0", "2.08, 0.04, 2.08"),
        wall("-2.04, 1.25, 0", "0.04, 1.3, 2.08"),
        wall("2.04, 1.25, 0", "0.04, 1.3, 2.08"),
        wall("0, 1.25, -2.04", "2.08, 1.3, 0.04"),
        wall("0, 1.25, 2.04", "2.08, 1.3, 0.04"),
        wall("0.13, 1.25, 0", "0.04, 1.3, 2.05"),
    ]
    .concat();
    let (sin, cos) = angle.to_radians().sin_cos();
    let turned = |x: f32, y: f32, z: f32| [cos * x + sin * z, y, cos * z - sin * x];
    format!(
        "camera = {{ position = {:?}, target = {:?}, fov = 90 }}
        render = {{ environment = 'furnace', indirect_light = true }}
        materials.wall = {{ color = 0.8, {MATT} }}
        objects = [{{ name = 'room', rotation = {{ angle = {angle} }} }}, {walls} {more_objects}]
        lights = [{{ type = 'point', position = {:?}, attenuation = [0, 0, 1], shadows = true }}]",
        turned(1.7, 1.2, 1.8),
        turned(0.7, 1.0, -1.0),
        turned(-0.8, 1.5, 0.0),
    )
}

#[test]
fn neither_the_sky_nor_the_lamp_next_door_gets_into_a_closed_room() {
    let lab = Lab::new(Driver::Lavapipe);
    let ground = "{ mesh = 'plane', material = 'wall', position = [0, -0.05, 0], scale = 50 }";
    for (angle, more_objects) in [(0.0, ""), (31.0, ""), (0.0, ground)] {
        let picture = lab.render_light(&split_room(angle, more_objects), "--size 96x72 --view ambient --no-refine");
        let brightest = picture.shrunk(4).pixels.iter().map(|light| light.x).fold(0.0, f64::max);
        // The light is about 1 on the other side of every wall.
        assert!(picture.mean().x < 0.001 && brightest < 0.01, "{angle}: {} and {brightest}", picture.mean());
    }
}

#[test]
fn each_lessons_technique_brings_its_picture_nearer_to_the_path_tracers() {
    let lab = Lab::new(Driver::Lavapipe);
    let lessons = [
        ("irradiance-probes", "indirect_light"),
        ("ambient-occlusion", "ambient_occlusion"),
        ("reflections", "reflections"),
    ];
    for (scene, key) in lessons {
        let with = lab.succeed(&format!("scenes {scene}"));
        let without = with.replace(&format!("{key} = true"), "");
        let [error_with, error_without] = [with, without].map(|text| {
            lab.write("scene.toml", text);
            lab.json("compare scene.toml --size 96x54 --samples 64")["flip"].as_f64().unwrap()
        });
        assert!(error_with < 0.9 * error_without, "{scene}: {error_with} with it, and {error_without} without");
    }
}

/// The block is many cells thick, so the probes inside it see only distant backs. Each groove is as deep as it is wide,
/// and so no point of it sees less than a quarter of the sky.
#[test]
fn probes_inside_a_double_sided_block_make_no_black_spots_in_its_grooves() {
    let scene = format!(
        "camera = {{ position = [0.5, 2.5, 3], target = [0, 1, 0], fov = 30 }}
        render = {{ environment = 'furnace', environment_background = true, indirect_light = true }}
        materials.white = {{ {MATT}, double_sided = true }}
        objects = [
            {{ mesh = 'cube', material = 'white' }},
            {{ mesh = 'cube', material = 'white', position = [-0.9, 1.05, 0], scale = [0.06, 0.06, 1], grid = {{ count = [9, 1, 1], step = [0.23, 0, 0] }} }},
        ]"
    );
    let picture = Lab::new(Driver::Lavapipe).render_light(&scene, "--size 160x120 --no-refine");
    let darkest = picture.pixels.iter().map(|light| light.x).fold(1.0, f64::min);
    assert!(darkest > 0.25, "{darkest}");
}

#[test]
fn a_small_distant_object_changes_nothing_in_the_room() {
    let lab = Lab::new(Driver::Lavapipe);
    let lit_room = |more_objects| split_room(0.0, more_objects).replace("[-0.8, 1.5, 0.0]", "[1, 1.5, 0]");
    let alone = lab.render_light(&lit_room(""), "--size 48x36 --view ambient --no-refine");
    assert!(alone.mean().x > 0.1, "{}", alone.mean());
    let with_cube = lab.render_light(
        &lit_room("{ mesh = 'cube', position = [-60, 9, 200] }"),
        "--size 48x36 --view ambient --no-refine",
    );
    for (&light, &expected) in with_cube.pixels.iter().zip(&alone.pixels) {
        assert_within(light, expected, 0.01);
    }
}
