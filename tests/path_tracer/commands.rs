//! `render --path-trace`, `merge`, `compare` and `probe --path-trace`.

use std::{
    fs,
    io::{BufRead, BufReader},
    os::unix::process::ExitStatusExt,
    path::Path,
    process::Stdio,
};

use tealight::glam::DVec3;

use super::Way;
use crate::common::{
    Driver, Lab,
    desktop::Running,
    light::{LightPicture, assert_within},
    share_within, stderr,
};

const TRACE: &str = "render cornell-box --path-trace --size 45x30";

fn bytes(lab: &Lab, name: &str) -> Vec<u8> {
    fs::read(lab.path(name)).unwrap()
}

#[test]
fn the_same_command_gives_the_same_bytes_however_the_work_is_shared_out() {
    // With one thread the submissions are slower, and so are cut differently.
    let [first, second] = ["1", "4"].map(|threads| {
        let lab = Way::Lavapipe.lab().with("LP_NUM_THREADS", threads);
        lab.succeed(&format!("{TRACE} --samples 40 -o a.exr"));
        bytes(&lab, "a.exr")
    });
    assert!(first == second);
}

#[test]
fn merged_ranges_of_samples_give_the_picture_of_one_run() {
    let lab = Way::Lavapipe.lab();
    lab.write("a.toml", lab.succeed("scenes cornell-box").replace("[render]", "[render]\nbloom = 0.2"));
    let trace = "render a.toml --path-trace --size 45x30";
    for (name, first, count) in
        [("whole.exr", 0, 16), ("whole.png", 0, 16), ("a.exr", 0, 3), ("b.exr", 3, 9), ("c.exr", 12, 4)]
    {
        lab.succeed(&format!("{trace} --first-sample {first} --samples {count} -o {name} --validate"));
    }
    assert!(stderr(&lab.run("merge c.exr a.exr -o ends.exr")).contains("no file has samples 3 to 11"));
    assert_eq!(lab.succeed("merge ends.exr b.exr -o merged.exr"), "merged 16 samples a pixel\n");
    lab.succeed("merge a.exr b.exr c.exr -o merged.png");

    let [whole, merged, part] = ["whole.exr", "merged.exr", "b.exr"].map(|name| LightPicture::open(&lab.path(name)));
    for (&merged, &whole) in merged.pixels.iter().zip(&whole.pixels) {
        // Only the bloom is rounded to half floats.
        assert_within(merged, whole, 0.002);
    }
    assert!(part != whole);
    assert_eq!(share_within(&lab.picture("merged.png"), &lab.picture("whole.png"), 1), 1.0);
}

#[test]
fn merge_refuses_what_does_not_belong_together_and_keeps_the_old_output() {
    let lab = Way::Lavapipe.lab();
    lab.succeed(&format!("{TRACE} --samples 2 -o a.exr"));
    lab.succeed(&format!("{TRACE} --samples 2 --first-sample 2 --bounces 1 -o other.exr"));
    lab.succeed("render cornell-box --path-trace --size 8x8 --samples 1 --first-sample 2 -o small.exr");
    lab.succeed("render cornell-box --size 45x30 -o raster.exr");
    let whole = bytes(&lab, "a.exr");
    lab.write("cut.exr", &whole[..whole.len() - 100]);
    lab.write("text.exr", "not a picture");
    lab.write("out.png", "mine");
    for (file, cause) in [
        ("a.exr", "samples 0 to 1 would count twice"),
        ("other.exr", "another --time, --bounces"),
        ("small.exr", "it is 8x8, and not 45x30"),
        ("raster.exr", "does not say which samples it holds"),
        ("cut.exr", "cannot read it as an EXR file"),
        ("text.exr", "cannot read it as an EXR file"),
        ("missing.exr", ""),
    ] {
        let error = lab.fail(&format!("merge a.exr {file} -o out.png"));
        assert!(error.contains(file) && error.contains(cause), "{error}");
    }
    assert_eq!(bytes(&lab, "out.png"), b"mine");
}

/// It runs the manual's own commands, on a smaller picture.
#[test]
fn gnu_parallel_spreads_a_render_as_the_manual_shows() {
    let page = include_str!("../../docs/path-tracer.md");
    let block = page.split("```sh\n").find(|block| block.starts_with("seq ")).unwrap().split("```").next().unwrap();
    let folder = Path::new(env!("CARGO_BIN_EXE_tealight")).parent().unwrap();
    let lab = Way::Lavapipe.lab().with("PATH", &format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()));
    let script = block.replace("--path-trace", "--path-trace --size 8x6");
    let output = lab.program("bash").env("HOME", lab.path("")).args(["-ec", &script]).output().unwrap();
    assert!(output.status.success(), "{}; scripts/test installs GNU parallel", stderr(&output));

    lab.succeed("render cornell-box --path-trace --size 8x6 --samples 1024 -o whole.png");
    assert_eq!(share_within(&lab.picture("box.png"), &lab.picture("whole.png"), 1), 1.0);
}

