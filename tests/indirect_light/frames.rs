//! When the probes trace, and that every kind of frame gets the same indirect light.

use tealight::Shot;

use crate::common::{
    Driver, Lab,
    desktop::Desktop,
    difference,
    in_process::{on_each_driver, scene, to_image},
    share_within,
};

/// It has a Phong, a metal, a coated, a transparent and a glass material.
const ROOM: &str = "
    camera = { position = [0, 2.5, 6], target = [0, 0.6, 0] }
    render = { ambient = 0.1, indirect_light = true, ambient_occlusion = true, reflections = true }
    lights = [{ type = 'point', position = [1, 3, 2], intensity = 0.7, ambient = 0.1 }]
    objects = [
        { mesh = 'plane', material = 'paint', scale = 4 },
        { mesh = 'cube', material = 'paint', position = [0, 1, -1.5], scale = [3, 1, 0.1] },
        { mesh = 'sphere', material = 'steel', position = [-2, 0.6, 0], scale = 0.6 },
        { mesh = 'sphere', material = 'glaze', position = [-0.7, 0.6, 0], scale = 0.6 },
        { mesh = 'sphere', material = 'veil', position = [0.7, 0.6, 0], scale = 0.6 },
        { mesh = 'sphere', material = 'glass', position = [2, 0.6, 0], scale = 0.6 },
    ]
    [materials]
    paint = { color = [0.9, 0.6, 0.4], specular = 0.1 }
    steel = { color = 0.8, metallic = 1, roughness = 0.2 }
    glaze = { color = [0.1, 0.2, 0.7], roughness = 0.7, clearcoat = 1 }
    veil = { opacity = 0.5 }
    glass = { roughness = 0, transmission = 1 }
";

/// A floor and a wall, which are quick to trace on any driver.
fn corner(intensity: f32) -> String {
    format!(
        "camera = {{ position = [0, 2, 5], target = [0, 1, 0] }}
        render.indirect_light = true
        objects = [{{ mesh = 'plane', scale = 3 }}, {{ mesh = 'cube', position = [0, 1, -1], scale = [2, 1, 0.1] }}]
        lights = [{{ type = 'spot', position = [0, 2, 0.5], intensity = {intensity}, specular = 0 }}]"
    )
}

fn passes(lab: &Lab, scene: &str) -> Vec<String> {
    lab.write("scene.toml", scene);
    let results = lab.json("bench scene.toml --size 64x36 --frames 1");
    let mut names = Vec::from_iter(results["passes_ms"].as_object().unwrap().keys().cloned());
    names.sort();
    names
}

#[test]
fn the_probes_trace_only_while_something_changes_and_no_key_brings_anothers_passes() {
    let lab = Lab::new(Driver::Lavapipe);
    let with_only = |key: &str| corner(1.0).replace("indirect_light", key);
    assert_eq!(passes(&lab, &corner(1.0)), ["G-buffer", "cull", "gather probes", "lit"]);
    let orbiting = corner(1.0).replace("specular = 0", "orbit = { speed = 30 }");
    assert!(passes(&lab, &orbiting).contains(&"trace probes".into()));
    assert_eq!(passes(&lab, &with_only("ambient_occlusion")), ["G-buffer", "ambient occlusion", "cull", "lit"]);
    // Nothing here is smooth enough to mirror anything.
    assert_eq!(passes(&lab, &with_only("reflections")), ["cull", "lit"]);
}

#[test]
fn a_picture_does_not_depend_on_what_was_drawn_before() {
    on_each_driver(|renderer| {
        let mut picture_of = |text: &str| {
            renderer.set_scene(scene(text)).unwrap();
            to_image(&renderer.render(&Shot::new(48, 32)).unwrap())
        };
        let first = picture_of(&corner(1.0));
        let without = picture_of(&corner(1.0).replace("true", "false"));
        assert!(first != without && first != picture_of(&corner(9.0)));
        assert!(first == picture_of(&corner(1.0)));
    });
}

/// A filter gives those squares a weight of 0, but on a GPU they could hold NaN. Here they are filled with white, and
/// every lookup is sent to the last of them.
#[test]
fn the_squares_beyond_the_last_probe_are_written() {
    let lab = Lab::new(Driver::Lavapipe);
    let folder = "effects/indirect_light/irradiance_probes";
    lab.write_changed_shader(&format!("{folder}/irradiance.comp"), "SIDE), vec4(0.0));", "SIDE), vec4(1.0));");
    lab.write_changed_shader(
        &format!("{folder}/lookup.glsl"),
        "uv_in_atlas(probe, octahedral,",
        "uv_in_atlas(2047u, octahedral,",
    );
    let picture = lab.render_text(&corner(1.0), "--size 64x64 --view indirect-light --no-refine --shaders shaders");
    assert!(picture[(32, 32)].0.iter().all(|&level| level >= 254), "{:?}", picture[(32, 32)]);
}

