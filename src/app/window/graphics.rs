//! The window's renderer and presenter, and the things that need them: frames, screenshots, captures and probes.

use std::{path::Path, sync::Arc};

use glam::Vec2;
use winit::window::Window;

use super::state::{AppState, Probed, Request};
use crate::{
    Renderer, Result, Scene, Shot,
    app::{capture, setup::Setup},
    error::Cause,
    files,
    render::{Overlay, Presenter, Tile},
};

pub struct Graphics {
    // The presenter's frames use the renderer's pipelines, so it is dropped first.
    pub presenter: Presenter,
    pub renderer: Renderer,
    /// A pixel to probe once its pipelines are compiled.
    waiting_probe: Option<(Shot, [u32; 2])>,
}

impl Graphics {
    pub fn new(window: &Arc<Window>, setup: &Setup, scene: Scene, shot: &Shot, doubted: &[usize]) -> Result<Self> {
        let (renderer, presenter) = Presenter::open(window, &setup.device, doubted)?;
        let mut graphics = Self { presenter, renderer, waiting_probe: None };
        setup.equip(&mut graphics.renderer, scene, shot)?;
        Ok(graphics)
    }

    /// Draws and presents a frame, under RenderDoc if `captures`. Returns whether the window took a new picture.
    pub fn show(
        &mut self,
        state: &mut AppState,
        setup: &Setup,
        origin: [u32; 2],
        overlay: &Overlay,
        captures: bool,
    ) -> Result<bool> {
        let Self { presenter, renderer, .. } = self;
        let (shot, mut was_shown) = (state.shot(), false);
        if captures {
            let path = files::unused_path(Path::new(""), &format!("tealight-{}", state.document.name()), "rdc");
            let captured = match capture::Api::attached().ok().filter(|_| renderer.device().instance.is_under_renderdoc)
            {
                Some(mut api) => capture::frame(&mut api, renderer, &path, |renderer| {
                    renderer.draw(&shot, Tile::whole(&shot))?;
                    presenter.present(renderer, origin, overlay).map(|shown| was_shown = shown)
                }),
                // RenderDoc cannot join a device that is already open, so the same frame is drawn on a new one.
                None => capture::headless(setup, renderer.scene().clone(), &shot, &path),
            };
            state.say(captured.map_or_else(|error| error.to_string(), |()| format!("wrote {}", path.display())));
        }
        if !was_shown {
            let drawn = renderer.without_waiting(|renderer| renderer.draw(&shot, Tile::whole(&shot)));
            state.is_compiling = is_compiling(&drawn);
            match drawn {
                // With no earlier picture to show it over, any error is the end.
                Err(error) if !state.is_compiling && !renderer.has_picture() => return Err(error),
                drawn => drop(survivable(state, drawn)?),
            }
            // Meanwhile the last picture is shown again, under a panel that still answers.
            was_shown = presenter.present(renderer, origin, overlay)? && !state.is_compiling;
        }
        if let Some(mut report) = renderer.take_report() {
            report.gpu.extend(&presenter.passes);
            state.report = report;
        }
        Ok(was_shown)
    }

    pub fn screenshot(&mut self, state: &mut AppState) -> Result<()> {
        let path = files::unused_path(Path::new(""), &format!("tealight-{}", state.document.name()), "png");
        let picture = self.renderer.render(&state.shot());
        log::debug!("allocations and their bytes: {:?}", self.renderer.device().allocations());
        if let Some(picture) = survivable(state, picture)? {
            state.say(
                picture.save(&path).map_or_else(|error| error.to_string(), |()| format!("wrote {}", path.display())),
            );
        }
        Ok(())
    }

    /// Probes a pixel that was clicked. After an edit the last one is probed again, so that its numbers follow.
    pub fn update_probe(&mut self, state: &mut AppState, click: Option<Vec2>, was_edited: bool) -> Result<()> {
        let shot = state.shot();
        let size = Vec2::new(shot.width as f32, shot.height as f32);
        let clicked = click.filter(|at| at.cmpge(Vec2::ZERO).all() && at.cmplt(size).all());
        let again = state.probed.as_ref().filter(|_| was_edited).map(|probed| (probed.shot, probed.pixel));
        if let Some((shot, pixel)) =
            clicked.map(|at| (shot, at.as_uvec2().to_array())).or(self.waiting_probe.take()).or(again)
        {
            let probe = self.renderer.without_waiting(|renderer| renderer.probe(&shot, pixel[0], pixel[1]));
            self.waiting_probe = is_compiling(&probe).then_some((shot, pixel));
            if self.waiting_probe.is_none() {
                state.probed = survivable(state, probe)?.map(|probe| Probed { shot, pixel, probe });
            }
        }
        Ok(())
    }

    pub fn count_lights(&mut self, state: &mut AppState) -> Result<()> {
        let load = self.renderer.without_waiting(|renderer| renderer.light_load(&state.shot()));
        state.requests.extend(is_compiling(&load).then_some(Request::CountLights));
        state.light_load = survivable(state, load)?;
        Ok(())
    }
}

fn is_compiling<T>(result: &Result<T>) -> bool {
    result.as_ref().is_err_and(|error| error.cause == Cause::Compiling)
}

/// Shows a fault of the scene's in the window, and passes on a fault of the device's.
fn survivable<T>(state: &mut AppState, result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(error) if error.cause == Cause::Compiling => Ok(None),
        Err(error) if !error.is_the_devices() => {
            state.fail(error);
            Ok(None)
        }
        result => result.map(Some),
    }
}