#[test]
fn ctrl_c_keeps_the_samples_so_far() {
    let lab = Way::Lavapipe.lab().with("TEALIGHT_LOG", "trace");
    let mut app =
        Running::start(lab.command(&format!("{TRACE} --samples 1000000 -o stopped.exr")).stderr(Stdio::piped()));
    let mut lines = BufReader::new(app.0.stderr.take().unwrap()).lines().map(Result::unwrap);
    lines.by_ref().find(|line| line.starts_with("samples so far")).unwrap();
    // `timeout` sends its signal twice.
    let interrupt_twice = format!("kill -INT {0} && sleep 0.002 && kill -INT {0}; true", app.0.id());
    lab.program("sh").args(["-c", &interrupt_twice]).status().unwrap();
    let rest = Vec::from_iter(lines).join("\n");
    assert_eq!(app.0.wait().unwrap().signal(), Some(2), "{rest}");

    let samples = rest.split_once("stopped after ").unwrap().1.split(' ').next().unwrap();
    lab.succeed(&format!("{TRACE} --samples {samples} -o whole.exr"));
    assert!(bytes(&lab, "stopped.exr") == bytes(&lab, "whole.exr"));
}

#[test]
fn compare_finds_no_error_where_the_raster_picture_is_right_and_maps_it_where_it_is_not() {
    let lab = Way::Lavapipe.lab();
    let scene = |ambient: f32| {
        format!(
            "camera = {{ position = [0, 1, 0], target = [0, 0, 0] }}
            materials.a = {{ specular = 0, ambient = 1 }}
            objects = [{{ mesh = 'plane', material = 'a', scale = 9 }}]
            lights = [{{ type = 'directional', direction = [0, -1, 0], intensity = 0.3, ambient = {ambient} }}]"
        )
    };
    let compare = |ambient| {
        lab.write("a.toml", scene(ambient));
        let printed = lab.json("compare a.toml --size 40x30 --samples 2 -o error.png");
        assert_eq!(printed["samples"], 2);
        (printed["flip"].as_f64().unwrap(), lab.picture("error.png")[(20, 15)].0)
    };
    // The darkest colour of "magma".
    assert_eq!(compare(0.0), (0.0, [0, 0, 4]));
    // `flip-evaluator` gives this for sRGB greys of 126 and 189, which are 0.21 and 0.51 of white.
    let (flip, color) = compare(1.0);
    assert!((flip - 0.5294).abs() < 0.002 && color[0] > 150, "{flip}, {color:?}");
}

#[test]
fn a_pixels_recorded_paths_are_the_ones_that_make_its_colour() {
    let lab = Way::Lavapipe.lab();
    let paths = lab.json("probe cornell-box 22 26 --path-trace --size 45x30");
    let vector = |value: &serde_json::Value| DVec3::from_array(serde_json::from_value(value.clone()).unwrap());
    lab.succeed(&format!("{TRACE} --samples 64 -o a.exr"));
    assert_within(vector(&paths["mean"]), LightPicture::open(&lab.path("a.exr")).at(22, 26), 1e-4);

    for path in paths["paths"].as_array().unwrap() {
        let steps = path["steps"].as_array().unwrap();
        assert_eq!(vector(&steps[0]["throughput"]), DVec3::ONE);
        assert_within(steps.iter().map(|step| vector(&step["gathered"])).sum(), vector(&path["light"]), 1e-4);
    }
    let text = lab.succeed("probe cornell-box 22 8 --path-trace --size 45x30");
    assert!(text.contains("back wall in white") && text.contains("bounces off the matt lobe"), "{text}");
    assert!(lab.fail("probe cornell-box 45 0 --path-trace --size 45x30").contains("outside a picture"));
}

#[test]
fn the_split_view_has_the_raster_picture_on_its_left_and_the_traced_one_on_its_right() {
    let lab = Way::Lavapipe.lab();
    let [raster, traced, split] = ["", "--path-trace --samples 4", "--split path-traced --samples 4"]
        .map(|options| lab.render(&format!("cornell-box --size 40x30 {options}")));
    for (x, y, pixel) in split.enumerate_pixels().filter(|(x, ..)| !(19..=20).contains(x)) {
        assert_eq!(*pixel, if x < 19 { raster[(x, y)] } else { traced[(x, y)] }, "{x}, {y}");
    }
}

#[test]
fn each_frame_of_an_animation_is_traced_at_its_own_time() {
    let lab = Way::RayQuery.lab();
    let options = "orbit --path-trace --samples 2 --size 32x24";
    lab.succeed(&format!("render {options} --frames 2 --fps 1 -o a.png --validate"));
    assert!(lab.picture("a-0001.png") == lab.render(&format!("{options} --time 1")));
    assert!(lab.picture("a-0001.png") != lab.picture("a-0000.png"));
}

#[test]
fn mistaken_options_are_explained() {
    let lab = Lab::new(Driver::Lavapipe);
    assert!(lab.fail(&format!("{TRACE} --tracer ray-query -o a.png")).contains("no device has VK_KHR_ray_query"));
    assert!(lab.fail(&format!("{TRACE} --first-sample 4294967295 -o a.png")).contains("pass the limit"));
    for options in ["--samples 0", "--bounces 1001", "--tracer fast", "--split ggx", "--view normals"] {
        assert_eq!(lab.run(&format!("{TRACE} {options} -o a.png")).status.code(), Some(2), "{options}");
    }
    let untraced = lab.run("render diffuse --size 8x8 --samples 9 -o a.png");
    assert!(untraced.status.success() && stderr(&untraced).contains("do nothing without --path-trace"));
}

#[test]
fn compare_does_not_count_the_decorative_floor() {
    let lab = Way::Lavapipe.lab();
    let [with_floor, without] = [true, false].map(|floor| {
        lab.write(
            "a.toml",
            format!("render = {{ floor = {floor}, background = 0.2 }}\nobjects = [{{ mesh = 'cube' }}]"),
        );
        lab.json("compare a.toml --size 40x30 --samples 1")["flip"].clone()
    });
    assert_eq!(with_floor, without);
}
