//! Runs `glslc`, the command of shaderc. A few lines of macros can make a compiler run for hours or fill the memory.
//! As a process of its own it can be stopped, which a linked library cannot.

use std::{
    fs::File,
    io::{self, Read, Seek},
    path::{Path, PathBuf},
    process::{Child, Command, Stdio},
};

use crate::{Error, Result, files, limits};

const MISSING: &str = "compiling GLSL needs the program `glslc`, which was not found. Install the package glslc \
    (Debian, Ubuntu, Fedora), shaderc (Homebrew, Arch) or the Vulkan SDK (Windows), or start Tealight with scripts/run";
/// Only the first errors are of use.
const REPORT_BYTES: u64 = 16 << 10;
const OUTPUT_NAME: &str = "compiled.spv";

pub enum Outcome {
    Spirv(Vec<u8>),
    /// The compiler's report, in which each error is a line such as `name:12: error: cause`.
    Errors(String),
    /// The compiler was stopped, because it took too much time or memory.
    Stopped,
}

/// Compiles the file named `main`. `sources` are the names and the texts of that file and of those that it includes.
/// An `Err` is never the fault of the GLSL.
pub fn compile(main: &str, sources: &[(&str, &str)], options: &[&str]) -> Result<Outcome> {
    let folder = tempfile::tempdir().map_err(|error| files::unwritable(&std::env::temp_dir(), error))?;
    files::write_all_new(folder.path(), sources)?;
    run(folder.path(), main, options).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => Error::new(MISSING),
        _ => Error::new(format_args!("cannot run glslc: {error}")),
    })
}

fn run(folder: &Path, main: &str, options: &[&str]) -> io::Result<Outcome> {
    // A pipe would fill up and block the compiler, so the report goes to a file.
    let mut report_file: File = tempfile::tempfile()?;
    let mut command = Command::new(glslc_path());
    // `-g` keeps the names and the line numbers.
    command.current_dir(folder).args(["-g", "-I", ".", "-o", OUTPUT_NAME]).args(options).arg(main);
    let mut child = command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(report_file.try_clone()?).spawn()?;
    limit_memory(&child);

    match crate::process::wait_or_stop(&mut child, limits::COMPILER_TIME)?.and_then(|status| status.code()) {
        Some(0) => Ok(Outcome::Spirv(std::fs::read(folder.join(OUTPUT_NAME))?)),
        Some(_) => {
            let mut report = Vec::new();
            report_file.rewind()?;
            report_file.take(REPORT_BYTES).read_to_end(&mut report)?;
            Ok(Outcome::Errors(String::from_utf8_lossy(&report).trim().to_owned()))
        }
        None => Ok(Outcome::Stopped),
    }
}

/// A console that was open while the Vulkan SDK was installed does not have the SDK's programs on its `PATH`.
fn glslc_path() -> PathBuf {
    let name = format!("glslc{}", std::env::consts::EXE_SUFFIX);
    let in_sdk = std::env::var_os("VULKAN_SDK").map(|sdk| Path::new(&sdk).join("bin").join(&name));
    in_sdk.filter(|path| path.is_file()).unwrap_or_else(|| name.into())
}

#[cfg(target_os = "linux")]
fn limit_memory(child: &Child) {
    use rustix::process::{Pid, Resource, Rlimit, prlimit};
    for (resource, bytes) in [(Resource::As, limits::COMPILER_BYTES), (Resource::Core, 0)] {
        // If the system refuses, the limit on time still holds.
        let _ = prlimit(Some(Pid::from_child(child)), resource, Rlimit { current: Some(bytes), maximum: Some(bytes) });
    }
}

#[cfg(not(target_os = "linux"))]
fn limit_memory(_: &Child) {}
