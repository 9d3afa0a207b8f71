//! Verdicts, and the mistakes that they name.

use glam::Vec3;
use serde_json::{Value, json};

use super::{DIFFUSE, built_in, lab, mark, message, mistakes, names_of_exercises};

#[test]
fn every_solution_is_right_and_every_stub_is_wrong_without_a_named_mistake() {
    let names = names_of_exercises();
    assert!(names.len() >= 14);
    for name in names {
        let marks = mark(&lab(), &name, &[built_in(&name, "solution.glsl"), built_in(&name, "stub.glsl")]);
        assert_eq!([&marks[0]["verdict"], &marks[1]["verdict"]], ["right", "wrong"], "{name}");
        assert!(mistakes(&marks[1]).is_empty() && message(&marks[1]).contains("the same result for all"), "{name}");
    }
}

/// So no variant is listed that the inputs cannot tell from the solution, or from a mistake of another kind.
#[test]
fn every_exact_variant_is_recognised_when_it_is_handed_in() {
    for name in names_of_exercises() {
        let description: toml_edit::DocumentMut = built_in(&name, "exercise.toml").parse().unwrap();
        let variants = Vec::from_iter(description["variants"].as_array_of_tables().unwrap());
        let function = description["function"].as_str().unwrap();
        let (result_type, parameters) = (function.split(' ').next().unwrap(), &function[function.find('(').unwrap()..]);
        let exact = Vec::from_iter(variants.iter().filter(|variant| !variant.contains_key("is_open_ended")));
        let as_answer = |chosen: &str| {
            let names = variants.iter().map(|variant| variant["name"].as_str().unwrap());
            let switches = String::from_iter(names.map(|name| format!("const bool {name} = {};\n", name == chosen)));
            let unused = format!("{result_type} answer{parameters} {{ return {result_type}(0.0); }}\n");
            switches + "const float TOLERANCE = 0.0;\n" + &unused + &built_in(&name, "variants.glsl")
        };
        let answers = Vec::from_iter(exact.iter().map(|variant| as_answer(variant["name"].as_str().unwrap())));
        for (variant, mark) in exact.iter().zip(mark(&lab(), &name, &answers)) {
            let context = format!("{name}, {}: {mark}", variant["name"]);
            assert_eq!(mark["verdict"], if variant.contains_key("is_right") { "right" } else { "wrong" }, "{context}");
            assert_eq!(
                mistakes(&mark),
                Vec::from_iter(variant.get("mistake").and_then(|kind| kind.as_str())),
                "{context}"
            );
            assert!(!message(&mark).contains("Here is one of them"), "{context}");
        }
    }
}

/// What to replace in the solution, and the mistakes that this makes.
type Case<'a> = (&'a [(&'a str, &'a str)], &'a [&'a str]);

#[track_caller]
fn assert_named(exercise: &str, cases: &[Case]) {
    let change = |text: String, (right, wrong): &(&str, &str)| {
        assert!(text.contains(right), "{right}");
        text.replace(right, wrong)
    };
    let answers = cases.iter().map(|(changes, _)| changes.iter().fold(built_in(exercise, "solution.glsl"), change));
    for (mark, (changes, expected)) in mark(&lab(), exercise, &Vec::from_iter(answers)).iter().zip(cases) {
        assert_eq!((&mark["verdict"], mistakes(mark)), (&json!("wrong"), expected.to_vec()), "{changes:?}: {mark}");
    }
}

