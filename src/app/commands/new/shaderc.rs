//! Where a new crate's build script gets shaderc.

use std::{
    env, fs,
    path::{Path, PathBuf},
};

#[derive(Clone, Copy)]
pub enum Shaderc {
    Sdk,
    Shared,
    Debian12,
    Bundled,
}

impl Shaderc {
    pub fn on_this_computer() -> Self {
        if let Some(sdk) = env::var_os("VULKAN_SDK") {
            let has = |name| Path::new(&sdk).join("lib").join(name).is_file();
            // shaderc's crate looks nowhere else once the variable is set.
            return if has("libshaderc_combined.a") || has("shaderc_combined.lib") { Self::Sdk } else { Self::Bundled };
        }
        let libraries = PathBuf::from(format!("/usr/lib/{}-linux-gnu", env::consts::ARCH));
        if fs::read_to_string("/etc/os-release").is_ok_and(|text| text.contains("CODENAME=bookworm")) {
            let needed = ["libshaderc_combined.a", "libglslang.a", "libSPIRV-Tools.a"];
            let has_all = needed.iter().all(|name| libraries.join(name).is_file());
            return if has_all { Self::Debian12 } else { Self::Bundled };
        }
        let folders = [&libraries, Path::new("/usr/lib64"), Path::new("/usr/lib")];
        let has_shared = folders.iter().any(|folder| is_complete(&folder.join("libshaderc.so")));
        if has_shared { Self::Shared } else { Self::Bundled }
    }

    /// The text of a `Cargo.toml`, with this as its default.
    pub fn chosen_in(self, manifest: &str) -> String {
        manifest.replace(Self::Bundled.default_features(), self.default_features())
    }

    fn default_features(self) -> &'static str {
        match self {
            Self::Sdk => r#"default = ["sdk-shaderc"]"#,
            Self::Shared => "default = []",
            Self::Debian12 => r#"default = ["debian-12-shaderc"]"#,
            Self::Bundled => r#"default = ["bundled-shaderc"]"#,
        }
    }

    pub fn advice(self) -> &'static str {
        match self {
            Self::Sdk => "It uses the Vulkan SDK's shaderc, so the first build is short.",
            Self::Shared | Self::Debian12 => "It uses this system's shaderc, so the first build is short.",
            Self::Bundled => {
                "The first build will be long, about ten minutes on two cores, because it compiles shaderc. That needs \
                a C++ compiler, CMake, Git and Python. To avoid it, install the Vulkan SDK or your system's shaderc \
                (libshaderc-dev glslang-dev spirv-tools on Debian and Ubuntu), and make the folder again."
            }
        }
    }
}

/// A library that is there may still lack symbols. `ldd -r` names any that it cannot find.
fn is_complete(library: &Path) -> bool {
    let Ok(output) = std::process::Command::new("ldd").arg("-r").arg(library).output() else { return false };
    let said = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    output.status.success() && !said.contains("undefined symbol") && !said.contains("not found")
}
