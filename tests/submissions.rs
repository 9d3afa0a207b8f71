//! A frame gives the same bytes every time, and however many submissions it is split into.

use crate::common::{Driver, Lab};

/// Thousands of overlapping squares in one plane. Only their order decides which is seen.
const SAME_DEPTH: &str = "
    camera = { position = [0, 30, 30], target = [0, 0, 0] }
    render.ambient = 1
    materials.crate.texture = 'builtin:textures/crate.png'
    [[objects]]
    mesh = 'plane'
    material = 'crate'
    position = [-16, 0, -16]
    grid = { count = [128, 1, 128], step = [0.25, 0, 0.25] }";

#[test]
fn surfaces_at_one_depth_come_out_the_same_on_any_number_of_threads() {
    let on_threads = |count| Lab::new(Driver::Lavapipe).with("LP_NUM_THREADS", count);
    let first = on_threads("1").render_text(SAME_DEPTH, "--size 160x90");
    for count in ["2", "5", "16"] {
        assert!(on_threads(count).render_text(SAME_DEPTH, "--size 160x90") == first, "{count} threads");
    }
    let lab = Lab::new(Driver::SwiftShader);
    assert!(lab.render_text(SAME_DEPTH, "--size 160x90") == lab.render_text(SAME_DEPTH, "--size 160x90"));
}

const HEAVY: &str = "
    camera = { position = [0, 14, 22], target = [0, 0, 0] }
    materials.glass = { opacity = 0.5 }
    objects = [
        { mesh = 'plane', scale = 20, position = [0, -1, 0] },
        { mesh = 'cube', scale = 0.2, position = [-10, 0, -10], grid = { count = [30, 1, 30], step = [0.7, 0, 0.7] } },
        { mesh = 'cube', material = 'glass', position = [0, 4, 8] },
    ]
    lights = [
        { type = 'spot', position = [3, 12, 0], direction = [0, -1, 0], shadows = true },
        { type = 'point', range = 4, position = [-8, 1, -8], grid = { count = [5, 1, 5], step = [4, 0, 4] } },
    ]";

#[test]
fn a_frame_in_pieces_is_the_same_frame() {
    let plain = "--size 160x90 --msaa 1 --no-lod --no-clusters";
    // With four samples, lavapipe 22.3 draws half a pixel past a scissor, and so blends that row twice.
    for (driver, options) in [(Driver::Lavapipe, plain), (Driver::SwiftShader, "--size 160x90")] {
        let (whole, split) = (Lab::new(driver), Lab::new(driver).with("TEALIGHT_WORK_LIMIT", "200000"));
        assert!(split.render_text(HEAVY, options) == whole.render_text(HEAVY, options), "{driver:?} {options}");
        let counters = |lab: &Lab| {
            let counters = lab.json(&format!("bench scene.toml --frames 1 {options}"))["counters"].clone();
            ["draws", "instances", "triangles"].map(|name| counters[name].as_u64().unwrap())
        };
        let (whole, split) = (counters(&whole), counters(&split));
        assert!(split[0] > whole[0] && split[1..] == whole[1..], "{split:?} against {whole:?}");
    }
}

#[test]
fn a_frame_that_is_lit_per_vertex_is_split_by_its_vertices() {
    // Each cylinder that crosses the picture's edge gives all 400 lights to its vertices there. Only a few such fit in one
    // submission, so even a row of them is split.
    let scene = "
        camera = { position = [0, 4, 5], target = [0, 0, 0] }
        render.shading = 'vertex'
        objects = [{ mesh = 'cylinder', scale = 0.4, position = [-6, 0, -4], grid = { count = [13, 1, 9], step = [1, 0, 1] } }]
        lights = [{ type = 'point', range = 1.5, position = [-10, 1, -10], grid = { count = [20, 1, 20], step = [1, 0, 1] } }]";
    let options = "--size 320x180 --msaa 1";
    let whole = Lab::new(Driver::Lavapipe).render_text(scene, options);
    let lab = Lab::new(Driver::Lavapipe).with("TEALIGHT_WORK_LIMIT", "6e5");
    assert!(lab.render_text(scene, options) == whole);

    // The pixels need no splitting, so each round is one part of the lit pass, and one more part completes the picture.
    lab.succeed(&format!("bench scene.toml --frames 1 --trace trace.json {options}"));
    let trace = std::fs::read_to_string(lab.path("trace.json")).unwrap();
    let [rounds, parts] = ["\"cull\"", "\"lit\""].map(|name| trace.matches(name).count());
    assert!(rounds > 9 && parts == rounds + 1, "{rounds} rounds and {parts} parts");

    let message = lab.with("TEALIGHT_WORK_LIMIT", "1e5").fail(&format!("render scene.toml -o out.png {options}"));
    assert!(message.contains("400 lights at each vertex"), "{message}");
}

#[test]
fn a_frame_in_pieces_is_probed_as_a_whole_one_is() {
    let probe = |lab: Lab| {
        lab.write("scene.toml", HEAVY);
        lab.json("probe scene.toml 80 60 --size 160x90 --msaa 1 --no-lod")
    };
    let whole = probe(Lab::new(Driver::Lavapipe));
    assert!(whole["object"].is_string(), "{whole}");
    assert_eq!(probe(Lab::new(Driver::Lavapipe).with("TEALIGHT_WORK_LIMIT", "200000")), whole);
}

#[test]
fn work_that_cannot_be_split_is_refused_with_the_reason() {
    let lab = Lab::new(Driver::Lavapipe).with("TEALIGHT_WORK_LIMIT", "1e5");
    let message = lab.fail("render specular --no-lod -o out.png");
    assert!(["triangles in one draw", "reset", "TEALIGHT_WORK_LIMIT"].iter().all(|s| message.contains(s)), "{message}");
}