#[test]
fn mistakes_that_no_list_could_hold_are_named_and_unknown_ones_are_not() {
    let to_light = "normalize(light_position - position)";
    assert_named(
        "diffuse",
        &[
            (&[("normalize(normal)", "normal / dot(normal, normal)")], &["not-normalised"]),
            (&[(to_light, "normalize(light_position - 0.5 * position)")], &["position-as-direction"]),
            (
                &[("normalize(normal)", "normal"), (to_light, "-normalize(light_position - position)")],
                &["not-normalised", "reversed"],
            ),
            (&[("max(dot(N, L), 0.0)", "0.5 * dot(N, L) + 0.5")], &[]),
        ],
    );
    assert_named(
        "phong",
        &[
            (&[("0.0), shininess", "0.0), 23.0")], &["wrong-exponent"]),
            (&[("0.0), shininess", "0.0), sqrt(shininess)"), ("-L", "L")], &["reversed", "wrong-exponent"]),
            (&[("return pow", "return 0.5 * pow")], &[]),
        ],
    );
    assert_named(
        "attenuation",
        &[
            (&[("distance(position, light_position)", "abs(position.y - light_position.y)")], &["wrong-distance"]),
            (&[("d * d", "d * d * d")], &["wrong-falloff"]),
        ],
    );
    assert_named(
        "spotlight",
        &[
            (&[("return clamp", "return sqrt(clamp"), ("1.0);", "1.0));")], &["wrong-edge"]),
            (&[("0.0, 1.0", "0.0, 1.5")], &["not-clamped"]),
        ],
    );
    assert_named(
        "normal-matrix",
        &[
            (&[("inverse(mat3(model))", "inverse(mat3(model * model))")], &["wrong-matrix"]),
            (&[("normalize(normal_matrix * normal)", "abs(normalize(normal_matrix * normal))")], &[]),
        ],
    );
}

#[test]
fn a_right_answer_passes_in_any_style_and_encoding() {
    let body = "{ return max(dot(normalize(normal), normalize(light_position - position)), 0.0); }";
    let plain = format!("{DIFFUSE} {body}");
    let texts = [
        format!("\u{feff}#version 330 core\r\nprecision mediump float;\r\n{plain} // no last newline"),
        format!("#extension GL_ARB_separate_shader_objects : enable\n/* #include <a> */\n{plain}"),
        format!(
            "float watch(float x) {{ return x; }} float answer, between, inputs; struct Pixel {{ int a; }};\n{plain}"
        ),
        format!("in vec3 Normal; uniform vec3 lamp; uniform sampler2D image; out vec4 color;\n{plain}"),
        format!("{plain}\nvoid main() {{ discard; }}\n#define position 3\n#define normal"),
        "float diffuse(const in vec3 p, highp vec3 n, vec3 l) { float s = 0.0; l -= p;
            for (int i = 0; i < 3; ++i) s += n[i] * l[i];
            return cos(min(acos(s / length(n) / sqrt(pow(l.x, 2) + pow(l.y, 2) + pow(l.z, 2))), 1.5708)); }"
            .to_owned(),
    ];
    let mut answers = Vec::from(texts.map(String::into_bytes));
    answers.push(format!("\u{feff}// é\n{plain}").encode_utf16().flat_map(u16::to_le_bytes).collect());
    answers.push([b"// caf\xe9\r", plain.as_bytes()].concat());
    // In Shift JIS, this comment ends in the byte of a backslash.
    answers.push([b"// \x95\x5c\n", plain.as_bytes()].concat());
    for mark in mark(&lab(), "diffuse", &answers) {
        assert_eq!((&mark["verdict"], &mark["example"]), (&json!("right"), &Value::Null), "{mark}");
    }
}

#[test]
fn a_usual_guard_against_dividing_by_zero_is_no_mistake() {
    let guarded_normalize = "#define normalize(v) ((v) / (length(v) + 1e-4))\n";
    for exercise in ["diffuse", "phong", "blinn-phong", "spotlight", "normal-matrix", "fresnel"] {
        let answer = guarded_normalize.to_owned() + &built_in(exercise, "solution.glsl");
        assert_eq!(mark(&lab(), exercise, &[answer])[0]["verdict"], "right", "{exercise}");
    }
    for (exercise, divisor, guard) in
        [("spotlight", "cos_inner - cos_outer", "1e-3"), ("ggx", "bracket * bracket", "1e-4")]
    {
        let answer = built_in(exercise, "solution.glsl").replace(divisor, &format!("{divisor} + {guard}"));
        assert!(answer.contains(guard) && mark(&lab(), exercise, &[answer])[0]["verdict"] == "right", "{exercise}");
    }
}

