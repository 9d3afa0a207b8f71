//! `--shaders`, with a folder that holds only the files that differ.

use std::fs;

use crate::common::{Driver, Lab, stderr};

const LAMBERT: &str = "max(dot(N, L), 0.0)";

fn compiled_shaders(lab: &Lab) -> Vec<String> {
    let output =
        lab.command("render diffuse -o out.png --size 64x36 --shaders shaders").env("TEALIGHT_LOG", "debug").output();
    let log = stderr(&output.unwrap());
    assert!(!log.contains("error"), "{log}");
    log.lines().filter_map(|line| line.strip_prefix("compiling the GLSL of ")).map(str::to_owned).collect()
}

#[test]
fn only_what_includes_a_changed_file_is_compiled() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.succeed("shaders shaders");
    assert_eq!(compiled_shaders(&lab), [""; 0]);
    lab.write_changed_shader("core/phong.glsl", LAMBERT, "0.0");
    assert_eq!(compiled_shaders(&lab), ["core/lit/per_fragment.frag"]);

    let edited = fs::read(lab.path("shaders/core/phong.glsl")).unwrap();
    lab.succeed("shaders shaders");
    assert_eq!(fs::read(lab.path("shaders/core/phong.glsl")).unwrap(), edited);
}

#[test]
fn one_changed_file_and_its_own_includes_change_the_picture_and_the_probe_says_so() {
    let lab = Lab::new(Driver::Lavapipe);
    let probe = "probe diffuse 34 16 --size 64x36 --msaa 1";
    assert_eq!(lab.json(probe)["matches_equation"], true);
    assert!(lab.json(&format!("{probe} --view normals"))["matches_equation"].is_null());

    lab.write_changed_shader("core/phong.glsl", &format!("float lambert = {LAMBERT};"), "\n#include \"mine.inc\"\n");
    lab.write("shaders/core/mine.inc", "\u{feff}#include \"../zero.glsl\"\r\n");
    lab.write("shaders/zero.glsl", "float lambert = 0.0;");
    let probed = lab.json(&format!("{probe} --shaders shaders"));
    // Only the ambient fifth of (0, 0.5, 1) is left.
    crate::common::assert_near(serde_json::from_value(probed["pixel"].clone()).unwrap(), [0, 26, 51], 1);
    assert_eq!(probed["matches_equation"], false);
    let text = lab.succeed(&format!("{probe} --shaders shaders"));
    assert!(text.contains("The GPU's pixel is not the CPU's equation.\n     Your shaders drew the pixel"), "{text}");
}

#[test]
fn an_error_names_the_users_file_and_line() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("shaders/core/phong.glsl", "\n\nfloat x = y;");
    let message = lab.fail("render diffuse -o out.png --shaders shaders");
    assert!(message.starts_with("error: shaders/core/phong.glsl:3: error: 'y'"), "{message}");
    let lab = lab.with("PATH", "nowhere").with("VULKAN_SDK", "nowhere");
    assert!(lab.fail("render diffuse -o out.png --shaders shaders").contains("needs the program `glslc`"));
}

#[test]
fn a_file_that_would_change_nothing_is_reported() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write("shaders/phong.glsl", "");
    let message = lab.fail("render diffuse -o out.png --shaders shaders");
    assert!(message.contains("Did you mean shaders/core/phong.glsl?") && message.contains("one release"), "{message}");
    lab.succeed("shaders shaders");
    let output = lab.run("render diffuse -o out.png --size 64x36 --shaders shaders");
    assert!(
        output.status.success() && stderr(&output).starts_with("warning: shaders/phong.glsl"),
        "{}",
        stderr(&output)
    );
}
