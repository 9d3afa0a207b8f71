//! `tealight new`: writes `examples/tutorial` as a crate of its own.

use std::{
    env, fs, io,
    path::{Path, PathBuf},
};

use include_dir::{Dir, DirEntry, include_dir};

use crate::{Error, Result, files};

static TUTORIAL: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/examples/tutorial");
/// Under its real name it would make cargo leave the folder out of Tealight's own package.
const MANIFEST: &str = "Cargo.toml.in";
const EXTRA_FILES: [(&str, &str); 2] =
    [(".gitignore", "/target\n"), ("rustfmt.toml", include_str!("../../../rustfmt.toml"))];

pub fn run(folder: &Path) -> Result<()> {
    match fs::read_dir(folder).map(|mut entries| entries.next()) {
        Ok(Some(_)) => return Err(Error::in_file(folder, "it is not empty; give a new folder or an empty one")),
        Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(files::unwritable(folder, error)),
        _ => {}
    }
    let shaderc = Shaderc::on_this_computer();
    write(folder, &TUTORIAL, shaderc)?;
    EXTRA_FILES.iter().try_for_each(|(name, text)| files::replace_with(&folder.join(name), text.as_bytes()))?;
    log::info!("wrote {0}. Now: cd {0}, then cargo run", folder.display());
    log::info!("{}", shaderc.advice());
    Ok(())
}

fn write(root: &Path, folder: &Dir, shaderc: Shaderc) -> Result<()> {
    let path = root.join(folder.path());
    fs::create_dir_all(&path).map_err(|error| files::unwritable(&path, error))?;
    folder.entries().iter().try_for_each(|entry| match entry {
        DirEntry::Dir(inner) => write(root, inner, shaderc),
        DirEntry::File(file) if file.path() == Path::new(MANIFEST) => {
            let default = |shaderc: Shaderc| format!("default = {}", shaderc.features());
            let text = String::from_utf8_lossy(file.contents()).replace(&default(Shaderc::Bundled), &default(shaderc));
            files::replace_with(&root.join("Cargo.toml"), text.as_bytes())
        }
        DirEntry::File(file) => files::replace_with(&root.join(file.path()), file.contents()),
    })
}

/// Where the new crate's build script gets shaderc.
#[derive(Clone, Copy, PartialEq)]
enum Shaderc {
    Sdk,
    Shared,
    Debian12,
    Bundled,
}

impl Shaderc {
    fn on_this_computer() -> Self {
        let libraries = PathBuf::from(format!("/usr/lib/{}-linux-gnu", env::consts::ARCH));
        let has = |name: &&str| libraries.join(name).is_file();
        let is_debian_12 = fs::read_to_string("/etc/os-release").is_ok_and(|text| text.contains("CODENAME=bookworm"));
        // A library that is there may still lack symbols, as Debian 12's does. Only loading it shows that.
        // SAFETY: shaderc runs no code of note as it loads.
        let loads = |folder: &Path| unsafe { libloading::Library::new(folder.join("libshaderc.so")) }.is_ok();
        match env::var_os("VULKAN_SDK").map(|sdk| Path::new(&sdk).join("lib")) {
            Some(sdk)
                if ["libshaderc_combined.a", "shaderc_combined.lib"].iter().any(|name| sdk.join(name).is_file()) =>
            {
                Self::Sdk
            }
            // shaderc's crate looks nowhere else once the variable is set.
            Some(_) => Self::Bundled,
            None if is_debian_12 && ["libshaderc_combined.a", "libglslang.a", "libSPIRV-Tools.a"].iter().all(has) => {
                Self::Debian12
            }
            None if !is_debian_12
                && [&libraries, Path::new("/usr/lib64"), Path::new("/usr/lib")].into_iter().any(loads) =>
            {
                Self::Shared
            }
            None => Self::Bundled,
        }
    }

    fn features(self) -> &'static str {
        match self {
            Self::Sdk => r#"["sdk-shaderc"]"#,
            Self::Shared => "[]",
            Self::Debian12 => r#"["debian-12-shaderc"]"#,
            Self::Bundled => r#"["bundled-shaderc"]"#,
        }
    }

    fn advice(self) -> &'static str {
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
