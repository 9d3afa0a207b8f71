//! RenderDoc captures, through its in-application API.

#[cfg_attr(target_vendor = "apple", path = "unsupported.rs")]
mod api;

use std::{fs, path::Path};

pub use api::Api;
use tempfile::TempDir;

use super::setup::Setup;
use crate::{Error, Renderer, Result, Scene, Shot, files, render::TraceSettings};

/// Captures one frame on a device of its own, opened under RenderDoc's layer.
pub fn headless(setup: &Setup, scene: Scene, shot: &Shot, output: &Path) -> Result<()> {
    let (mut renderer, mut api, _folder) = start(setup, scene, shot)?;
    // The first frame does the uploads, so that they are not in the capture.
    let tiles = renderer.tiles(shot)?;
    renderer.draw(shot, tiles[0])?;
    // The first frame has also settled any irradiance probes, so the capture needs only one round of their rays.
    let shot = &Shot { is_progressive: true, ..*shot };
    frame(&mut api, &mut renderer, output, |renderer| tiles.iter().try_for_each(|&tile| renderer.draw(shot, tile)))
}

/// Like `headless`, but captures the path tracer's second sample and the passes that show it. The first sample builds
/// the scene's trees, so that work is not in the capture.
pub fn path_traced(setup: &Setup, scene: Scene, shot: &Shot, output: &Path) -> Result<()> {
    let (mut renderer, mut api, _folder) = start(setup, scene, shot)?;
    let trace_until = |renderer: &mut Renderer, samples| {
        let settings = TraceSettings { samples, ..TraceSettings::default() };
        renderer.trace_all(shot, &settings)?;
        renderer.traced_for_window(shot, false).map(drop)
    };
    trace_until(&mut renderer, 1)?;
    frame(&mut api, &mut renderer, output, |renderer| trace_until(renderer, 2))
}

/// RenderDoc adds a suffix to any file name that it is given. So it writes to the temporary folder that this returns,
/// and the file is then copied.
fn start(setup: &Setup, scene: Scene, shot: &Shot) -> Result<(Renderer, Api, TempDir)> {
    Api::check_support()?;
    let mut setup = setup.clone();
    setup.device.renderdoc = true;
    let renderer = setup.start(scene, shot)?;
    let mut api = Api::attached()?;
    let folder = tempfile::tempdir().map_err(|error| files::unwritable(&std::env::temp_dir(), error))?;
    api.write_to(&folder.path().join("tealight"));
    Ok((renderer, api, folder))
}

/// Captures what `draw` submits, and copies the capture to `output`.
pub fn frame(
    api: &mut Api,
    renderer: &mut Renderer,
    output: &Path,
    draw: impl FnOnce(&mut Renderer) -> Result<()>,
) -> Result<()> {
    renderer.finish()?;
    // Otherwise a still scene's capture would have no shadow pass to look at.
    renderer.redraw_cached_maps();
    let instance = renderer.device().instance.renderdoc_key();
    let written = api.capture(instance, || draw(renderer).and_then(|()| renderer.finish()))?;
    files::replace(output, |writer| {
        let mut capture = fs::File::open(&written).map_err(|error| Error::in_file(&written, error))?;
        std::io::copy(&mut capture, writer).map(drop).map_err(|error| files::unwritable(output, error))
    })
}
