//! `tealight exercise` on the command line.

use std::fs;

use serde_json::{Value, json};

use super::{built_in, lab};

#[test]
fn the_list_marks_what_is_solved_in_this_folder() {
    let lab = lab();
    lab.write("diffuse.glsl", built_in("diffuse", "solution.glsl"));
    lab.write("phong.glsl", built_in("phong", "stub.glsl"));
    let list: Vec<Value> = serde_json::from_str(&lab.succeed("exercise --json")).unwrap();
    let states =
        Vec::from_iter(list[..3].iter().map(|entry| json!([entry["name"], entry["solved"], entry["verdict"]])));
    assert_eq!(
        states,
        [json!(["diffuse", true, "right"]), json!(["phong", false, "wrong"]), json!(["blinn-phong", false, null])]
    );
    assert!(lab.succeed("exercise").starts_with("solved  diffuse "));
    assert_eq!(lab.succeed("check diffuse.glsl"), "diffuse.glsl: right\n");
}

#[test]
fn the_stub_is_written_once_and_the_students_file_is_never_replaced() {
    let lab = lab();
    assert!(lab.fail("exercise spotlight").contains("there is no display"));
    assert_eq!(fs::read_to_string(lab.path("spotlight.glsl")).unwrap(), built_in("spotlight", "stub.glsl"));
    lab.write("spotlight.glsl", "mine");
    assert!(lab.fail("exercise spotlight").contains("kept your spotlight.glsl"));
    assert_eq!(fs::read_to_string(lab.path("spotlight.glsl")).unwrap(), "mine");
}

#[test]
fn the_task_each_hint_and_the_solution_are_printed_on_request() {
    let lab = lab();
    assert_eq!(lab.succeed("exercise gamma --task"), built_in("gamma", "task.md"));
    assert_eq!(lab.succeed("exercise gamma --solution"), built_in("gamma", "solution.glsl"));
    assert_eq!(
        lab.succeed("exercise gamma --hint 2"),
        "Hint 2 of 3: Clamp first, because `pow` of a negative number is undefined.\n"
    );
    assert!(lab.fail("exercise gamma --hint 4").contains("has 3 hints"));
    assert!(!lab.path("gamma.glsl").exists());
}

#[test]
fn a_wrong_name_or_a_missing_compiler_is_explained() {
    let lab = lab();
    lab.write("ada.glsl", "");
    assert!(lab.fail("exercise difuse").contains("did you mean `diffuse`"));
    assert!(lab.fail("check ada.glsl").contains("ada.glsl: name its exercise with --exercise"));
    let lab = lab.with("PATH", "nowhere").with("VULKAN_SDK", "nowhere");
    assert!(lab.fail("check ada.glsl --exercise diffuse").contains("needs the program `glslc`"));
}
