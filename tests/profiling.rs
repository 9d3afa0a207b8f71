//! The tools for finding what is slow, and the answers of the lab. Counters are checked, and times never are.

use serde_json::Value;

use crate::common::{Driver, Lab};

const SMALL: &str = "--size 160x90 --frames 1";

/// Each answer on the page is a `diff` block: lines to take out of a scene, and lines to put in their place.
fn mended(scene: &str, name: &str) -> String {
    let page = include_str!("../docs/profiling.md");
    let answer = page.split_once(&format!("<summary>The {name}")).unwrap().1;
    let diff = answer.split_once("```diff\n").unwrap().1.split_once("```").unwrap().0;
    let side = |left_out: char| {
        String::from_iter(
            diff.lines().filter(|line| !line.starts_with(left_out)).map(|line| format!("{}\n", &line[1..])),
        )
    };
    assert!(scene.contains(&side('+')), "the answer for the {name} does not fit its scene");
    scene.replace(&side('+'), &side('-'))
}

#[test]
fn each_answer_of_the_lab_brings_its_counter_down_to_a_fifth() {
    let lab = Lab::new(Driver::Lavapipe);
    let cases = [
        ("cellar", "lights_evaluated_per_pixel"),
        ("warehouse", "triangles"),
        ("fairground", "shadow_maps_redrawn"),
        ("night", "lights_in_view"),
    ];
    for (name, counter) in cases {
        let slow = lab.succeed(&format!("scenes builtin:lab/{name}.toml"));
        let [fast, slow] = [mended(&slow, name), slow].map(|text| {
            lab.write("scene.toml", text);
            lab.json(&format!("bench scene.toml {SMALL}"))["counters"][counter].as_f64().unwrap()
        });
        assert!(slow > 0.0 && fast <= slow / 5.0, "{name}: {counter} went from {slow} to {fast}");
    }
}

/// Three transparent planes that each fill the picture.
const VEILS: &str = "
    camera = { position = [0, 5, 0.001] }
    render.background = 0.5
    materials.veil.opacity = 0.5
    objects = [{ mesh = 'plane', material = 'veil', scale = 50, grid = { count = [1, 3, 1], step = [0, -1, 0] } }]
";

#[test]
fn the_overdraw_view_and_the_invocations_count_each_layer() {
    for driver in [Driver::Lavapipe, Driver::SwiftShader] {
        let picture = Lab::new(driver).render_text(VEILS, "--size 64x64 --msaa 1 --view overdraw");
        assert!(picture.pixels().all(|pixel| pixel.0 == [3 * 64, 3 * 32, 3 * 16]), "{:?}", picture[(0, 0)]);
    }
    let counted_on = |driver| {
        let lab = Lab::new(driver);
        lab.write("scene.toml", VEILS);
        lab.json("bench scene.toml --size 256x256 --msaa 1 --frames 1")["invocations"].clone()
    };
    assert!(counted_on(Driver::SwiftShader).is_null());
    let lit = &counted_on(Driver::Lavapipe)["lit"];
    // A device may shade a vertex again for each triangle, and may count the helper fragments along an edge.
    assert!((3 * 4..=3 * 6).contains(&lit["vertex"].as_u64().unwrap()), "{lit}");
    assert!((3.0..3.3).contains(&(lit["fragment"].as_f64().unwrap() / (256.0 * 256.0))), "{lit}");
}

#[test]
fn invocations_are_counted_after_a_pass_that_draws_nothing() {
    let lab = Lab::new(Driver::Lavapipe);
    let only_glass = "materials.a.transmission = 1\nobjects = [{ mesh = 'cube', material = 'a' }]";
    for scene in ["render.bloom = 0.1", only_glass, &format!("render.ambient_occlusion = true\n{only_glass}")] {
        lab.write("scene.toml", scene);
        let results = lab.json(&format!("bench scene.toml {SMALL}"));
        assert_eq!(results["invocations"]["tone map"]["vertex"], 3, "{scene}");
    }
}

