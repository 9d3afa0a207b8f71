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
    lab.copy_shaders();
    let right = include_str!("../shaders/forward/lighting.glsl");
    let wrong = right.replace("direct * reflected.diffuse", "direct * reflected.diffuse * 0.9");
    assert_ne!(wrong, right);
    lab.write("shaders/forward/lighting.glsl", wrong);
    let output = lab.run("selftest --shaders shaders");
    let report = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(1), "{report}");
    assert!(report.lines().any(|line| line.starts_with("FAIL") && line.contains("the equation")), "{report}");
}
