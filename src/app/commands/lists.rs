//! The commands that only print: `scenes`, `devices` and `completions`.

use clap::CommandFactory;

use crate::{
    Result,
    app::{cli::Cli, console},
    gpu::{self, Instance, Layers, PhysicalDevice},
    scene::builtin,
};

pub fn scenes(name: Option<String>) -> Result<()> {
    match name {
        Some(name) => console::print(builtin::text(&name)?),
        None => console::print(String::from_iter(builtin::list().map(|(name, title)| format!("{name:<14} {title}\n")))),
    }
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
