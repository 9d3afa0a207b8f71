//! One bad file among those handed in does no harm, and the others are still marked.

use std::process::Command;

use super::{DIFFUSE, built_in, lab, mark, message};

#[test]
fn files_that_never_end_or_are_too_large_get_a_verdict() {
    let doubling = |first: &str, next: fn(u32) -> String| first.to_owned() + &String::from_iter((1..60).map(next));
    let calls =
        doubling("float f0() { return 1.0; }", |i| format!("float f{i}() {{ return f{0}() + f{0}(); }}", i - 1));
    let macros = doubling("#define M0 1.0\n", |i| format!("#define M{i} M{0} + M{0}\n", i - 1));
    let right = built_in("diffuse", "solution.glsl");
    let cases = [
        (format!("{DIFFUSE} {{ while (true) {{}} return 0.0; }}"), "timed-out", "never ends"),
        (right.replace("return", "while (normal.x > 1.5) { N.x++; } return"), "timed-out", "never ends"),
        (format!("{calls} {DIFFUSE} {{ return f59(); }}"), "timed-out", "steps"),
        (format!("{macros} {DIFFUSE} {{ return M59; }}"), "timed-out", "the compiler was stopped"),
        (format!("{DIFFUSE} {{ return diffuse(normal, normal, normal); }}"), "does-not-compile", "Recursion"),
        (format!("{DIFFUSE} {{ float a[2000000000]; return a[1]; }}"), "does-not-compile", "limit of 1048576"),
        (format!("{DIFFUSE} {{ float a[2]; a[int(1e6 * normal.x)] = 1.0; return a[0]; }}"), "wrong", "out of bounds"),
        (format!("{right}{}", " ".repeat(65_536)), "does-not-compile", "limit of 64 KiB"),
        ("\u{1}\u{7f}\u{1b}[2J\"".repeat(99), "does-not-compile", ""),
        (right, "right", ""),
    ];
    let marks = mark(&lab(), "diffuse", &cases.each_ref().map(|(text, ..)| text));
    for (mark, (_, verdict, cause)) in marks.iter().zip(cases) {
        assert!(mark["verdict"] == verdict && message(mark).contains(cause), "{mark}");
    }
}

#[test]
fn an_included_file_is_never_opened() {
    let lab = lab();
    // Opening a pipe waits for a writer, so the compiler would be stopped if it tried.
    assert!(Command::new("mkfifo").arg(lab.path("pipe")).status().unwrap().success());
    let answers =
        ["#include", "#/**/ include", "#inc\\\nlude"].map(|start| format!("\n{start} {:?}\n", lab.path("pipe")));
    for mark in mark(&lab, "diffuse", &answers) {
        assert!(mark["verdict"] == "does-not-compile" && mark["line"] == 2, "{mark}");
        assert!(message(&mark).contains("#include is not allowed"), "{mark}");
    }
}

#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let lab = lab();
    lab.write("good.glsl", built_in("diffuse", "solution.glsl"));
    let output = lab.run("check missing.glsl cache good.glsl --exercise diffuse");
    let text = String::from_utf8(output.stdout).unwrap();
    assert!(text.starts_with("missing.glsl: does-not-compile\n  cannot read it"), "{text}");
    assert!(text.contains("cache: does-not-compile") && text.ends_with("good.glsl: right\n"), "{text}");
}
