//! `tealight render`: a picture, numbered frames or an animated GIF.

use std::path::{Path, PathBuf};

use image::{
    Delay, Frame, RgbaImage,
    codecs::gif::{GifEncoder, Repeat},
};

use crate::{
    Error, Picture, Result, Shot,
    app::{cli::RenderArguments, console, split_view::SplitView},
    files,
};

/// From 1, which finds the best palette, to 30, which is quickest.
const GIF_SPEED: i32 = 10;

pub fn run(arguments: RenderArguments) -> Result<()> {
    let RenderArguments { scene, output, frames, fps, split, options } = arguments;
    let split = split.split();
    let is_exr = has_extension(&output, "exr");
    if is_exr && split.comparison.is_some() {
        return Err(Error::in_file(
            &output,
            "a split view cannot be written as EXR; name a .png file, or leave out --split",
        ));
    }
    files::folder_to_write(&output)?;
    let (mut renderer, shot) = super::start(&scene, &options)?;
    let shot_of = |frame: u32| Shot { time: shot.time + f64::from(frame) / f64::from(fps), ..shot };
    if is_exr {
        return write_each(&output, "exr", frames, |frame, path| renderer.render_linear(&shot_of(frame))?.save(path));
    }

    let view = split.comparison.map(|comparison| SplitView::new(comparison, &mut renderer, &options.setup()));
    let mut view = view.transpose()?;
    let mut render = |frame: u32| match &mut view {
        Some(view) => view.render(&shot_of(frame), split.column(&shot)),
        None => renderer.render(&shot_of(frame)),
    };
    if has_extension(&output, "gif") {
        let count = frames.unwrap_or(1);
        return write_gif(&output, fps, console::progress("rendering", count).wrap_iter(0..count).map(render));
    }
    write_each(&output, "png", frames, |frame, path| render(frame)?.save(path))
}

fn has_extension(path: &Path, wanted: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(wanted))
}

/// Calls `write` with the number and the file of each frame. A single picture is frame 0.
fn write_each(
    output: &Path,
    extension: &str,
    frames: Option<u32>,
    mut write: impl FnMut(u32, &Path) -> Result<()>,
) -> Result<()> {
    let Some(count) = frames else { return write(0, output) };
    for frame in console::progress("rendering", count).wrap_iter(0..count) {
        write(frame, &numbered(output, extension, frame, count))?;
    }
    Ok(())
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
            // GIF counts in hundredths of a second. Rounding each frame's end keeps the whole at the right speed.
            let end = |frame: u32| u64::from(frame) * 100 / u64::from(fps);
            let delay = Delay::from_numer_denom_ms(10 * (end(frame + 1) - end(frame)) as u32, 1);
            encoder.encode_frame(Frame::from_parts(image, 0, 0, delay)).map_err(unwritable)?;
        }
        Ok(())
    })
}
