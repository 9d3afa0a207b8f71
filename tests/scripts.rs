//! What the scripts choose on other systems, which are played by stand-ins for their commands.

use std::{fs, os::unix::fs::PermissionsExt};

use crate::common::{Driver, Lab, stderr};

/// Runs `commands` after `scripts/setup.sh`, with each stand-in before the real command, and returns all that was said.
fn run(lab: &Lab, stand_ins: &[(&str, &str)], commands: &str) -> String {
    for (name, body) in stand_ins {
        let path = lab.write(&format!("bin/{name}"), format!("#!/bin/bash\n{body}\n"));
        fs::set_permissions(path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let script = format!(
        "set -euo pipefail; PATH=$PWD/bin:$PATH; unset VULKAN_SDK SHADERC_LIB_DIR; source '{}/scripts/setup.sh'; {commands}",
        env!("CARGO_MANIFEST_DIR")
    );
    let output =
        lab.program("bash").env("CARGO_TARGET_DIR", lab.path("target")).args(["-c", &script]).output().unwrap();
    assert!(output.status.success(), "{}", stderr(&output));
    stderr(&output) + &String::from_utf8_lossy(&output.stdout)
}

const CHOICE: &str = r#"choose_shaderc; echo "${features[*]} from ${SHADERC_LIB_DIR:-nowhere}""#;

#[test]
fn a_shaderc_that_is_there_is_used_if_it_works() {
    let lab = Lab::new(Driver::Lavapipe);
    let no_packages = [("dpkg-query", "exit 1")];
    let with_library = |source: &str| {
        lab.write("shaderc.c", source);
        let build = "cc -shared -fPIC shaderc.c -o libshaderc_shared.so; export LIBRARY_PATH=$PWD";
        run(&lab, &no_packages, &format!("{build}; {CHOICE}"))
    };
    let broken = with_library("void *missing(void); void *shaderc_compiler_initialize(void) { return missing(); }");
    assert!(!lab.path("target/shaderc/libshaderc_shared.so").exists(), "{broken}");
    assert!(with_library("void *shaderc_compiler_initialize(void) { return \"\"; }").ends_with("/target/shaderc\n"));
    assert!(lab.path("target/shaderc/libshaderc_shared.so").exists());

    lab.write("sdk/lib/libshaderc_combined.a", "");
    let with_sdk = run(&lab, &no_packages, &format!("export VULKAN_SDK=sdk; {CHOICE}"));
    assert_eq!(with_sdk, "--no-default-features from sdk/lib\n");
}

#[test]
fn macos_gets_its_libraries_from_homebrew() {
    let brew = r#"[ "$1" = install ] && echo "brew $*" || [ "${3:-}" = cmake ]"#;
    let stand_ins = [("uname", "echo Darwin"), ("xcode-select", ""), ("brew", brew), ("apt-get", "exit 1")];
    let said = run(&Lab::new(Driver::Lavapipe), &stand_ins, "need_build_tools; need_window_libraries");
    assert!(said.starts_with("brew install vulkan-loader\nbrew install molten-vk\nbrew install shaderc\n"), "{said}");
    assert!(!said.contains("cmake") && !said.contains("libxkbcommon"), "{said}");
}

#[test]
fn ubuntu_is_asked_only_for_packages_that_it_has_and_the_rest_are_explained() {
    let apt_cache =
        "case $2 in chromium-common | *renderdoc*) echo 'Candidate: (none)' ;; *) echo 'Candidate: 1.0' ;; esac";
    let stand_ins =
        [("dpkg-query", "exit 1"), ("apt-cache", apt_cache), ("apt-get", r#"echo "apt-get $*""#), ("id", "echo 0")];
    let said = run(&Lab::new(Driver::Lavapipe), &stand_ins, "need_test_tools");
    let install = said.lines().find(|line| line.starts_with("apt-get install")).unwrap();
    assert!(
        install.contains("vulkan-validationlayers") && !install.contains("chromium") && !install.contains("renderdoc")
    );
    assert!(said.contains("Google Chrome") && said.contains("github.com/baldurk/renderdoc"), "{said}");
}

#[test]
fn a_system_whose_mesa_is_current_is_not_given_another() {
    let lab = Lab::new(Driver::Lavapipe);
    for driver in ["lvp", "radeon"] {
        let manifest = format!(r#"{{ "api_version": "1.4.305", "library_path": "libvulkan_{driver}.so" }}"#);
        lab.write(&format!("system/usr/share/vulkan/icd.d/{driver}_icd.json"), manifest);
    }
    let commands = "unset TEALIGHT_CURRENT_MESA; system_root=$PWD/system; need_current_mesa";
    assert_eq!(run(&lab, &[("apt-get", "echo apt-get was run")], commands), "");
    assert!(fs::read_to_string(lab.path("target/mesa/radeon.json")).unwrap().contains("libvulkan_radeon.so"));
}
