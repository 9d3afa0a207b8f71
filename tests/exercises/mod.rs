//! Exercises, as a student and a teacher meet them.

mod marking;
mod student;
mod teacher;
mod untrusted;
mod window;

use std::{fs, path::Path};

use serde_json::Value;

use crate::common::{Driver, Lab, stderr};

const DIFFUSE: &str = "float diffuse(vec3 position, vec3 normal, vec3 light_position)";

/// Marking needs no Vulkan, so this lab has no driver.
fn lab() -> Lab {
    Lab::new(Driver::Lavapipe).with("VK_ICD_FILENAMES", "none")
}

/// One of the files of a built-in exercise.
fn built_in(exercise: &str, file: &str) -> String {
    fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("assets/exercises").join(exercise).join(file))
        .unwrap()
}

fn names_of_exercises() -> Vec<String> {
    let list: Vec<Value> = serde_json::from_str(&lab().succeed("exercise --json")).unwrap();
    list.iter().map(|entry| entry["name"].as_str().unwrap().to_owned()).collect()
}

/// Writes each answer to a file, and marks them all in one run. The status must say whether all are right.
fn mark(lab: &Lab, exercise: &str, answers: &[impl AsRef<[u8]>]) -> Vec<Value> {
    let mut command = format!("check --json --exercise {exercise}");
    for (index, answer) in answers.iter().enumerate() {
        lab.write(&format!("{index}.glsl"), answer);
        command += &format!(" {index}.glsl");
    }
    let output = lab.run(&command);
    let marks: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap_or_else(|_| panic!("{}", stderr(&output)));
    assert_eq!(marks.len(), answers.len());
    let are_all_right = marks.iter().all(|mark| mark["verdict"] == "right");
    assert_eq!(output.status.code(), Some(if are_all_right { 0 } else { 1 }));
    marks
}

fn message(mark: &Value) -> &str {
    mark["message"].as_str().unwrap()
}

fn mistakes(mark: &Value) -> Vec<&str> {
    let mut names = Vec::from_iter(mark["mistakes"].as_array().unwrap().iter().map(|name| name.as_str().unwrap()));
    names.sort_unstable();
    names
}