#[test]
fn a_diagnosis_names_the_largest_of_its_costs() {
    let lab = Lab::new(Driver::Lavapipe);
    let results = lab.json(&format!("bench shadows {SMALL} --diagnose"));
    let costs = results["costs_ms"].as_object().unwrap();
    let cost = |value: &Value| value.as_f64().unwrap();
    let bound = cost(&costs[results["bound"].as_str().unwrap()]);
    assert!(costs.len() == 4 && costs.values().all(|other| cost(other) <= bound), "{results}");
    assert!(lab.succeed(&format!("bench lamp {SMALL} --diagnose")).contains("This frame is bound by"));
    assert!(lab.json(&format!("bench lamp {SMALL}")).get("bound").is_none());
}

#[test]
fn the_path_tracers_rays_are_counted() {
    let lab = Lab::new(Driver::Lavapipe);
    // The camera sees only the floor. Without bounces, each path has three rays: the camera's, a shadow ray, and one
    // that the BRDF chooses, which may find a light.
    let floor = "camera = { position = [0, 2, 0.1], target = [0, 0, 0] }\nobjects = [{ mesh = 'plane', scale = 50 }]";
    let lights = |height| {
        format!("{floor}\nlights = [{{ type = 'point', position = [0, {height}, 0], shadows = true, marker = false }}]")
    };
    // A light below the floor is not worth a shadow ray.
    for (height, rays) in [(3, 3.0), (-3, 2.0)] {
        lab.write("floor.toml", lights(height));
        let options = "--path-trace --bounces 0 --samples 3 --size 30x20 --frames 2 --json --validate";
        let results: Value = serde_json::from_str(&lab.succeed(&format!("bench floor.toml {options}"))).unwrap();
        assert_eq!(results["rays_per_sample"], rays, "{results}");

        let seconds = results["frame_ms"]["median"].as_f64().unwrap() / 1000.0;
        let per_frame = |field: &str| (results[field].as_f64().unwrap() * seconds).round();
        assert_eq!([per_frame("samples_per_second"), per_frame("rays_per_second")], [1800.0, 1800.0 * rays]);
    }
}

#[test]
fn against_times_another_scene_with_or_without_options() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("my scene.toml", "objects = [{ mesh = 'cube' }]");
    lab.write("broken.toml", "objects = [{ mesh = 7 }]");
    let against = |text: &str| lab.command("bench lamp --size 64x36 --frames 2 --against").arg(text).output().unwrap();
    for text in ["my scene.toml", "'my scene.toml' --msaa 1"] {
        let printed = String::from_utf8(against(text).stdout).unwrap();
        assert!(printed.contains(&format!("With \"{text}\", a frame takes")), "{printed}");
    }
    for text in ["broken.toml", "--msaa 1 broken.toml"] {
        let message = crate::common::stderr(&against(text));
        assert!(message.contains("broken.toml:1"), "{message}");
    }
}

#[test]
fn against_gives_a_ratio_within_its_interval_and_refuses_what_is_no_option() {
    let lab = Lab::new(Driver::Lavapipe);
    let against = |options: &str| {
        lab.command("bench lamp --size 64x36 --frames 4 --json --validate --against").arg(options).output().unwrap()
    };
    let results: Value = serde_json::from_slice(&against("--msaa 1 --no-lod").stdout).unwrap();
    let found = &results["against"];
    let [low, ratio, high] =
        [&found["interval"][0], &found["ratio"], &found["interval"][1]].map(|it| it.as_f64().unwrap());
    assert!(low <= ratio && ratio <= high && results["msaa"] == 4, "{results}");

    for (options, cause) in [("--msaa 3", "expected 1, 2, 4"), ("--fast", "--fast"), ("'--no-lod", "quotation")] {
        let output = against(options);
        let message = crate::common::stderr(&output);
        assert!(
            output.status.code() == Some(1) && message.contains("in --against") && message.contains(cause),
            "{message}"
        );
    }
}
