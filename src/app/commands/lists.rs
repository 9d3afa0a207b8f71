//! The commands that only print: `scenes`, `devices` and `completions`.

use std::path::{Path, PathBuf};

use clap::CommandFactory;

use crate::{
    Error, Result,
    app::{cli::Cli, console, setup::Setup},
    embedded,
    gpu::{self, Instance, Layers, PhysicalDevice},
    scene::{ModelFormat, SceneFile, builtin},
};

pub fn scenes(name: Option<PathBuf>) -> Result<()> {
    match name {
        Some(model) if builtin::text(&model.to_string_lossy()).is_err() && ModelFormat::of(&model).is_some() => {
            console::print(scene_around(&model)?)
        }
        Some(file) if embedded::name(&file).is_some() => console::print(SceneFile::open(&file)?.text),
        Some(name) => console::print(builtin::text(&name.to_string_lossy())?),
        None => console::print(String::from_iter(builtin::list().map(|(name, title)| format!("{name:<17} {title}\n")))),
    }
}

/// The model's path is absolute, so that the text may be saved anywhere.
fn scene_around(model: &Path) -> Result<String> {
    let SceneFile { mut scene, text, .. } = Setup::default().open(model)?;
    if embedded::name(model).is_none() {
        let path = model.metadata().and_then(|_| std::path::absolute(model));
        let path = path.map_err(|error| Error::in_file(model, format_args!("cannot read it: {error}")))?;
        scene.objects[0].mesh = Some(path.to_string_lossy().into_owned());
    }
    scene.to_toml(&text, &scene.folder)
}

pub fn devices(validate: bool) -> Result<()> {
    let instance = Instance::new(None, Layers { validation: validate, renderdoc: false })?;
    let devices = PhysicalDevice::all(&instance, None)?;
    let best = gpu::candidates(devices.clone(), None).map(|usable| usable[0].index);
    for physical in &devices {
        let remark = match physical.why_unusable() {
            Some(reason) => format!(", unusable: {reason}"),
            None if best.as_ref().is_ok_and(|&best| best == physical.index) => ", the default".to_owned(),
            None => String::new(),
        };
        console::print(format_args!(
            "{}  {}  ({}, {}{remark})\n",
            physical.index,
            physical.name,
            physical.kind().0,
            physical.version()
        ))?;
    }
    best.map(drop)
}

pub fn completions(shell: clap_complete::Shell) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "tealight", &mut script);
    console::print(String::from_utf8_lossy(&script))
}
