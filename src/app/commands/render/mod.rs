//! `tealight render`: a picture, numbered frames or a film.

mod gif;
mod video;

use std::{
    ops::RangeInclusive,
    path::{Path, PathBuf},
};

use indicatif::ProgressBar;

use super::Draws;
use crate::{
    Error, Picture, Renderer, Result, Shot, TraceSettings,
    app::{
        cli::RenderArguments,
        console,
        orbit::orbited,
        signals::Signals,
        split_view::{self, Split, SplitView},
        tracing::Tracing,
    },
    files,
};

/// The length of a film of a scene that has no clips or keyframes.
const USUAL_SECONDS: f32 = 4.0;

#[derive(Clone, Copy, PartialEq)]
enum Format {
    Png,
    Exr,
    Gif,
    Video(&'static video::Container),
}

impl Format {
    fn of(path: &Path) -> Self {
        match video::CONTAINERS.iter().find(|container| files::has_extension(path, container.name)) {
            Some(container) => Self::Video(container),
            None if files::has_extension(path, "exr") => Self::Exr,
            None if files::has_extension(path, "gif") => Self::Gif,
            None => Self::Png,
        }
    }
}

pub fn run(arguments: RenderArguments) -> Result<()> {
    let RenderArguments { ref output, frames, first_frame, orbit, fps, .. } = arguments;
    let format = Format::of(output);
    let is_animation = frames.is_some() || orbit.is_some() || matches!(format, Format::Video(_));
    let path_of = |frame, last| match format {
        Format::Png if is_animation => numbered(output, "png", frame, last),
        Format::Exr if is_animation => numbered(output, "exr", frame, last),
        _ => output.clone(),
    };
    check(&arguments, format)?;
    files::check_writable(&path_of(first_frame, first_frame))?;
    let signals = Signals::listening()?;
    let mut source = Source::new(&arguments, &signals, is_animation)?;

    let count = frames
        .or(orbit.flatten())
        .unwrap_or_else(|| if is_animation { frames_in_one_loop(&source.renderer, fps) } else { 1 });
    let last = first_frame.checked_add(count - 1).ok_or_else(|| Error::new("--first-frame is too large"))?;
    source.frames_in_orbit = orbit.map(|own| own.unwrap_or(count));
    let progress = if is_animation { console::progress("rendering", count) } else { ProgressBar::hidden() };
    let mut numbers = progress.wrap_iter(until_stopped(first_frame..=last, &signals));
    // After Ctrl+C, a film must still get its ending.
    signals.set_unsaved(matches!(format, Format::Gif | Format::Video(_)));
    let size = [source.shot.width, source.shot.height];
    let written = match format {
        Format::Png => numbers.try_for_each(|frame| source.picture(frame)?.save(path_of(frame, last))),
        Format::Exr => numbers.try_for_each(|frame| source.write_exr(frame, &path_of(frame, last))),
        Format::Gif => gif::write(output, fps, numbers.map(|frame| source.picture(frame))),
        Format::Video(container) => container.write(output, size, fps, numbers.map(|frame| source.picture(frame))),
    };
    written.map_err(|error| source.keep_samples(error))?;
    signals.pass_on();
    Ok(())
}

/// Finds what would spoil the work before it begins.
fn check(arguments: &RenderArguments, format: Format) -> Result<()> {
    let split = arguments.split.split();
    if format == Format::Exr && split.comparison.is_some() {
        let cause = "a split view cannot be written as EXR; name a .png file, or leave out --split";
        return Err(Error::in_file(&arguments.output, cause));
    }
    if arguments.denoise && !arguments.path_trace && !split.is_path_traced() {
        return Err(Error::new("--denoise filters the path tracer's picture, so it needs --path-trace"));
    }
    if arguments.orbit == Some(None) && arguments.first_frame > 0 {
        log::warn!("one turn takes only this run's frames; for a part of a film, give its length as --orbit=N");
    }
    if let Format::Video(_) = format { video::check_ffmpeg(&arguments.output) } else { Ok(()) }
}

fn frames_in_one_loop(renderer: &Renderer, fps: u32) -> u32 {
    let seconds = Some(renderer.animation_duration()).filter(|&seconds| seconds > 0.0).unwrap_or(USUAL_SECONDS);
    ((seconds * fps as f32).round() as u32).max(1)
}

/// The frames, up to a Ctrl+C. There is always the first.
fn until_stopped(frames: RangeInclusive<u32>, signals: &Signals) -> impl Iterator<Item = u32> {
    let first = *frames.start();
    frames.take_while(move |&frame| {
        let is_stopped = frame > first && signals.has_caught();
        if is_stopped {
            log::warn!("stopped before frame {frame}; keeping the frames so far");
        }
        !is_stopped
    })
}

/// Where the pictures come from.
struct Source {
    /// If there is a split view, it draws in place of the renderer.
    view: Option<SplitView>,
    renderer: Renderer,
    split: Split,
    tracing: Option<Tracing>,
    /// The settings of frame 0.
    shot: Shot,
    fps: u32,
    frames_in_orbit: Option<u32>,
}

impl Source {
    fn new(arguments: &RenderArguments, signals: &Signals, is_animation: bool) -> Result<Self> {
        let split = arguments.split.split();
        let mut tracing = None;
        if arguments.path_trace || split.is_path_traced() {
            let settings = TraceSettings { denoise: arguments.denoise, ..arguments.trace.settings()? };
            tracing.insert(Tracing::new(settings, signals.clone())).shows_progress = !is_animation;
        } else {
            arguments.trace.warn_if_given();
        }
        let draws = match split.comparison {
            Some(_) => Draws::WithOtherSwitches,
            None if arguments.path_trace => Draws::OnlyTraced,
            None => Draws::AsAsked,
        };
        let (mut renderer, shot) = super::start(&arguments.scene, &arguments.options, draws)?;
        if tracing.is_some() {
            renderer.set_traced(true);
        }
        let view = split.between_renderers().map(|comparison| SplitView::new(comparison, &mut renderer)).transpose()?;
        Ok(Self { view, renderer, split, tracing, shot, fps: arguments.fps, frames_in_orbit: None })
    }

