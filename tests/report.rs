//! `tealight report`, and the validation layer that our own message recommends.

use std::fs;

use serde_json::Value;

use crate::common::{Driver, Lab, stderr};

#[test]
fn the_report_goes_on_after_a_failure_and_names_no_folder() {
    let lab = Lab::new(Driver::CurrentLavapipe);
    // Of the scenes that are timed, only those with bloom need this shader. Its error names its path.
    let shader = "effects/bloom/downsample.frag";
    lab.write_changed_shader(shader, "void main", "void no_main_function");
    let folder = lab.path("shaders");
    let output = lab.run(&format!("report -o page.md --json --size 48x32 --shaders {}", folder.display()));
    assert_eq!(output.status.code(), Some(1), "{}", stderr(&output));
    let (json, page) = (String::from_utf8(output.stdout).unwrap(), fs::read_to_string(lab.path("page.md")).unwrap());
    let home = lab.path("").file_name().unwrap().to_str().unwrap().to_owned();
    assert!(!json.contains(&home) && !page.contains(&home) && page.contains("(hidden)"), "{page}");

    let report: Value = serde_json::from_str(&json).unwrap();
    let rows = |section: &str| report[section].as_array().unwrap();
    assert!(rows("device").iter().any(|row| row["value"].as_str().unwrap().contains("llvmpipe")));
    assert!(
        rows("limits").iter().any(|row| row["name"] == "maxPushConstantsSize" && row["value"].as_u64() >= Some(128))
    );
    // Three of the self-test's checks have bloom.
    let (passed, failed): (Vec<_>, Vec<_>) = rows("selftest").iter().partition(|row| row["passed"] == true);
    assert!(passed.len() > 30 && failed.len() == 3, "{page}");
    assert!(rows("failures").iter().any(|row| row["part"] == "frames of tealights"), "{page}");

    let is_timed = |section, key: &str| rows(section).iter().all(|row| row[key].as_f64() > Some(0.0));
    assert!(rows("frames").len() >= 3 && is_timed("frames", "median_ms"), "{page}");
    assert!(rows("optimisations").len() == 8 && is_timed("optimisations", "ratio"), "{page}");
    assert!(rows("tracers").len() == 4 && is_timed("tracers", "million_paths_a_second"), "{page}");
    for row in rows("frames") {
        assert!(page.contains(&format!("| {} | {} |", row["scene"].as_str().unwrap(), row["median_ms"])), "{page}");
    }
}

#[test]
fn a_report_without_any_driver_still_says_why() {
    let lab = Lab::new(Driver::Lavapipe).with("VK_ICD_FILENAMES", "missing.json");
    lab.fail("report -o page.md");
    assert!(fs::read_to_string(lab.path("page.md")).unwrap().contains("no Vulkan driver"));
    assert!(lab.fail("report -o missing/page.md").contains("missing/page.md"));
}

/// The other tests use a newer layer, which is silent about some things that this one warns of.
#[test]
fn the_systems_own_validation_layer_has_no_complaint() {
    let lab = Lab::new(Driver::Lavapipe).with("VK_LAYER_PATH", "/usr/share/vulkan/explicit_layer.d");
    for scene in ["tealights", "showcase", "glass", "bloom --view overdraw", "cornell-box --path-trace --samples 1"] {
        lab.render(&format!("{scene} --size 64x48"));
    }
    lab.json("probe teatime 32 24 --size 64x48 --indirect --no-refine");
}
