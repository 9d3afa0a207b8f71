//! Occlusion culling leaves out what is hidden, and changes no pixel of any frame.

use crate::common::{
    DRIVERS, Driver, Lab,
    in_process::{on_each_driver, scene},
    stderr,
};
use tealight::{Shot, glam::vec3, scene::Camera};

/// A field of cylinders behind a turning wall, a fence with holes and a pane of glass.
const FIELD: &str = "
    camera = { position = [0, 3, 16], target = [0, 1, 0] }
    render.ambient = 0.4
    materials.fence = { texture = 'builtin:textures/smiley.png', alpha_mode = 'cutout' }
    materials.glass.opacity = 0.4
    objects = [
        { mesh = 'cylinder', scale = 0.4, position = [-15, 0, -40], grid = { count = [36, 2, 20], step = [0.9, 1.5, 1.9] } },
        { mesh = 'cube', scale = [6, 6, 0.1], position = [0, 1, 7], spin.speed = 30 },
        { mesh = 'cube', material = 'fence', scale = [2, 2, 0.01], position = [5, 2, 9] },
        { mesh = 'cube', material = 'glass', position = [-3, 2, 11] },
    ]
    lights = [{ type = 'spot', position = [3, 20, 0], direction = [0, -1, -0.5], cone = [30, 40], shadows = true }]";

#[test]
fn no_frame_changes_as_the_occluder_turns_and_the_camera_cuts() {
    on_each_driver(|renderer| {
        for (msaa, width) in [(1, 131), (4, 96)] {
            // A new scene, so that it starts without a history.
            renderer.set_scene(scene(&FIELD.replace("opacity = 0.4", &format!("opacity = 0.{msaa}")))).unwrap();
            let cuts = [None, None, None, None, Some(vec3(9.0, 2.0, -45.0)), Some(vec3(0.0, 0.7, -20.5)), None, None];
            let shots = (0..).zip(cuts).map(|(frame, cut)| {
                let mut shot = Shot::new(width, 75);
                (shot.msaa, shot.time) = (msaa, 0.6 * f64::from(frame));
                shot.camera = cut.map(|position| Camera::new(position, vec3(0.0, 0.0, -10.0)));
                shot
            });
            let culled: Vec<_> = shots.map(|shot| (shot, renderer.render(&shot).unwrap())).collect();
            for (frame, (mut shot, picture)) in culled.into_iter().enumerate() {
                shot.occlusion = false;
                assert!(renderer.render(&shot).unwrap().pixels() == picture.pixels(), "frame {frame}, MSAA {msaa}");
            }
        }
    });
}

#[test]
fn what_is_behind_a_wall_is_not_drawn() {
    for (driver, msaa) in [(Driver::Lavapipe, 1), (Driver::Lavapipe, 4), (Driver::SwiftShader, 4)] {
        let lab = Lab::new(driver);
        lab.write("field.toml", FIELD);
        let counters = |switch| {
            let options = format!("--frames 1 --size 131x75 --msaa {msaa} --no-shadows {switch}");
            let counters = lab.json(&format!("bench field.toml {options}"))["counters"].clone();
            ["instances", "instances_occluded"].map(|name| counters[name].as_u64().unwrap())
        };
        let ([drawn, hidden], [all, none]) = (counters(""), counters("--no-occlusion"));
        assert!(none == 0 && all > 1000 && 10 * drawn < all && drawn + hidden >= all, "{drawn} and {hidden} of {all}");
    }
}

#[test]
fn a_first_frame_of_many_triangles_is_culled_too_and_is_the_same_picture() {
    let block = "camera = { position = [1, 2, 9], target = [0, 0, 0] }
        lights = [{ type = 'point', position = [3, 5, 9] }]
        objects = [{ mesh = 'teapot', position = [-6, -3, -20], grid = { count = [5, 5, 10], step = [3, 1.5, 2] } }]";
    for lab in DRIVERS.map(Lab::new) {
        let options = "--size 96x54 --msaa 1 --no-lod";
        let culled = lab.render_text(block, options);
        assert!(culled == lab.render_text(block, &format!("{options} --no-occlusion")));

        // This logs each pass. There are 8 of occlusion and 9 lit ones, beside upload, cull and read picture.
        let lab = lab.with("TEALIGHT_FAULTS", "label:none:1+");
        lab.write("block.toml", block);
        let log = stderr(&lab.run(&format!("render block.toml -o out.png {options}")));
        assert_eq!(log.matches("injecting").count(), 8 + 9 + 3);
    }
}
