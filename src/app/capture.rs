//! RenderDoc captures, through its in-application API.

use std::{fs, path::Path, ptr};

use renderdoc::{RenderDoc, V141};

use super::setup::Setup;
use crate::{Error, Renderer, Result, Scene, Shot, files, gpu::NO_RENDERDOC};

/// RenderDoc's API, if RenderDoc is loaded into this process.
pub fn attached() -> Option<RenderDoc<V141>> {
    RenderDoc::new().ok()
}

/// Captures one frame on a device of its own, opened under RenderDoc's layer.
pub fn headless(setup: &Setup, scene: Scene, shot: &Shot, output: &Path) -> Result<()> {
    let mut setup = setup.clone();
    setup.device.renderdoc = true;
    let mut renderer = setup.start(scene, shot)?;
    let mut api = attached().ok_or_else(|| Error::new(NO_RENDERDOC))?;
    // A first frame gets the uploads out of the way.
    let tiles = renderer.tiles(shot)?;
    renderer.draw(shot, tiles[0])?;

    // RenderDoc adds to any name that it is given, so it writes elsewhere and the file is then copied.
    let folder = tempfile::tempdir().map_err(|error| files::unwritable(&std::env::temp_dir(), error))?;
    api.set_capture_file_path_template(folder.path().join("tealight"));
    frame(&mut api, &mut renderer, output, |renderer| tiles.iter().try_for_each(|&tile| renderer.draw(shot, tile)))
}

/// Captures what `draw` submits, and copies the capture to `output`.
pub fn frame(
    api: &mut RenderDoc<V141>,
    renderer: &mut Renderer,
    output: &Path,
    draw: impl FnOnce(&mut Renderer) -> Result<()>,
) -> Result<()> {
    renderer.finish()?;
    // Otherwise a still scene's capture would have no shadow pass to look at.
    renderer.redraw_shadows();
    let (index, device) = (api.get_num_captures(), renderer.device().instance.renderdoc_key());
    api.start_frame_capture(device, ptr::null());
    let drawn = draw(renderer).and_then(|()| renderer.finish());
    api.end_frame_capture(device, ptr::null());
    drawn?;

    let (written, _) = api.get_capture(index).ok_or_else(|| Error::new("RenderDoc wrote no capture"))?;
    files::replace(output, |writer| {
        let mut capture = fs::File::open(&written).map_err(|error| Error::in_file(&written, error))?;
        std::io::copy(&mut capture, writer).map(drop).map_err(|error| files::unwritable(output, error))
    })
}