    fn shot_of(&self, frame: u32) -> Shot {
        let shot = Shot { time: self.shot.time + f64::from(frame) / f64::from(self.fps), ..self.shot };
        self.frames_in_orbit.map_or(shot, |frames| orbited(&self.renderer, shot, f64::from(frame) / f64::from(frames)))
    }

    fn picture(&mut self, frame: u32) -> Result<Picture> {
        let shot = &self.shot_of(frame);
        let column = self.split.column(shot);
        match (&mut self.view, &self.tracing) {
            (Some(view), _) => view.render(shot, column),
            (None, Some(tracing)) if self.split.is_path_traced() => {
                let raster = self.renderer.render(shot)?;
                Ok(split_view::joined(raster, &tracing.picture(&mut self.renderer, shot)?.colors(), column))
            }
            (None, Some(tracing)) => Ok(tracing.picture(&mut self.renderer, shot)?.colors()),
            (None, None) => self.renderer.render(shot),
        }
    }

    fn write_exr(&mut self, frame: u32, path: &Path) -> Result<()> {
        let shot = &self.shot_of(frame);
        match &self.tracing {
            Some(tracing) => tracing.picture(&mut self.renderer, shot)?.save_exr(path),
            None => self.renderer.render_linear(shot)?.save(path),
        }
    }

    fn keep_samples(&self, error: Error) -> Error {
        if let Some(tracing) = &self.tracing { tracing.keep_samples(error) } else { error }
    }
}

/// `out.png` becomes `out-0007.png`, with as many digits as keep the frames up to `last` in order.
fn numbered(path: &Path, extension: &str, frame: u32, last: u32) -> PathBuf {
    let digits = last.to_string().len().max(4);
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{frame:0digits$}.{extension}"));
    path.with_file_name(name)
}
