//! The commands that need no window.

pub mod bench;
pub mod brdf;
pub mod check;
pub mod compare;
pub mod exercise;
pub mod lists;
pub mod merge;
pub mod new;
pub mod pipelines;
pub mod render;
pub mod report;
pub mod selftest;
pub mod shaders;

use std::path::Path;

use glam::UVec2;

use super::{
    capture,
    cli::{CaptureArguments, Options, ProbeArguments},
    console,
    setup::Setup,
};
use crate::{Renderer, Result, Shot};

/// What a command will draw, which decides what must be loaded.
#[derive(PartialEq)]
enum Draws {
    OnlyTraced,
    /// Raster pictures, with the switches that the options give.
    AsAsked,
    /// It may turn on what the options have turned off.
    WithOtherSwitches,
}

/// The options and the scene file are checked first, so that their mistakes are found without a device.
fn start(scene: &Path, options: &Options, draws: Draws) -> Result<(Renderer, Shot)> {
    let shot = options.shot()?;
    let only_full_detail = !shot.lod && draws == Draws::AsAsked;
    let setup = Setup { only_traces: draws == Draws::OnlyTraced, only_full_detail, ..options.setup() };
    Ok((setup.start(setup.open(scene)?.scene, &shot)?, shot))
}

pub fn probe(arguments: ProbeArguments) -> Result<()> {
    let settings = arguments.trace.settings()?;
    let draws = if arguments.path_trace { Draws::OnlyTraced } else { Draws::AsAsked };
    let (mut renderer, shot) = start(&arguments.scene, &arguments.options, draws)?;
    if arguments.path_trace {
        let paths = renderer.trace_paths(&shot, &settings, UVec2::new(arguments.x, arguments.y))?;
        return if arguments.json { console::print_json(&paths) } else { console::print(format_args!("{paths}\n")) };
    }
    arguments.trace.warn_if_given();
    let probe = renderer.probe(&shot, arguments.x, arguments.y)?;
    if arguments.json { console::print_json(&probe) } else { console::print(format_args!("{probe}\n")) }
}

pub fn capture(arguments: CaptureArguments) -> Result<()> {
    let shot = arguments.options.shot()?;
    let setup = Setup { only_traces: arguments.path_trace, ..arguments.options.setup() };
    let capture = if arguments.path_trace { capture::path_traced } else { capture::headless };
    capture(&setup, setup.open(&arguments.scene)?.scene, &shot, &arguments.output)
}
