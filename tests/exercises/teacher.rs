//! A teacher's own exercise, and the marks of a class.

use std::fs;

use serde_json::Value;

use super::{built_in, lab, mark, message, mistakes};
use crate::common::Lab;

/// An exercise as version 1 of the format has it. Every later release must open it unchanged.
const VERSION_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/formats/exercise-1/rim");

pub fn copy_rim(lab: &Lab) {
    for file in fs::read_dir(VERSION_1).unwrap().map(|entry| entry.unwrap()) {
        lab.write(&format!("rim/{}", file.file_name().display()), fs::read(file.path()).unwrap());
    }
}

fn rim(cosine: &str, exponent: &str) -> String {
    format!("float rim(vec3 N, vec3 V, float power) {{ return pow(1.0 - {cosine}, {exponent}); }}")
}

#[test]
fn an_exercise_of_version_1_marks_a_class() {
    let lab = lab();
    copy_rim(&lab);
    let cosine = "clamp(dot(normalize(N), V), 0.0, 1.0)";
    let marks =
        mark(&lab, "rim", &[rim(cosine, "power"), rim("clamp(dot(N, V), 0.0, 1.0)", "power"), rim(cosine, "3.0")]);
    assert!(marks[0]["verdict"] == "right" && marks[0]["exercise"] == "rim");
    assert_eq!([mistakes(&marks[1]), mistakes(&marks[2])], [["not-normalised"], ["wrong-exponent"]]);

    let list: Vec<Value> = serde_json::from_str(&lab.succeed("exercise --json")).unwrap();
    assert_eq!(list.last().unwrap()["title"], "Rim light");
}

#[test]
fn variants_are_optional() {
    let lab = lab();
    copy_rim(&lab);
    fs::remove_file(lab.path("rim/variants.glsl")).unwrap();
    let description = fs::read_to_string(lab.path("rim/exercise.toml")).unwrap();
    lab.write("rim/exercise.toml", description.split("[[variants]]").next().unwrap());
    let marks = mark(&lab, "rim/", &[rim("0.5", "power")]);
    assert!(marks[0]["verdict"] == "wrong" && message(&marks[0]).contains("Here is one of them"), "{}", marks[0]);
}

#[test]
fn an_exported_exercise_works_as_the_built_in_one_does_and_replaces_nothing() {
    let lab = lab();
    lab.succeed("exercise several-lights --export mine");
    assert_eq!(lab.succeed("check mine/solution.glsl --exercise mine"), "mine/solution.glsl: right\n");
    assert!(lab.fail("exercise diffuse --export mine").contains("mine: it exists already"));
    lab.succeed("exercise diffuse --export diffuse");
    assert!(
        lab.fail("check diffuse/solution.glsl --exercise diffuse").contains("both a built-in exercise and a folder")
    );
    lab.succeed("check diffuse/solution.glsl --exercise ./diffuse");
}

#[test]
fn a_helper_may_share_the_name_by_which_the_answer_is_called() {
    let lab = lab();
    copy_rim(&lab);
    let variants = fs::read_to_string(lab.path("rim/variants.glsl")).unwrap().replace("1.0 - cosine", "answer(cosine)");
    lab.write("rim/variants.glsl", format!("float answer(float x) {{ return 1.0 - x; }}\n{variants}"));
    assert_eq!(
        mistakes(&mark(&lab, "rim", &[rim("clamp(dot(normalize(N), V), 0.0, 1.0)", "3.0")])[0]),
        ["wrong-exponent"]
    );
}

#[test]
fn a_fault_in_an_exercise_names_its_file_and_line() {
    let cases = [
        (
            "exercise.toml",
            "version = 1",
            "version = 2\nnew = 1",
            "exercise.toml:1: this release of Tealight reads only",
        ),
        ("exercise.toml", "title", "titel", "exercise.toml:2: unknown field `titel`"),
        ("exercise.toml", "vec3 normal", "out vec3 normal", "exercise.toml:3: expected a function"),
        ("exercise.toml", "hints", "tolerance = nan\nhints", "exercise.toml:5: `tolerance` must be"),
        ("exercise.toml", "RAW_NORMAL", "RAW NORMAL", "exercise.toml:8: the variant `RAW NORMAL`"),
        ("exercise.toml", "(normal)}", "(normal)", "exercise.toml:8: the variant `RAW_NORMAL` has a {"),
        ("exercise.toml", "{length(normal)", "{length(nromal)", "exercise.toml:10: in `length(nromal)`"),
        ("exercise.toml", "RAW_NORMAL", "normal", "exercise.toml:8: the variant `normal` has a name"),
        ("exercise.toml", "vec3 normal", "vector normal", "exercise.toml: `function` is not valid"),
        ("solution.glsl", "power);", "pwoer);", "solution.glsl:3: 'pwoer' : undeclared"),
        ("solution.glsl", "1.0 - cosine", "-cosine", "solution.glsl: it gives no finite result"),
        ("inputs.glsl", "power =", "float unused =", "inputs.glsl: every input needs a finite value"),
        ("inputs.glsl", "choose_inputs", "inputs", "inputs.glsl: the file must define"),
        ("variants.glsl", "1.0 - cosine", "cosine", "variants.glsl: with every variant off"),
    ];
    for (file, right, wrong, error) in cases {
        let (lab, path) = (lab(), format!("rim/{file}"));
        copy_rim(&lab);
        lab.write(&path, fs::read_to_string(lab.path(&path)).unwrap().replacen(right, wrong, 1));
        let message = lab.fail("check rim/stub.glsl --exercise rim");
        assert!(message.starts_with(&format!("error: rim/{error}")), "{message}");
    }
}

#[test]
fn a_spreadsheet_gets_names_and_messages_as_text() {
    let lab = lab();
    let names = ["=1+1.glsl", "007", "Zoë, \"Z\".glsl", "12.glsl"];
    for name in &names[..3] {
        lab.write(name, built_in("diffuse", "solution.glsl"));
    }
    lab.write(names[3], "\nfloat x = y;");
    let status = lab.command("check --exercise diffuse --csv marks.csv").args(names).output().unwrap().status;
    assert_eq!(status.code(), Some(1));
    let right = "diffuse,right,,,Your function is right for all 2000 inputs.";
    let expected = format!(
        "\u{feff}file,exercise,verdict,mistakes,line,message\n'=1+1.glsl,{right}\n'007,{right}\n\
        \"Zoë, \"\"Z\"\".glsl\",{right}\n12.glsl,diffuse,does-not-compile,,2,'y' : undeclared identifier\n"
    );
    assert_eq!(fs::read_to_string(lab.path("marks.csv")).unwrap(), expected);
    // A teacher who forgets the table's name must not lose the first student's file.
    assert_eq!(lab.run("check --exercise diffuse --csv 007 12.glsl").status.code(), Some(2));
}
