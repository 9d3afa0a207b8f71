//! Shadow maps against rays cast on the CPU.

use crate::common::{
    DRIVERS, Driver, Lab, assert_near, difference,
    in_process::{on_each_driver, to_image},
    oracle::Oracle,
    share_within, stderr,
};
use image::{RgbImage, Rgba, RgbaImage};
use tealight::{
    Scene, Shot,
    glam::{Vec3, vec3},
    scene::Camera,
};

const WIDTH: u32 = 320;
const HEIGHT: u32 = 200;
/// An edge is within this many pixels of a change of object or of shadow.
const EDGE: u32 = 2;

/// A yard that is `size` across, with a caster behind the camera. The lights' positions are for one 40 across.
fn yard(size: f32, lights: &[(&str, Vec3)]) -> String {
    let at = |x: f32, y: f32, z: f32| format!("{:?}", (vec3(x, y, z) * size / 40.0).to_array());
    let object = |mesh, position: String, scale: String, more| {
        format!("[[objects]]\nmesh = '{mesh}'\nposition = {position}\nscale = {scale}\n{more}\n")
    };
    let mut text = format!(
        "[camera]\nposition = {}\ntarget = {}\nnear = {}\nfar = {}\n",
        at(1.0, 7.0, 11.0),
        at(0.0, 0.0, -1.0),
        size / 400.0,
        size * 10.0
    );
    text += &object("plane", at(0.0, 0.0, 0.0), at(20.0, 20.0, 20.0), String::new());
    text += &object("sphere", at(2.5, 1.2, 2.0), at(1.2, 1.2, 1.2), String::new());
    text += &object("cube", at(-1.0, 3.0, 1.0), at(-1.0, 0.1, 0.6), "spin = { axis = [1, 3, 1], speed = 30 }".into());
    text += &object(
        "cube",
        at(-6.0, 1.0, -9.0),
        at(0.6, 1.0, 0.6),
        format!("grid = {{ count = [4, 1, 3], step = {} }}", at(4.0, 0.0, 4.0)),
    );
    text += &object("cube", at(6.0, 9.0, 10.0), at(1.0, 0.2, 1.0), String::new());
    for (keys, position) in lights {
        let (position, share) = (at(position.x, position.y, position.z), 1.0 / lights.len() as f32);
        text += &format!("[[lights]]\n{keys}\nposition = {position}\nintensity = {share}\nshadows = true\n");
    }
    text
}

/// Away from edges, at least 99.5% of all pixels agree, and so do 99.5% of the shadowed ones alone.
fn assert_matches_rays(lab: &Lab, scene: &str, options: &str) {
    let drawn = lab.render_text(scene, &format!("--size {WIDTH}x{HEIGHT} --time 1 {options}"));
    let oracle = Oracle::new(scene, 1.0);
    let samples: Vec<Vec<_>> =
        (0..HEIGHT).map(|y| (0..WIDTH).map(|x| oracle.sample(x, y, WIDTH, HEIGHT)).collect()).collect();
    let sample = |x: u32, y: u32| samples[y as usize][x as usize];
    let (mut all, mut shadowed) = (Vec::new(), Vec::new());
    for (x, y) in (EDGE..HEIGHT - EDGE).flat_map(|y| (EDGE..WIDTH - EDGE).map(move |x| (x, y))) {
        let here = sample(x, y);
        let mut around = (y - EDGE..=y + EDGE).flat_map(|y| (x - EDGE..=x + EDGE).map(move |x| sample(x, y)));
        if around.all(|other| (other.body, other.blocked) == (here.body, here.blocked)) {
            all.push(difference(drawn[(x, y)].0, here.color) <= 3);
            shadowed.extend(all.last().copied().filter(|_| here.blocked != 0));
        }
    }
    assert!(shadowed.len() > 1000, "the scene shows too little shadow: {}", shadowed.len());
    for verdicts in [all, shadowed] {
        let share = verdicts.iter().filter(|&&agrees| agrees).count() as f64 / verdicts.len() as f64;
        assert!(share >= 0.995, "only {share} of {} pixels agree in\n{scene}", verdicts.len());
    }
}

