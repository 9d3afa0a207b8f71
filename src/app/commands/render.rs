//! `tealight render`: a picture, numbered frames or an animated GIF.

use std::path::{Path, PathBuf};

use image::{
    Delay, Frame, RgbaImage,
    codecs::gif::{GifEncoder, Repeat},
};
use indicatif::ProgressBar;

use super::Draws;
use crate::{
    Error, Picture, Renderer, Result, Shot, TraceSettings,
    app::{
        cli::RenderArguments,
        console,
        split_view::{self, Split, SplitView},
        tracing::Tracing,
    },
    files,
};

/// From 1, which finds the best palette, to 30, which is quickest.
const GIF_SPEED: i32 = 10;

pub fn run(arguments: RenderArguments) -> Result<()> {
    let RenderArguments { scene, output, frames, fps, path_trace, denoise, trace, split, options } = arguments;
    let split = split.split();
    let is_exr = files::has_extension(&output, "exr");
    if is_exr && split.comparison.is_some() {
        return Err(Error::in_file(
            &output,
            "a split view cannot be written as EXR; name a .png file, or leave out --split",
        ));
    }
    let is_gif = files::has_extension(&output, "gif");
    let count = frames.unwrap_or(1);
    let path_of = |frame| match frames {
        Some(_) if !is_gif => numbered(&output, if is_exr { "exr" } else { "png" }, frame, count),
        _ => output.clone(),
    };
    files::check_writable(&path_of(0))?;
    let mut tracing = None;
    if path_trace || split.is_path_traced() {
        let settings = TraceSettings { denoise, ..trace.settings()? };
        tracing.insert(Tracing::new(settings)?).shows_progress = frames.is_none();
    } else if denoise {
        return Err(Error::new("--denoise filters the path tracer's picture, so it needs --path-trace"));
    } else {
        trace.warn_if_given();
    }

    let draws = match split.comparison {
        Some(_) => Draws::WithOtherSwitches,
        None if path_trace => Draws::OnlyTraced,
        None => Draws::AsAsked,
    };
    let (mut renderer, shot) = super::start(&scene, &options, draws)?;
    if tracing.is_some() {
        renderer.set_traced(true);
    }
    let view = split.between_renderers().map(|comparison| SplitView::new(comparison, &mut renderer));
    let mut source = Source { view: view.transpose()?, renderer, split, tracing: tracing.as_ref() };

    let progress = if frames.is_some() { console::progress("rendering", count) } else { ProgressBar::hidden() };
    let goes_on = |&frame: &u32| frame == 0 || !tracing.as_ref().is_some_and(Tracing::was_stopped);
    let mut numbers = progress.wrap_iter(0..count).take_while(goes_on);
    let shot_of = |frame: u32| Shot { time: shot.time + f64::from(frame) / f64::from(fps), ..shot };
    let written = if is_gif {
        write_gif(&output, fps, numbers.map(|frame| source.picture(&shot_of(frame))))
    } else if is_exr {
        numbers.try_for_each(|frame| source.write_exr(&shot_of(frame), &path_of(frame)))
    } else {
        numbers.try_for_each(|frame| source.picture(&shot_of(frame))?.save(path_of(frame)))
    };
    let Some(tracing) = tracing else { return written };
    written.map_err(|error| tracing.keep_samples(error))?;
    tracing.finish();
    Ok(())
}

/// Where the pictures come from.
struct Source<'a> {
    /// If there is a split view, it draws in place of the renderer.
    view: Option<SplitView>,
    renderer: Renderer,
    split: Split,
    tracing: Option<&'a Tracing>,
}

impl Source<'_> {
    fn picture(&mut self, shot: &Shot) -> Result<Picture> {
        let column = self.split.column(shot);
        match (&mut self.view, self.tracing) {
            (Some(view), _) => view.render(shot, column),
            (None, Some(tracing)) if self.split.is_path_traced() => {
                let raster = self.renderer.render(shot)?;
                Ok(split_view::joined(raster, &tracing.picture(&mut self.renderer, shot)?.colors(), column))
            }
            (None, Some(tracing)) => Ok(tracing.picture(&mut self.renderer, shot)?.colors()),
            (None, None) => self.renderer.render(shot),
        }
    }

    fn write_exr(&mut self, shot: &Shot, path: &Path) -> Result<()> {
        match self.tracing {
            Some(tracing) => tracing.picture(&mut self.renderer, shot)?.save_exr(path),
            None => self.renderer.render_linear(shot)?.save(path),
        }
    }
}

/// `out.png` becomes `out-0007.png`, with as many digits as keep the frames in order.
fn numbered(path: &Path, extension: &str, frame: u32, count: u32) -> PathBuf {
    let digits = (count - 1).to_string().len().max(4);
    let mut name = path.file_stem().unwrap_or_default().to_owned();
    name.push(format!("-{frame:0digits$}.{extension}"));
    path.with_file_name(name)
}

fn write_gif(path: &Path, fps: u32, pictures: impl Iterator<Item = Result<Picture>>) -> Result<()> {
    let unwritable = |error| files::unwritable(path, error);
    files::replace(path, |writer| {
        let mut encoder = GifEncoder::new_with_speed(writer, GIF_SPEED);
        encoder.set_repeat(Repeat::Infinite).map_err(unwritable)?;
        for (frame, picture) in (0_u32..).zip(pictures) {
            let picture = picture?;
            let rgba = picture.pixels().iter().flat_map(|&[r, g, b]| [r, g, b, u8::MAX]).collect();
            let image = RgbaImage::from_raw(picture.width(), picture.height(), rgba).expect("the sizes match");
            // GIF counts time in hundredths of a second. Rounding the end of each frame, and not its length, keeps the
            // whole animation at the right speed.
            let end = |frame: u32| u64::from(frame) * 100 / u64::from(fps);
            let delay = Delay::from_numer_denom_ms(10 * (end(frame + 1) - end(frame)) as u32, 1);
            encoder.encode_frame(Frame::from_parts(image, 0, 0, delay)).map_err(unwritable)?;
        }
        Ok(())
    })
}
