//! Compiles the GLSL to SPIR-V, which is all that a Vulkan driver reads.

use std::{env, error::Error, fs, path::Path};

use shaderc::{CompileOptions, Compiler, ResolvedInclude, ShaderKind};

const SHADERS: &[(&str, ShaderKind)] = &[("teapot.vert", ShaderKind::Vertex), ("teapot.frag", ShaderKind::Fragment)];

fn main() {
    if let Err(error) = compile(Path::new("shaders")) {
        eprintln!("{error}");
        std::process::exit(1);
    }
}

pub fn compile(folder: &Path) -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed={}", folder.display());
    let mut options = CompileOptions::new()?;
    // This keeps the source and the names, for RenderDoc to show.
    options.set_generate_debug_info();
    // This lets one shader `#include` another file.
    options.set_include_callback(|name, _, _, _| {
        let content = fs::read_to_string(folder.join(name)).map_err(|error| format!("{name}: {error}"))?;
        Ok(ResolvedInclude { resolved_name: name.to_owned(), content })
    });

    for &(name, kind) in SHADERS {
        let source = fs::read_to_string(folder.join(name))?;
        let spirv = Compiler::new()?.compile_into_spirv(&source, kind, name, "main", Some(&options))?;
        fs::write(format!("{}/{name}.spv", env::var("OUT_DIR")?), spirv.as_binary_u8())?;
    }
    Ok(())
}

// Only Debian 12 needs the rest. Its shaderc leaves out these libraries, and the linker needs them in this order.
#[cfg(all(feature = "debian-12-shaderc", not(feature = "bundled-shaderc")))]
#[link(name = "shaderc_combined", kind = "static", modifiers = "+whole-archive")]
#[link(name = "SPIRV")]
#[link(name = "glslang")]
#[link(name = "MachineIndependent")]
#[link(name = "OGLCompiler")]
#[link(name = "OSDependent")]
#[link(name = "GenericCodeGen")]
#[link(name = "SPIRV-Tools-opt")]
#[link(name = "SPIRV-Tools")]
#[link(name = "stdc++")]
unsafe extern "C" {}