#[test]
fn a_frame_that_is_split_into_submissions_is_the_same() {
    let whole = Lab::new(Driver::Lavapipe).render_text(ROOM, "--size 128x72");
    let split = Lab::new(Driver::Lavapipe).with("TEALIGHT_WORK_LIMIT", "2e4").render_text(ROOM, "--size 128x72");
    assert!(whole == split);
}

/// The meshes and the one light are far below this limit.
#[test]
fn each_technique_is_split_when_its_own_work_is_over_the_limit() {
    let moving = ROOM.replace("intensity = 0.7,", "intensity = 0.7, orbit.speed = 30,");
    for (limit, is_split) in [("1e12", false), ("1e6", true)] {
        let lab = Lab::new(Driver::Lavapipe).with("TEALIGHT_WORK_LIMIT", limit);
        lab.write("scene.toml", &moving);
        lab.succeed("bench scene.toml --size 256x144 --frames 1 --trace trace.json");
        let trace = std::fs::read_to_string(lab.path("trace.json")).unwrap();
        let passes_named = |name: &str| trace.matches(&format!("\"{name}\"")).count();
        assert_eq!(passes_named("G-buffer"), 1);
        for name in ["trace probes", "ambient occlusion", "gather probes", "reflections"] {
            assert!(passes_named(name) > 0 && (passes_named(name) > 1) == is_split, "{name} at {limit}");
        }
    }
}

#[test]
fn the_pixel_probe_adds_up_to_the_picture_with_each_technique() {
    let lab = Lab::new(Driver::Lavapipe);
    let without_probes = ROOM.replace("indirect_light = true,", "");
    let per_vertex = ROOM.replace("ambient = 0.1, ind", "shading = 'vertex', ind");
    for (text, option, pixels) in [
        (ROOM, "", &[[39, 35], [64, 60]][..]),
        (ROOM, "--no-refine", &[[55, 35], [89, 35]]),
        (&without_probes, "", &[[39, 35], [64, 44]]),
        (&per_vertex, "--no-refine", &[[64, 60]]),
    ] {
        lab.write("scene.toml", text);
        for [x, y] in pixels {
            let probe = lab.json(&format!("probe scene.toml {x} {y} --size 128x72 --msaa 1 {option}"));
            let [drawn, summed] =
                ["pixel", "cpu_pixel"].map(|name| serde_json::from_value(probe[name].clone()).unwrap());
            assert!(difference(drawn, summed) <= 2, "{probe:#}");
            let is_microfacet = !probe["metallic"].is_null();
            assert!(
                probe["ambient_occlusion"].is_number() && probe["reflections"].is_object() == is_microfacet,
                "{probe:#}"
            );
            assert_eq!(probe["indirect_light"].is_object(), is_microfacet || text.contains("indirect_light"));
        }
    }
}

#[test]
fn a_techniques_view_turns_it_on_and_the_probes_can_be_shown() {
    let lab = Lab::new(Driver::Lavapipe);
    let plain = corner(1.0).replace("true", "false");
    // The spotlight points away from the top of the wall, so only the floor's light reaches it.
    let [lit, indirect] = ["lit", "indirect-light"]
        .map(|view| lab.render_text(&plain, &format!("--size 64x64 --no-refine --view {view}")));
    assert!(lit[(32, 22)][0] == 0 && indirect[(32, 22)][0] > 30, "{:?}", indirect[(32, 22)]);
    let [hidden, shown] = ["", "--show-probes"]
        .map(|option| lab.render_text(&corner(1.0), &format!("--size 64x64 --no-refine {option}")));
    assert!((0.3..0.95).contains(&share_within(&hidden, &shown, 0)));
}

#[test]
fn the_window_settles_rests_and_follows_an_edit() {
    let mut desktop = Desktop::new(Lab::new(Driver::Lavapipe).with("TEALIGHT_LOG", "trace"));
    let [brighter, first] = [2.0, 1.0].map(|intensity| desktop.lab.render_text(&corner(intensity), "--size 240x160"));
    desktop.open("scene.toml --size 240x160");
    desktop.xdotool("key Tab");
    desktop.wait_until_idle();
    assert_eq!(share_within(&desktop.screenshot(), &first, 0), 1.0);

    desktop.lab.write("scene.toml", corner(2.0));
    desktop.hear("reloaded");
    desktop.wait_until_idle();
    assert_eq!(share_within(&desktop.screenshot(), &brighter, 1), 1.0);
    desktop.quit();
}
