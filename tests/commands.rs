//! The command line's contract: its outputs, its exit statuses and its messages.

use std::fs;

use crate::common::{DRIVERS, Driver, Lab, stderr};
use image::{AnimationDecoder, codecs::gif::GifDecoder};

fn lab() -> Lab {
    Lab::new(Driver::Lavapipe)
}

#[test]
fn wrong_usage_is_status_2() {
    let usages = [
        "render",
        "render lamp",
        "render lamp -o a.jpg",
        "probe lamp 1",
        "--size 0x5",
        "--size big",
        "--msaa 3",
        "--anisotropy 0",
        "--anisotropy 17",
        "--time nan",
        "--view shiny",
        "bench lamp --frames 0",
        "--bogus",
    ];
    for arguments in usages {
        assert_eq!(lab().run(arguments).status.code(), Some(2), "{arguments}");
    }
}

#[test]
fn failures_are_status_1_with_one_line_that_names_the_cause() {
    let lab = lab();
    lab.write("bad.toml", "version = 1\n[camera]\nfov = 0\n");
    lab.write("bad.obj", "v 0 0 0\nf 1 2 3\n");
    lab.write("crowded.toml", "objects = [{ mesh = 'cube', grid = { count = [2000, 1, 2000], step = [1, 1, 1] } }]");
    lab.write("two.mtl", "newmtl a\nKd 1 0 0\nnewmtl b\nKd 0 1 0\n");
    lab.write("two.obj", "mtllib two.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl a\nf 1 2 3\nusemtl b\nf 3 2 1\n");
    lab.write("parts.toml", "objects = [{ mesh = 'two.obj', grid = { count = [3000, 1, 3000], step = [1, 1, 1] } }]");
    let failures = [
        ("render spotlihgt -o out.png", "spotlight"),
        ("render bad.toml -o out.png", "bad.toml:3:"),
        ("render bad.obj -o out.png", "bad.obj:2:"),
        ("render lamp -o out.png --size 99999x5", "limit of 1 to 16384"),
        ("render crowded.toml -o out.png", "limit of 128 MiB"),
        ("render parts.toml -o out.png", "limit of 16000000 instances"),
        ("render lamp -o out.png --device voodoo", "no device matches `voodoo`"),
        ("render lamp -o out.png --shaders nowhere", "nowhere"),
        ("lamp", "there is no display"),
    ];
    lab.write("out.png", "precious");
    for (arguments, cause) in failures {
        let message = lab.fail(arguments);
        assert!(
            message.starts_with("error: ") && message.contains(cause) && message.lines().count() == 1,
            "{arguments}: {message}"
        );
        assert_eq!(fs::read(lab.path("out.png")).unwrap(), b"precious");
    }
}

#[test]
fn a_missing_driver_or_layer_says_what_to_install() {
    for command in ["devices", "render lamp -o out.png"] {
        assert!(lab().with("VK_ICD_FILENAMES", "nothing.json").fail(command).contains("mesa-vulkan-drivers"));
    }
    assert!(
        lab().with("VK_LAYER_PATH", ".").fail("render lamp -o out.png --validate").contains("vulkan-validationlayers")
    );
}

#[test]
fn a_missing_loader_says_what_to_install() {
    let lab = lab().with("LD_LIBRARY_PATH", ".");
    lab.write("libvulkan.so.1", "not a library");
    assert!(lab.fail("devices").contains("libvulkan1"));
}

#[test]
fn devices_are_listed_and_chosen() {
    let both = DRIVERS.map(|driver| driver.manifest().display().to_string()).join(":");
    let lab = lab().with("VK_ICD_FILENAMES", &both);
    let list = lab.succeed("devices");
    assert_eq!((list.lines().count(), list.matches("the default").count()), (2, 1), "{list}");
    for line in list.lines() {
        let mut words = line.split_whitespace();
        let (index, name) = (words.next().unwrap(), words.next().unwrap());
        for choice in [index, &name.to_uppercase()] {
            let results = lab.json(&format!("bench lamp --frames 1 --size 8x8 --device {choice}"));
            assert!(results["device"].as_str().unwrap().starts_with(name));
        }
    }
}

#[test]
fn validation_catches_a_missing_barrier() {
    for driver in DRIVERS {
        let message = Lab::new(driver)
            .with("TEALIGHT_FAULTS", "barrier:skip:1+")
            .fail("render lamp -o out.png --size 8x8 --validate");
        assert!(message.contains("SYNC-HAZARD") && message.contains("the validation layer reported"), "{message}");
    }
}

#[test]
fn bench_reports_times_and_writes_a_trace() {
    let lab = lab();
    let results = lab.json("bench orbit --frames 3 --size 64x64 --trace trace.json");
    let number = |pointer| results.pointer(pointer).and_then(|value| value.as_f64()).unwrap();
    assert!(0.0 < number("/frame_ms/median") && number("/frame_ms/median") <= number("/frame_ms/p95"));
    assert!(number("/passes_ms/lit") > 0.0 && number("/passes_ms/cull") >= 0.0);
    assert_eq!(number("/counters/lights_evaluated_per_pixel"), 2.0);

    let trace: serde_json::Value = serde_json::from_slice(&fs::read(lab.path("trace.json")).unwrap()).unwrap();
    let spans = |name| {
        trace["traceEvents"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|event| event["name"] == name && event["ph"] == "X")
            .count()
    };
    assert_eq!(["frame", "animate", "cull", "lit"].map(spans), [3; 4]);
    let table = lab.succeed("bench orbit --frames 1 --size 64x64");
    assert!(["median", "p95", "lit", "triangles"].iter().all(|row| table.contains(row)), "{table}");
}