#[test]
fn the_worked_example_has_true_numbers_and_the_watched_values() {
    let answer = format!(
        "{DIFFUSE} {{\n vec3 L = normalize(light_position - position);\n watch(L);\n return max(dot(normal, L), 0.0); }}"
    );
    let marks = mark(&lab(), "diffuse", &[&answer, &answer]);
    let example = &marks[0]["example"];
    let vector = |value: &Value| Vec3::from_array(serde_json::from_value(value.clone()).unwrap());
    let [position, normal, light] =
        ["position", "normal", "light_position"].map(|name| vector(&example["inputs"][name]));
    let to_light = (light - position).normalize();
    let (given, right) = (normal.dot(to_light), normal.normalize().dot(to_light));
    for (field, number) in [("result", given), ("expected", right)] {
        assert!((example[field].as_f64().unwrap() - f64::from(number)).abs() < 1e-5, "{example}");
    }
    assert!(vector(&example["watched"][0]["value"]).abs_diff_eq(to_light, 1e-5) && example["watched"][0]["line"] == 3);
    let text = message(&marks[0]);
    assert!(text.starts_with(&format!("`normal` is {:.2} long here", normal.length())), "{text}");
    assert!(text.ends_with(&format!("You gave {given:.2}, and {right:.2} is right.")), "{text}");
    assert_eq!(marks[1]["example"], *example);
}

#[test]
fn an_undefined_result_is_wrong_and_its_line_is_named() {
    let solution = built_in("phong", "solution.glsl");
    let power = "pow(max(dot(V, R), 0.0), shininess)";
    let answers = [
        solution.replace(power, "max(pow(dot(V, R), shininess), 0.0)"),
        solution.replace(&format!("return {power}"), &format!("float s; if (dot(N, L) > 0.0) s = {power};\nreturn s")),
        solution.replace("return", "if (dot(N, L) > 0.0) return"),
    ];
    let marks = mark(&lab(), "phong", &answers);
    for (mark, (line, cause)) in
        marks.iter().zip([(6, "`pow` is given a negative base"), (7, "read before"), (6, "without a `return`")])
    {
        assert!(mark["verdict"] == "wrong" && mark["line"] == line && message(mark).contains(cause), "{mark}");
    }
    assert_eq!(mistakes(&marks[0]), ["not-clamped"]);
}

#[test]
fn a_compile_error_names_the_students_own_line() {
    let cases = [
        (format!("#version 450\n/* a\nb */\n{DIFFUSE} {{\n return dot(normal, L);\n}}"), Some(5), "'L' : undeclared"),
        (format!("#line 90\n{DIFFUSE} {{\n float x = normal;\n return x; }}"), Some(3), "from 'vec3' to 'float'"),
        (format!("{DIFFUSE} {{\n return 1.0 − 0.5; }}"), Some(2), "`−` (U+2212)"),
        (format!("{DIFFUSE} {{\n return 1.0;\n\n"), Some(2), "ends too soon"),
        (format!("{DIFFUSE} {{\n return dFdx(normal.x); }}"), Some(2), "a feature that is not available here"),
        ("\nvec3 diffuse(vec3 a, vec3 b, vec3 c) { return a; }".into(), Some(2), DIFFUSE),
        (format!("{DIFFUSE} {{\n return normal.x^2.0; }}"), Some(2), "`pow(x, n)`"),
        (format!("{DIFFUSE} {{\n return max(normal * position, 0.0); }}"), Some(2), "`dot(a, b)`"),
        (String::new(), None, DIFFUSE),
    ];
    let marks = mark(&lab(), "diffuse", &cases.each_ref().map(|(text, ..)| text));
    for (mark, (_, line, cause)) in marks.iter().zip(cases) {
        assert_eq!((&mark["verdict"], &mark["line"]), (&json!("does-not-compile"), &json!(line)), "{mark}");
        assert!(message(mark).contains(cause), "{mark}");
    }
}
