//! What the tests share: running `tealight` on a chosen driver under the validation layer, and reading its pictures.

pub mod desktop;
pub mod in_process;
pub mod light;
pub mod oracle;
pub mod random;
pub mod seeded;
pub mod ways;

use std::{
    fs,
    os::unix::fs::{MetadataExt, symlink},
    path::{Path, PathBuf},
    process::{Command, Output},
    sync::LazyLock,
};

use image::RgbImage;
use tempfile::TempDir;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Driver {
    Lavapipe,
    SwiftShader,
    /// That of Mesa 25 or later, which is what most users have.
    CurrentLavapipe,
}

/// The two independent software drivers.
pub const DRIVERS: [Driver; 2] = [Driver::Lavapipe, Driver::SwiftShader];

impl Driver {
    pub fn manifest(self) -> PathBuf {
        match self {
            Self::Lavapipe => mesa_manifest("TEALIGHT_LAVAPIPE", "lvp"),
            Self::CurrentLavapipe => current_mesa_manifest("lvp"),
            Self::SwiftShader => {
                installed("TEALIGHT_SWIFTSHADER", &BROWSERS.map(|folder| format!("{folder}/vk_swiftshader_icd.json")))
            }
        }
    }
}

/// Where Debian's Chromium, Google Chrome and Ubuntu's Chromium keep their libraries.
const BROWSERS: [&str; 3] =
    ["/usr/lib/chromium", "/opt/google/chrome", "/snap/chromium/current/usr/lib/chromium-browser"];

pub fn mesa_manifest(variable: &str, driver: &str) -> PathBuf {
    let names = [format!("{driver}_icd.{}.json", std::env::consts::ARCH), format!("{driver}_icd.json")];
    installed(variable, &names.map(|name| format!("/usr/share/vulkan/icd.d/{name}")))
}

/// `scripts/test` fills this folder with manifests of a current Mesa's drivers, and with the libraries that they need.
fn current_mesa() -> PathBuf {
    match std::env::var_os("TEALIGHT_CURRENT_MESA") {
        Some(folder) => folder.into(),
        None => Path::new(env!("CARGO_TARGET_TMPDIR")).with_file_name("mesa"),
    }
}

pub fn current_mesa_manifest(driver: &str) -> PathBuf {
    let manifest = current_mesa().join(format!("{driver}.json"));
    assert!(manifest.exists(), "{} is missing: run scripts/test, or see docs/testing.md", manifest.display());
    manifest
}

/// The file that `variable` names, or else the first of `usual` that exists. A missing one fails the test.
fn installed(variable: &str, usual: &[String]) -> PathBuf {
    let found =
        std::env::var(variable).into_iter().chain(usual.iter().cloned()).map(PathBuf::from).find(|path| path.exists());
    found.unwrap_or_else(|| panic!("{} is missing: see docs/testing.md, or name another in {variable}", usual[0]))
}

/// A folder with a manifest for Chromium's validation layer, which is years newer than Debian's own.
static LAYER_FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
    let sdk = std::env::var("VULKAN_SDK").unwrap_or_default() + "/lib";
    let folders = [BROWSERS[0], &sdk, &format!("/usr/lib/{}-linux-gnu", std::env::consts::ARCH)];
    let library = installed(
        "TEALIGHT_VALIDATION_LAYER",
        &folders.map(|folder| format!("{folder}/libVkLayer_khronos_validation.so")),
    );
    let extensions = ["VK_EXT_debug_utils", "VK_EXT_validation_features"];
    let manifest = serde_json::json!({"file_format_version": "1.2.0", "layer": {
        "name": "VK_LAYER_KHRONOS_validation", "type": "GLOBAL", "library_path": library, "api_version": "1.4.0",
        "implementation_version": "1", "description": "Khronos validation layer",
        "instance_extensions": extensions.map(|name| serde_json::json!({"name": name, "spec_version": "1"})),
    }});
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("layer");
    fs::create_dir_all(&folder).unwrap();
    // Renamed into place, since other test programs may be reading it.
    let draft = tempfile::NamedTempFile::new_in(env!("CARGO_TARGET_TMPDIR")).unwrap();
    fs::write(&draft, manifest.to_string()).unwrap();
    draft.persist(folder.join("validation.json")).unwrap();
    folder
});