fn at_every_scale(light: &str, position: Vec3) {
    for lab in DRIVERS.map(Lab::new) {
        for size in [0.01, 40.0, 1000.0] {
            assert_matches_rays(&lab, &yard(size, &[(light, position)]), "");
        }
    }
}

const SUN: &str = "type = 'directional'\ndirection = [-1, -1.2, -0.8]";

#[test]
fn a_spotlight_matches_rays() {
    at_every_scale("type = 'spot'\ndirection = [0.7, -1, -0.5]\ncone = [35, 50]", vec3(-7.0, 9.0, 5.0));
}

#[test]
fn a_point_light_matches_rays_across_its_cube_faces() {
    at_every_scale("type = 'point'", vec3(0.3, 4.0, -2.5));
}

#[test]
fn a_directional_light_matches_rays_across_its_cascades() {
    at_every_scale(SUN, Vec3::ZERO);
}

#[test]
fn wide_cones_ranges_and_a_low_sun_match_rays() {
    let lights = [
        ("type = 'spot'\ncone = [80, 110]\nrange = 30", vec3(0.0, 4.0, -3.0)),
        ("type = 'directional'\ndirection = [1, -0.25, 0.3]", Vec3::ZERO),
    ];
    for driver in DRIVERS {
        assert_matches_rays(
            &Lab::new(driver).with("TEALIGHT_GPU_PATHS", "1"),
            &yard(40.0, &lights),
            "--no-lod --msaa 1",
        );
    }
}

#[test]
fn sixteen_lights_cast_at_once() {
    let lights = Vec::from_iter((0..16).map(|index| {
        let keys = if index % 8 == 0 {
            "type = 'point'"
        } else {
            "type = 'spot'\ncone = [50, 58]\ndirection = [0.6, -1, -0.4]"
        };
        (keys, vec3(-8.0 + 0.15 * index as f32, 9.0, 4.0))
    }));
    for lab in DRIVERS.map(Lab::new) {
        assert_matches_rays(&lab, &yard(40.0, &lights), "");
    }
}

#[test]
fn a_bare_floor_never_shadows_itself() {
    // The spotlight is tilted, so straight below it the floor faces the light but not the map.
    let lights = [
        "type = 'spot', position = [-2, 8, 4], direction = [2, -8, -5.5], cone = [50, 58]",
        "type = 'point', position = [1, 2, 1]",
        "type = 'directional', direction = [1, -0.4, 1]",
    ];
    for lab in DRIVERS.map(Lab::new) {
        for light in lights {
            let scene = format!(
                "camera.position = [0, 9, 9]\nobjects = [{{ mesh = 'plane', scale = 20 }}]
                lights = [{{ {light}, shadows = true }}]"
            );
            let [with, without] =
                ["", "--no-shadows"].map(|switch| lab.render_text(&scene, &format!("--size 320x200 {switch}")));
            assert_eq!(share_within(&with, &without, 1), 1.0, "{light}");
        }
    }
}

#[test]
fn a_room_and_a_convex_shape_have_no_seams_or_dark_corners() {
    let room = "v -2 -1 -1\nv 2 -1 -1\nv 2 1 -1\nv -2 1 -1\nv -2 -1 2\nv 2 -1 2\nv 2 1 2\nv -2 1 2
        f 1 2 3 4\nf 5 6 2 1\nf 4 3 7 8\nf 2 6 7 3\nf 1 4 8 5";
    let cases = [
        ("room.obj", 0.0, "type = 'point'", vec3(0.4, 0.85, 0.0)),
        ("room.obj", 150.0, "type = 'point'", vec3(0.0, 0.9, 0.0)),
        ("room.obj", 0.0, "type = 'spot', direction = [-1, -1, -1], cone = [50, 59]", vec3(0.0, 0.5, 1.0)),
        ("room.obj", 20.0, "type = 'directional', direction = [0, 0, -1]", Vec3::ZERO),
        ("cube", 20.0, "type = 'directional', direction = [-2, -3, -2]", Vec3::ZERO),
        ("cylinder", 20.0, "type = 'spot', direction = [-1, -1, -1]", vec3(3.0, 3.0, 3.0)),
        ("sphere", 20.0, "type = 'point'", vec3(2.0, 3.0, 3.0)),
    ];
    for lab in DRIVERS.map(Lab::new) {
        lab.write("room.obj", room);
        for (mesh, from_origin, light, position) in cases {
            let [center, eye, position] =
                [Vec3::ZERO, vec3(0.6, 0.3, 4.5), position].map(|point| (point + from_origin).to_array());
            let scene = format!(
                "camera = {{ position = {eye:?}, target = {center:?} }}\nobjects = [{{ mesh = '{mesh}', position = {center:?} }}]
                lights = [{{ {light}, position = {position:?}, shadows = true }}]"
            );
            let [with, without] =
                ["", "--no-shadows"].map(|switch| lab.render_text(&scene, &format!("--size 640x360 {switch}")));
            assert_eq!(share_within(&with, &without, 1), 1.0, "{scene}");
        }
    }
}

