//! `tealight selftest`: small scenes of every feature, checked on the user's own device.

pub mod cases;
mod checks;
mod hills;

use std::{env::consts, time::Instant};

use serde::Serialize;
use tempfile::TempDir;

use self::cases::{CASES, Case};
use crate::{
    Error, Renderer, Result, Scene,
    app::{console, setup::Setup},
    files,
    gpu::validation,
    scene::suggest::hint,
};

/// The result of one check.
#[derive(Serialize)]
pub struct Verdict {
    case: &'static str,
    check: &'static str,
    passed: bool,
    pub finding: String,
}

pub fn run(setup: &Setup, only: Option<&str>) -> Result<()> {
    let cases =
        Vec::from_iter(CASES.iter().filter(|case| only.is_none_or(|name| case.name.eq_ignore_ascii_case(name))));
    if let Some(name) = only.filter(|_| cases.is_empty()) {
        let hint = hint(name, CASES.iter().map(|case| case.name));
        return Err(Error::new(format_args!("the self-test has no case `{name}`{hint}")));
    }
    let (started, shot) = (Instant::now(), checks::shot());
    let mut renderer = setup.start(Scene::default(), &shot)?;
    let (mut count, mut failures) = (0, Vec::new());
    let folder = folder_of_models()?;
    for case in cases {
        for Verdict { case, check, passed, finding } in run_case(case, &mut renderer, &folder) {
            let row = format!("{:<5} {case:<22} {check:<26} {finding}", if passed { "ok" } else { "FAIL" });
            console::print(format_args!("{row}\n"))?;
            failures.extend((!passed).then_some(row));
            count += 1;
        }
    }

    let mut report = describe(&renderer, setup);
    // Leaks are reported as the device is destroyed.
    drop(renderer);
    report.push((
        "validation",
        if setup.device.validate { format!("{} messages", validation::message_count()) } else { "off".into() },
    ));
    report.push((
        "result",
        format!("{} of {count} checks passed, in {:.0} s", count - failures.len(), started.elapsed().as_secs_f32()),
    ));
    let lines = report.iter().map(|(label, text)| format!("{label:<11} {text}")).chain(failures.iter().cloned());
    console::print(format_args!("\nFor a bug report:\n\n```\n{}\n```\n", Vec::from_iter(lines).join("\n")))?;
    if failures.is_empty() { Ok(()) } else { Err(Error::new(format_args!("{} checks failed", failures.len()))) }
}

/// The model files that the cases name.
pub fn folder_of_models() -> Result<TempDir> {
    let folder = tempfile::tempdir().map_err(|error| files::unwritable(&std::env::temp_dir(), error))?;
    files::replace_with(&folder.path().join(hills::FILE_NAME), hills::obj_text().as_bytes())?;
    files::replace_with(&folder.path().join(cases::OCTAHEDRON_FILE), cases::OCTAHEDRON.as_bytes())?;
    Ok(folder)
}

pub fn run_case(case: &Case, renderer: &mut Renderer, models: &TempDir) -> Vec<Verdict> {
    let loaded = Scene::from_toml(&case.scene.join("\n"))
        .and_then(|scene| renderer.set_scene(Scene { folder: models.path().to_owned(), ..scene }));
    let mut verdicts = Vec::new();
    for check in case.checks {
        let outcome = loaded.clone().and_then(|()| check.run(renderer));
        let (passed, finding) = outcome.unwrap_or_else(|error| (false, error.to_string()));
        verdicts.push(Verdict { case: case.name, check: check.name(), passed, finding });
    }
    verdicts
}

pub fn describe(renderer: &Renderer, setup: &Setup) -> Vec<(&'static str, String)> {
    let device = &renderer.device().physical;
    let ids = format!("{:04x}:{:04x}", device.properties.vendor_id, device.properties.device_id);
    let count = if device.uses_draw_indirect_count() { "with" } else { "without" };
    vec![
        ("tealight", format!("{} on {} {}", env!("CARGO_PKG_VERSION"), consts::OS, consts::ARCH)),
        ("device", format!("{} ({}, {ids})", device.name, device.kind().0)),
        ("driver", format!("{}, {}", device.driver, device.version())),
        ("features", format!("up to {} samples, {count} drawIndirectCount", device.sample_count(64).as_raw())),
        ("tracer", if device.uses_ray_queries { "ray queries" } else { "BVH in plain compute" }.into()),
        ("maps", if device.indexes_textures { "rays index the textures" } else { "rays read an atlas" }.into()),
        ("shaders", if setup.shaders.is_some() { "from a folder" } else { "built in" }.into()),
    ]
}