/// An empty folder to run `tealight` in, on one driver and without a display.
pub struct Lab {
    folder: TempDir,
    driver: Driver,
    environment: Vec<(String, String)>,
}

impl Lab {
    pub fn new(driver: Driver) -> Self {
        let lab = Self { folder: tempfile::tempdir().unwrap(), driver, environment: Vec::new() };
        lab.share_checked_shaders();
        lab
    }

    /// The validation layer keeps the hashes of the SPIR-V that it has checked. With one such file for all the labs, it
    /// checks each shader once, and not in every process.
    fn share_checked_shaders(&self) {
        let user = fs::metadata(&self.folder).unwrap().uid();
        let name = format!("shader_validation_cache-{user}.bin");
        fs::create_dir(self.path("cache")).unwrap();
        symlink(Path::new(env!("CARGO_TARGET_TMPDIR")).join(&name), self.path("cache").join(&name)).unwrap();
    }

    pub fn with(mut self, variable: &str, value: &str) -> Self {
        self.set(variable, value);
        self
    }

    pub fn set(&mut self, variable: &str, value: &str) {
        self.environment.push((variable.into(), value.into()));
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, &contents).unwrap();
        // `scripts/fuzz` starts from these files.
        if let Some(folder) = std::env::var_os("TEALIGHT_KEEP_FILES") {
            let name = format!("{:08x}-{}", crc32fast::hash(contents.as_ref()), path.file_name().unwrap().display());
            fs::write(Path::new(&folder).join(name), contents).unwrap();
        }
        path
    }

    /// Puts one of the project's shaders in the lab's folder `shaders`, with `right` replaced by `wrong`.
    pub fn write_changed_shader(&self, name: &str, right: &str, wrong: &str) {
        let name = format!("shaders/{name}");
        let text = fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(&name)).unwrap();
        assert!(text.contains(right), "{name} has no `{right}`");
        self.write(&name, text.replace(right, wrong));
    }

    /// Any program, in the lab's folder and with its driver.
    pub fn program(&self, program: impl AsRef<std::ffi::OsStr>) -> Command {
        let mut command = Command::new(program);
        command
            .current_dir(&self.folder)
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("VK_DRIVER_FILES");
        command.env("VK_ICD_FILENAMES", self.driver.manifest()).env("VK_LAYER_PATH", &*LAYER_FOLDER);
        if self.driver == Driver::CurrentLavapipe {
            command.env("LD_LIBRARY_PATH", current_mesa().join("lib"));
        }
        // Without this the layer does not follow what shaders read and write.
        command.env("VK_KHRONOS_VALIDATION_SYNCVAL_SHADER_ACCESSES_HEURISTIC", "true");
        command.env("XDG_RUNTIME_DIR", self.folder.path()).env("XDG_STATE_HOME", self.path("state"));
        // The labs share Mesa's own cache, since compiling again in every lab would be slow.
        command.env("XDG_CACHE_HOME", self.path("cache"));
        command.env("MESA_SHADER_CACHE_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")));
        command.envs(self.environment.iter().cloned());
        command
    }

    /// `arguments` are split at spaces.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = self.program(env!("CARGO_BIN_EXE_tealight"));
        command.args(arguments.split_whitespace());
        command
    }

    pub fn run(&self, arguments: &str) -> Output {
        self.command(arguments).output().unwrap()
    }

    /// The stdout of a command that must succeed.
    pub fn succeed(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert!(output.status.success(), "`{arguments}` on {:?}: {}\n{}", self.driver, output.status, stderr(&output));
        String::from_utf8(output.stdout).unwrap()
    }

    /// The stderr of a command that must fail cleanly, with status 1.
    pub fn fail(&self, arguments: &str) -> String {
        let output = self.run(arguments);
        assert_eq!(output.status.code(), Some(1), "`{arguments}`: {}", stderr(&output));
        stderr(&output)
    }

    /// `tealight render ARGUMENTS`, which must be clean under validation.
    pub fn render(&self, arguments: &str) -> RgbImage {
        self.succeed(&format!("render {arguments} -o rendered.png --validate"));
        self.picture("rendered.png")
    }

    /// Renders a scene file with these contents.
    pub fn render_text(&self, scene: &str, options: &str) -> RgbImage {
        self.write("scene.toml", scene);
        self.render(&format!("scene.toml {options}"))
    }

    pub fn picture(&self, name: &str) -> RgbImage {
        image::open(self.path(name)).unwrap().into_rgb8()
    }

    /// `tealight ARGUMENTS --json`, which must be clean under validation.
    pub fn json(&self, arguments: &str) -> serde_json::Value {
        serde_json::from_str(&self.succeed(&format!("{arguments} --json --validate"))).unwrap()
    }
}