/// A roof over a white floor, seen from between the two. Lights from above give their diffuse colour or nothing.
fn under_a_roof(roof: &str, lights: &str) -> String {
    format!("
        camera = {{ position = [0, 1, 0], target = [0, 0, 0], fov = 90 }}
        render.color_space = 'display'
        materials.floor = {{ ambient = 0, diffuse = 1, specular = 0 }}
        materials.roof = {{ {roof} }}
        objects = [{{ mesh = 'plane', material = 'floor' }}, {{ mesh = 'plane', material = 'roof', position = [0, 2, 0] }}]
        {lights}")
}

#[test]
fn past_the_budget_the_dimmest_lights_shine_without_a_shadow_and_one_warning_says_so() {
    let lamp = |color: &str, count| {
        format!(
            "[[lights]]\ntype = 'spot'\nposition = [0, 9, 0]\nshadows = true\ncolor = {color}
        grid = {{ count = [{count}, 1, 1], step = [0, 0, 0] }}\n"
        )
    };
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("scene.toml", under_a_roof("", &(lamp("[0, 0.2, 0]", 2) + &lamp("[1, 0, 0]", 16))));
    let output = lab.run("render scene.toml -o out.png --frames 2 --size 9x9 --validate");
    assert_eq!(stderr(&output).matches("warning: 18 lights ask for shadows").count(), 1, "{}", stderr(&output));
    assert!(output.status.success());
    assert_near(lab.picture("out-0001.png")[(4, 4)].0, [0, 102, 0], 1);
}

#[test]
fn a_cut_out_casts_its_shape_and_the_switch_turns_shadows_off() {
    let scene = under_a_roof("texture = 'half.png'", "lights = [{ type = 'directional', shadows = true }]");
    for lab in DRIVERS.map(Lab::new) {
        RgbaImage::from_fn(64, 64, |x, _| Rgba([255, 255, 255, if x < 32 { 0 } else { 255 }]))
            .save(lab.path("half.png"))
            .unwrap();
        let halves = |options| {
            let picture = lab.render_text(&scene, options);
            [picture[(8, 16)].0, picture[(24, 16)].0]
        };
        assert_eq!(halves("--size 32x32"), [[255; 3], [0; 3]]);
        assert_eq!(halves("--size 32x32 --no-shadows"), [[255; 3]; 2]);
    }
}

#[test]
fn a_shadow_begins_at_its_objects_foot_and_its_edge_is_filtered() {
    let scene = "
        camera = { position = [1.5, 3, 1], target = [1.5, 0, 1], fov = 30 }
        render.color_space = 'display'
        materials.floor = { ambient = 0, diffuse = 1, specular = 0 }
        objects = [{ mesh = 'plane', material = 'floor', scale = 20 }, { mesh = 'cube', material = 'floor', position = [0, 1, 0] }]
        lights = [{ type = 'directional', direction = [1, -1, 0], shadows = true }]
    ";
    for lab in DRIVERS.map(Lab::new) {
        let picture = lab.render_text(scene, "--size 400x400 --msaa 1");
        // Along this row lie the cube's dark side, its foot and its shadow.
        assert!((60..400).all(|x| picture[(x, 100)].0 == [0; 3]));
        let across_edge: Vec<_> = (180..220).map(|y| picture[(300, y)][0]).collect();
        assert!(across_edge.is_sorted() && across_edge[0] == 0 && across_edge[39] >= 179, "{across_edge:?}");
        assert!(across_edge.iter().any(|level| (10..170).contains(level)), "{across_edge:?}");
    }
}

#[test]
fn only_maps_in_which_something_moved_are_redrawn() {
    let lab = Lab::new(Driver::Lavapipe);
    let maps = |scene: &str| {
        lab.write("scene.toml", scene);
        let results = lab.json("bench scene.toml --frames 2 --size 32x32");
        let [all, redrawn] =
            ["shadow_maps", "shadow_maps_redrawn"].map(|name| results["counters"][name].as_u64().unwrap());
        (all, redrawn, results["passes_ms"].get("shadows").is_some())
    };
    // The one object that spins is straight below this light.
    let moving = yard(40.0, &[("type = 'point'", vec3(-1.0, 12.0, 1.0))]);
    assert_eq!(maps(&moving), (6, 1, true));
    assert_eq!(maps(&moving.replace("speed = 30", "speed = 0")), (6, 0, false));
    assert_eq!(maps(&moving.replace("shadows = true", "")), (0, 0, false));
}

#[test]
fn kept_maps_give_the_same_picture_as_fresh_ones() {
    let text = yard(40.0, &[(SUN, Vec3::ZERO), ("type = 'point'\norbit = { speed = 0 }", vec3(-1.0, 8.0, 2.0))]);
    on_each_driver(|renderer| {
        let mut shot = Shot::new(160, 100);
        renderer.set_scene(Scene::from_toml(&text).unwrap()).unwrap();
        let mut at = |renderer: &mut tealight::Renderer, time| {
            shot.time = time;
            renderer.render(&shot).unwrap()
        };
        let (first, kept) = (at(renderer, 0.0), at(renderer, 2.0));
        renderer.set_scene(Scene::default()).unwrap();
        renderer.set_scene(Scene::from_toml(&text).unwrap()).unwrap();
        assert!(kept == at(renderer, 2.0) && kept != first);
    });
}

#[test]
fn shadows_hold_still_as_the_camera_moves() {
    // From straight above, a step of a whole number of pixels only shifts the floor's picture.
    let scene = "
        materials.floor.specular = 0
        objects = [
            { mesh = 'plane', material = 'floor', scale = 40 },
            { mesh = 'cube', position = [-9, 9, 0], scale = 0.4, rotation = { axis = [1, 2, 3], angle = 40 } },
        ]
        lights = [{ type = 'directional', direction = [1, -1, 0.03], shadows = true }]
    ";
    on_each_driver(|renderer| {
        renderer.set_scene(Scene::from_toml(scene).unwrap()).unwrap();
        let mut from = |pixels: u32| -> RgbImage {
            let x = pixels as f32 * 4.0 / 400.0;
            let (mut shot, mut camera) = (Shot::new(400, 400), Camera::new(vec3(x, 2.0, 0.0), vec3(x, 0.0, 0.0)));
            camera.fov = 90.0;
            (shot.camera, shot.msaa, shot.lod) = (Some(camera), 1, false);
            image::imageops::crop_imm(&to_image(&renderer.render(&shot).unwrap()), 120 - pixels, 120, 180, 200)
                .to_image()
        };
        let still = from(0);
        assert!(still[(80, 105)][0] + 50 < still[(0, 0)][0], "the shadow is not in view");
        for pixels in [1, 13, 47] {
            assert_eq!(share_within(&still, &from(pixels), 2), 1.0, "after {pixels} pixels");
        }
    });
}

/// The largest flat object is left out of a shadow map only if nothing lies behind it.
#[test]
fn a_plane_shadows_what_lies_below_it() {
    let scene = "camera = { position = [0, 4, 12], target = [0, 0, 0] }
        objects = [
            { mesh = 'plane', position = [0, 2, 0], scale = 3 },
            { mesh = 'cube', position = [0, -1, 0], scale = [8, 0.2, 8] },
        ]
        lights = [{ type = 'point', position = [0, 9, -1], shadows = true }]";
    assert_matches_rays(&Lab::new(Driver::Lavapipe), scene, "");
}
