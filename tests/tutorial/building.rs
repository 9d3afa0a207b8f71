//! Writing, building and running a chapter's program.

use std::{
    fs,
    path::{Path, PathBuf},
    process::Command,
    sync::Mutex,
};

use image::RgbImage;
use tealight::Scene;

use super::chapters::{Edit, Files};
use crate::common::{Driver, Lab, desktop::Desktop, psnr, stderr};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const FINISHED_CHAPTER: usize = 12;

/// Every file in a folder and below it. A missing folder has none.
pub fn files_in(folder: &Path) -> Files {
    let mut files = Files::new();
    for entry in fs::read_dir(folder).into_iter().flatten().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if entry.path().is_dir() {
            files.extend(files_in(&entry.path()).into_iter().map(|(inner, bytes)| (format!("{name}/{inner}"), bytes)));
        } else {
            files.insert(name, fs::read(entry.path()).unwrap());
        }
    }
    files
}

pub fn written_by_new(options: &str) -> Files {
    let lab = Lab::new(Driver::Lavapipe);
    lab.succeed(&format!("new my/teapots {options}"));
    files_in(&lab.path("my/teapots"))
}

pub fn with_edits(mut files: Files, edits: &[Edit]) -> Files {
    for edit in edits {
        edit.apply(&mut files, &Files::new()).unwrap_or_else(|message| panic!("{message}"));
    }
    files
}

/// Builds a crate, which must give no warning, and returns its program.
pub fn build(files: &Files) -> tempfile::TempPath {
    // All builds share one folder, so that cargo compiles only what differs from the last.
    static ONE_AT_A_TIME: Mutex<()> = Mutex::new(());
    let _guard = ONE_AT_A_TIME.lock();
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("tutorial");
    let folder = target.join("crate");
    replace_files(&folder, files);
    // Our own versions of the crates, which are at hand without a network.
    fs::copy(Path::new(ROOT).join("Cargo.lock"), folder.join("Cargo.lock")).unwrap();

    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--offline"]).current_dir(&folder).env("CARGO_TARGET_DIR", &target);
    // Debug information would be a third of the build.
    let output = cargo.env("CARGO_PROFILE_DEV_DEBUG", "false").output().unwrap();
    assert!(output.status.success() && !stderr(&output).contains("generated"), "{}", stderr(&output));
    let program = tempfile::NamedTempFile::new_in(&target).unwrap().into_temp_path();
    fs::rename(target.join("debug/teapots"), &program).unwrap();
    program
}

/// Leaves alone the files that are right already.
fn replace_files(folder: &Path, files: &Files) {
    let old = files_in(folder);
    for name in old.keys().filter(|name| !files.contains_key(*name)) {
        fs::remove_file(folder.join(name)).unwrap();
    }
    for (name, bytes) in files.iter().filter(|&(name, bytes)| old.get(name) != Some(bytes)) {
        let path: PathBuf = folder.join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, bytes).unwrap();
    }
}

/// Left to itself, the layer prints only errors.
pub fn lab(driver: Driver) -> Lab {
    Lab::new(driver).with("VK_KHRONOS_VALIDATION_REPORT_FLAGS", "error,warn,perf")
}

pub fn desktop(driver: Driver) -> Desktop {
    Desktop::with_screen(lab(driver), "1400x800")
}

#[track_caller]
pub fn assert_validation_is_silent(log: &str) {
    // The program itself uses this word only when the layer is missing or too old.
    assert!(log.contains("Opened ") && !log.to_lowercase().contains("validation"), "{log}");
}

/// Waits until the window is within 32 dB of what the engine makes of `scene`, and was not so before.
#[track_caller]
pub fn see(desktop: &mut Desktop, what: &str, scene: &Scene, size: &str, last: &mut RgbImage) {
    scene.save(desktop.lab.path("lesson.toml")).unwrap();
    let expected = desktop.lab.render(&format!("lesson.toml --no-lod --msaa 1 --size {size}"));
    let is_like = |shown: &RgbImage| shown.dimensions() == expected.dimensions() && psnr(shown, &expected) >= 32.0;
    assert!(!is_like(last), "{what} changes too little to be seen");
    desktop.wait_for(what, |desktop| is_like(&desktop.window()));
    *last = desktop.window();
}
