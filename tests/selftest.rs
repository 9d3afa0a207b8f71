//! `tealight selftest` passes where the pictures are right, and only there.

use crate::common::{DRIVERS, Driver, Lab};

fn assert_passes(driver: Driver, version: &str) {
    let report = Lab::new(driver).succeed("selftest --validate");
    assert!(report.lines().take_while(|line| !line.is_empty()).all(|line| line.starts_with("ok ")), "{report}");
    assert!(report.contains("validation  0 messages") && report.contains(version), "{report}");
}

#[test]
fn both_drivers_pass_under_validation() {
    for driver in DRIVERS {
        assert_passes(driver, "Vulkan 1.");
    }
}

#[test]
fn a_current_lavapipe_passes_under_validation() {
    assert_passes(Driver::CurrentLavapipe, "Vulkan 1.4");
}

#[test]
fn a_diffuse_term_that_is_a_tenth_too_weak_fails() {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write_changed_shader("core/lighting.glsl", "direct * reflected.diffuse", "direct * reflected.diffuse * 0.9");
    let output = lab.run("selftest --shaders shaders --case Phong");
    let report = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(1), "{report}");
    assert!(report.lines().any(|line| line.starts_with("FAIL") && line.contains("the equation")), "{report}");
}

const PHONG: &str = "core/phong.glsl";
const LIGHT: &str = "core/light.glsl";
const VERTEX: &str = "core/lit/transform_vertex.glsl";
const HIGHLIGHT: &str = "faces_light && alignment > 0.0 ? pow(alignment, shininess) : 0.0";

/// Whether one case of the self-test passes with this change to a shader.
fn passes(case: &str, file: &str, old: &str, new: &str) -> bool {
    let lab = Lab::new(Driver::Lavapipe);
    lab.write_changed_shader(file, old, new);
    let output = lab.command("selftest --shaders shaders --case").arg(case).output().unwrap();
    let report = String::from_utf8(output.stdout).unwrap();
    assert!(report.contains("pixels agree") || report.contains("known colours"), "{new}: {report}");
    output.status.success()
}

#[test]
fn the_mistakes_of_the_exercises_fail() {
    let (behind, wide, blinn) = ("Phong, lit from behind", "wide highlights", "Blinn-Phong, ACES");
    let ramp = "clamp((dot(-L, light.direction) - light.cos_outer) / edge, 0.0, 1.0)";
    let mistakes = [
        (behind, PHONG, "max(dot(N, L), 0.0)", "dot(N, L)"),
        (behind, PHONG, "max(dot(N, L), 0.0)", "abs(dot(N, L))"),
        (wide, PHONG, HIGHLIGHT, "pow(abs(alignment), shininess)"),
        (wide, PHONG, "reflect(-L, N)", "reflect(L, N)"),
        (wide, PHONG, "BLINN_PHONG ?", "true ?"),
        (wide, PHONG, "pow(alignment, shininess)", "pow(alignment, 32.0)"),
        (wide, LIGHT, "light.position - P", "light.position"),
        ("coarse normals", "core/lit/read_surface.glsl", "return safe_normalize(normal);", "return normal;"),
        (blinn, PHONG, "safe_normalize(L + V)", "0.5 * (L + V)"),
        ("Phong", LIGHT, "vec3(1.0, d, d * d)", "vec3(1.0, d * d, d)"),
        ("Phong", LIGHT, "vec3(1.0, d, d * d)", "vec3(1.0, d, d)"),
        ("Phong", LIGHT, ramp, "smoothstep(light.cos_outer, light.cos_inner, dot(-L, light.direction))"),
        ("Phong", LIGHT, ramp, "max((dot(-L, light.direction) - light.cos_outer) / edge, 0.0)"),
        ("normals", VERTEX, "safe_normalize(cofactors * in_normal)", "safe_normalize(m * in_normal)"),
    ];
    let unnoticed =
        Vec::from_iter(mistakes.iter().filter(|(case, file, right, wrong)| passes(case, file, right, wrong)));
    assert!(unnoticed.is_empty(), "{unnoticed:#?}");
}

#[test]
fn the_textbooks_answers_pass() {
    let guarded = "max(dot(light.attenuation, vec3(1.0, d, d * d)), TINY)";
    let textbook = "(light.attenuation.x + light.attenuation.y * d + light.attenuation.z * d * d)";
    assert!(passes("many lights", LIGHT, guarded, textbook));
    for case in ["Phong", "Phong, lit from behind", "wide highlights"] {
        assert!(passes(case, PHONG, HIGHLIGHT, "pow(max(alignment, 0.0), shininess)"), "{case}");
    }
}