#[test]
fn an_animation_is_the_pictures_at_its_times() {
    let lab = lab();
    lab.succeed("render lamp -o lamp.png --size 64x48 --time 1 --frames 3 --fps 2 --validate");
    assert!(lab.picture("lamp-0002.png") == lab.render("lamp --size 64x48 --time 2"));
    assert!(lab.picture("lamp-0000.png") != lab.picture("lamp-0002.png") && !lab.path("lamp-0003.png").exists());

    lab.succeed("render lamp -o lamp.gif --size 64x48 --frames 3 --fps 30");
    let gif = GifDecoder::new(std::io::Cursor::new(fs::read(lab.path("lamp.gif")).unwrap())).unwrap();
    let delays: Vec<_> = gif.into_frames().map(|frame| frame.unwrap().delay().numer_denom_ms().0).collect();
    assert_eq!(delays, [30, 30, 40]);
}

#[test]
fn an_unwritable_output_and_a_full_disk_fail_cleanly() {
    let lab = lab();
    assert!(
        lab.fail("render lamp --size 8x8 -o missing/out.png")
            .contains("missing/out.png: cannot write it: the folder missing is missing")
    );
    assert!(lab.fail("render lamp --size 8x8 -o /dev/full").contains("No space left"));

    // A limit on file size fails a write half way, as a full disk does.
    for name in ["out.png", "out.gif"] {
        lab.write(&format!("folder/{name}"), "precious");
        let script = format!("trap '' XFSZ; ulimit -f 1; exec \"$0\" render cubes --size 200x200 -o folder/{name}");
        let mut shell = lab.program("sh");
        let output = shell
            .env("MESA_SHADER_CACHE_DISABLE", "true")
            .args(["-c", &script, env!("CARGO_BIN_EXE_tealight")])
            .output()
            .unwrap();
        assert!(output.status.code() == Some(1) && stderr(&output).contains("cannot write it"), "{}", stderr(&output));
        assert_eq!(fs::read(lab.path("folder").join(name)).unwrap(), b"precious");
    }
    assert_eq!(fs::read_dir(lab.path("folder")).unwrap().count(), 2, "a draft was left behind");
}

#[test]
fn a_closed_stdout_is_no_failure_and_a_full_one_is() {
    for arguments in
        ["scenes", "scenes lamp", "devices", "keys", "completions bash", "bench lamp --frames 1 --size 8x8"]
    {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let closed = lab().command(arguments).current_dir("/").stdout(writer).output().unwrap();
        assert!(closed.status.success() && closed.stderr.is_empty(), "{arguments}: {}", stderr(&closed));
    }
    let full =
        lab().command("scenes").current_dir("/").stdout(fs::File::create("/dev/full").unwrap()).output().unwrap();
    assert!(full.status.code() == Some(1) && stderr(&full).contains("cannot write to stdout"));
}

#[test]
fn each_allocation_in_turn_may_fail_without_a_panic_or_a_leak() {
    let scene = "materials.crate.texture = 'builtin:textures/crate.png'
        objects = [{ mesh = 'cube', material = 'crate' }]\nlights = [{ type = 'spot', shadows = true }]";
    for allocation in 1.. {
        let lab = lab().with("TEALIGHT_FAULTS", &format!("allocate:out-of-memory:{allocation}"));
        lab.write("scene.toml", scene);
        let output = lab.run("render scene.toml -o out.png --size 8x8 --validate");
        let message = stderr(&output);
        if !message.contains("injecting") {
            return assert!(output.status.success() && allocation > 30, "{message}");
        }
        assert!(output.status.code() == Some(1) && message.contains("out of memory"), "{allocation}: {message}");
        assert_eq!(message.lines().count(), 2, "{allocation}: {message}");
    }
}

#[test]
fn a_lost_device_ends_a_render_with_a_clear_message() {
    let lab = lab().with("TEALIGHT_FAULTS", "submit:device-lost:1");
    let message = lab.fail("render lamp -o out.png --size 8x8 --validate");
    assert!(message.contains("the device was lost") && message.lines().count() == 2, "{message}");
}

#[test]
fn version_help_and_completions_are_there() {
    assert_eq!(lab().succeed("--version"), format!("tealight {}\n", env!("CARGO_PKG_VERSION")));
    assert!(lab().succeed("--help").contains("Examples:"));
    assert!(lab().succeed("completions zsh").contains("--no-clusters"));
}

#[test]
fn a_missing_model_or_environment_is_named_with_the_scenes_line() {
    let lab = Lab::new(Driver::Lavapipe);
    for (scene, line, name) in [
        ("[[objects]]\nmesh = 'cube'\n\n[[objects]]\nscale = 2\nmesh = 'lost.obj'", 6, "lost.obj"),
        ("[render]\nenvironment = 'lost.exr'", 2, "lost.exr"),
    ] {
        lab.write("a.toml", scene);
        let error = lab.fail("render a.toml -o a.png");
        assert!(error.contains(&format!("a.toml:{line}: cannot read {name}")), "{error}");
    }
}
