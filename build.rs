//! Compiles every shader in `shaders/` to SPIR-V, and writes the table that embeds them.
//! A shader with a line such as `// Variants: A B` is compiled once for each set of those macros.
//! Each is compiled for GPUs and for software drivers, and each of those both optimised and with its source.

use std::{env, error::Error, fmt::Write, fs, path::Path, process::ExitCode, thread};

use shaderc::{CompileOptions, Compiler, EnvVersion, OptimizationLevel, ResolvedInclude, ShaderKind, TargetEnv};

// The tutorial's own build script, which also names the libraries that Debian 12's shaderc needs.
#[expect(dead_code, reason = "its `main` is for the crate that `tealight new` writes")]
#[path = "examples/tutorial/build.rs"]
mod tutorial;

fn main() -> ExitCode {
    println!("cargo::rerun-if-changed=shaders");
    println!("cargo::rerun-if-changed=assets");
    println!("cargo::rerun-if-changed=examples/tutorial");
    println!("cargo::rerun-if-changed=docs/tutorial");
    println!("cargo::rerun-if-changed=docs/diagrams");
    match compile_all().and_then(|()| tutorial::compile(Path::new("examples/tutorial/shaders"))) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn compile_all() -> Result<(), Box<dyn Error>> {
    let out_dir = env::var("OUT_DIR")?;
    let out_dir = Path::new(&out_dir);
    let mut names = Vec::new();
    let mut folders = vec![String::new()];
    while let Some(folder) = folders.pop() {
        fs::create_dir_all(out_dir.join(&folder))?;
        for entry in fs::read_dir(format!("shaders/{folder}"))? {
            let entry = entry?;
            let name = format!("{folder}{}", entry.file_name().display());
            if entry.path().is_dir() { folders.push(name + "/") } else { names.push(name) }
        }
    }
    names.sort();

    // Optimising a large shader takes seconds, so each has a thread of its own.
    let entries: Result<String, String> = thread::scope(|scope| {
        let start = |name| scope.spawn(move || compile(name, out_dir).map_err(|error| error.to_string()));
        let threads = Vec::from_iter(names.iter().map(String::as_str).map(start));
        threads.into_iter().map(|thread| thread.join().expect("shaderc does not panic")).collect()
    });
    Ok(fs::write(out_dir.join("shaders.rs"), format!("&[\n{}]\n", entries?))?)
}

/// Returns the shader's entries in the table. A file that is only included has none.
fn compile(file: &str, out_dir: &Path) -> Result<String, Box<dyn Error>> {
    let kind = match file.rsplit('.').next() {
        Some("vert") => ShaderKind::Vertex,
        Some("frag") => ShaderKind::Fragment,
        Some("comp") => ShaderKind::Compute,
        _ => return Ok(String::new()),
    };
    let source = fs::read_to_string(format!("shaders/{file}"))?;
    let macros = source.lines().find_map(|line| line.strip_prefix("// Variants: ")).unwrap_or_default();
    let mut names = vec![file.to_owned()];
    for name_of_macro in macros.split_whitespace() {
        names.extend(Vec::from_iter(names.iter().map(|name| format!("{name} -D{name_of_macro}"))));
    }
    names.iter().map(|name| compile_variant(name, &source, kind, out_dir)).collect()
}

/// Writes the variant's four forms, and returns its entry. Its name is the file's, and ` -DMACRO` for each macro.
fn compile_variant(name: &str, source: &str, kind: ShaderKind, out_dir: &Path) -> Result<String, Box<dyn Error>> {
    let compiler = Compiler::new()?;
    let mut words = name.split(" -D");
    let path = format!("shaders/{}", words.next().unwrap_or_default());
    let mut entry = format!(r#"    Embedded {{ name: "{name}""#);
    for (driver, macro_name) in [("for_gpus", None), ("for_software_drivers", Some("SOFTWARE_DRIVER"))] {
        let compile = |keeps_source| {
            let options = options(words.clone().chain(macro_name), keeps_source)?;
            compiler.compile_into_spirv(source, kind, &path, "main", Some(&options))
        };
        let file_of = |form| format!("{}.{driver}.{form}.spv", name.replace(" -D", "."));

        let with_source = compile(true)?;
        for warning in with_source.get_warning_messages().lines() {
            println!("cargo::warning={warning}");
        }
        // Optimising takes most of the time, so it is done only for a shader that has changed since the last build.
        // After a change to the optimiser's options alone, run `cargo clean`.
        let path_with_source = out_dir.join(file_of("with_source"));
        if !fs::read(&path_with_source).is_ok_and(|old| old == with_source.as_binary_u8()) {
            fs::write(out_dir.join(file_of("optimized")), compile(false)?.as_binary_u8())?;
            fs::write(path_with_source, with_source.as_binary_u8())?;
        }

        write!(entry, ", {driver}: Spirv {{")?;
        for form in ["optimized", "with_source"] {
            write!(entry, r#" {form}: include_bytes!(concat!(env!("OUT_DIR"), "/{}")),"#, file_of(form))?;
        }
        write!(entry, " }}")?;
    }
    Ok(entry + " },\n")
}

fn options<'a>(
    macros: impl Iterator<Item = &'a str>,
    keeps_source: bool,
) -> Result<CompileOptions<'static>, shaderc::Error> {
    let mut options = CompileOptions::new()?;
    for name in macros {
        options.add_macro_definition(name, None);
    }
    if keeps_source {
        options.set_generate_debug_info();
    } else if !cfg!(clippy) {
        // Clippy runs this script too, but never runs a shader.
        options.set_optimization_level(OptimizationLevel::Performance);
    }
    // SPIR-V 1.5 has all that the shaders use. Under 1.6, `discard` would need a feature of its own.
    options.set_target_env(TargetEnv::Vulkan, EnvVersion::Vulkan1_2 as u32);
    options.set_include_callback(|name, _, _, _| {
        let resolved_name = format!("shaders/{name}");
        let content = fs::read_to_string(&resolved_name).map_err(|error| format!("{resolved_name}: {error}"))?;
        Ok(ResolvedInclude { resolved_name, content })
    });
    Ok(options)
}