pub fn stderr(output: &Output) -> String {
    String::from_utf8_lossy(&output.stderr).into_owned()
}

/// The largest difference in any channel.
pub fn difference(a: [u8; 3], b: [u8; 3]) -> u8 {
    (0..3).map(|channel| a[channel].abs_diff(b[channel])).max().unwrap()
}

/// The share of pixels that differ by at most `levels`.
pub fn share_within(a: &RgbImage, b: &RgbImage, levels: u8) -> f64 {
    assert_eq!(a.dimensions(), b.dimensions());
    a.pixels().zip(b.pixels()).filter(|(a, b)| difference(a.0, b.0) <= levels).count() as f64 / a.pixels().len() as f64
}

/// The same, among the pixels of `expected` that are within `levels` of all their neighbours.
pub fn smooth_share_within(drawn: &RgbImage, expected: &RgbImage, levels: u8) -> f64 {
    let inner = (1..expected.height() - 1).flat_map(|y| (1..expected.width() - 1).map(move |x| (x, y)));
    let is_smooth = |&(x, y): &(u32, u32)| {
        (0..9).all(|i| difference(expected[(x + i % 3 - 1, y + i / 3 - 1)].0, expected[(x, y)].0) <= levels)
    };
    let agreements: Vec<_> =
        inner.filter(is_smooth).map(|at| difference(drawn[at].0, expected[at].0) <= levels).collect();
    assert!(3 * agreements.len() > expected.pixels().len(), "too little of the picture is smooth");
    agreements.iter().filter(|&&agrees| agrees).count() as f64 / agreements.len() as f64
}

/// The peak signal-to-noise ratio, in decibels.
pub fn psnr(a: &RgbImage, b: &RgbImage) -> f64 {
    assert_eq!(a.dimensions(), b.dimensions());
    let squares: f64 = a.iter().zip(b.iter()).map(|(&a, &b)| f64::from(a.abs_diff(b)).powi(2)).sum();
    10.0 * (255.0 * 255.0 * a.len() as f64 / squares).log10()
}

/// In decibels, after a 4 × 4 box filter of both.
pub fn filtered_psnr(a: &RgbImage, b: &RgbImage) -> f64 {
    let blocks = (0..a.height() / 4)
        .flat_map(|y| (0..a.width() / 4).flat_map(move |x| (0..3).map(move |channel| (x, y, channel))));
    let errors = blocks.map(|(x, y, channel)| {
        let texels = (0..16).map(|i| (4 * x + i % 4, 4 * y + i / 4));
        (texels.map(|at| f64::from(a[at][channel]) - f64::from(b[at][channel])).sum::<f64>() / 16.0).powi(2)
    });
    let errors: Vec<_> = errors.collect();
    10.0 * (255.0 * 255.0 * errors.len() as f64 / errors.iter().sum::<f64>()).log10()
}

#[track_caller]
pub fn assert_near(actual: [u8; 3], expected: [u8; 3], levels: u8) {
    assert!(difference(actual, expected) <= levels, "{actual:?} is not within {levels} of {expected:?}");
}
