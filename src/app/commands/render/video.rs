//! Writes a film, by piping its frames to the program ffmpeg.

use std::{
    ffi::OsString,
    fs,
    io::{self, Read, Seek, Write},
    path::Path,
    process::{Command, Stdio},
};

use crate::{Error, Picture, Result, files, text};

/// Players expect BT.709's matrix and limited range, and ffmpeg would otherwise use BT.601's. They also need 4:2:0
/// chroma, which needs even sides. The pixels keep sRGB's curve, and the film says so.
const FILTERS: &str = "pad=ceil(iw/2)*2:ceil(ih/2)*2,\
    scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd+full_chroma_int,format=yuv420p,\
    setparams=range=tv:colorspace=bt709:color_primaries=bt709:color_trc=iec61966-2-1";
const COLOR_TAGS: &str = "-color_range tv -colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1";

#[derive(PartialEq)]
pub struct Container {
    /// Its extension, which is also ffmpeg's name for it.
    pub name: &'static str,
    options: &'static str,
}

/// No codec is named, so ffmpeg takes the best that it was built with: H.264 and VP9, in the usual builds.
/// `-q:v` is for MPEG-4, which stands in where H.264 is missing.
pub const CONTAINERS: [Container; 2] = [
    Container { name: "mp4", options: "-crf 17 -q:v 2 -movflags +faststart" },
    Container { name: "webm", options: "-crf 20 -b:v 0 -row-mt 1" },
];

pub fn check_ffmpeg(output: &Path) -> Result<()> {
    ffmpeg().arg("-version").stdin(Stdio::null()).output().map(drop).map_err(|error| cannot_start(output, &error))
}

impl Container {
    pub fn write(
        &self,
        path: &Path,
        [width, height]: [u32; 2],
        fps: u32,
        pictures: impl Iterator<Item = Result<Picture>>,
    ) -> Result<()> {
        if width % 2 == 1 || height % 2 == 1 {
            log::warn!("a film's sides must be even, so {width}x{height} gets a black line at its edge");
        }
        let unwritable = |error: io::Error| files::unwritable(path, error);
        files::replace_by_path(path, |draft| {
            // With this prefix, no name can be taken for an option or for one of ffmpeg's protocols.
            let mut output = OsString::from("file:");
            output.push(draft);
            // A pipe that nobody reads would fill up, and stop ffmpeg.
            let mut messages = tempfile::tempfile().map_err(unwritable)?;
            let input =
                format!("-f rawvideo -pixel_format rgb24 -video_size {width}x{height} -framerate {fps} -i pipe:0");
            let words =
                format!("-loglevel error -y {input} -vf {FILTERS} {COLOR_TAGS} {} -f {}", self.options, self.name);
            let mut command = ffmpeg();
            command.args(words.split(' ')).arg(output).stdin(Stdio::piped()).stdout(Stdio::null());
            command.stderr(messages.try_clone().map_err(unwritable)?);
            let mut encoder = command.spawn().map_err(|error| cannot_start(path, &error))?;

            let (sent, outcome) = send(pictures, encoder.stdin.take().expect("its input is a pipe"));
            let status = encoder.wait().map_err(unwritable)?;
            match outcome {
                Err(Stop::Renderer(error)) if sent > 0 && status.success() => {
                    Err(keep_part(error, draft, path, self.name))
                }
                Err(Stop::Renderer(error)) => Err(error),
                Ok(()) if status.success() => Ok(()),
                _ => Err(files::unwritable(
                    path,
                    format_args!("ffmpeg failed ({status}): {}", last_lines(&mut messages)),
                )),
            }
        })
    }
}

/// Who has ended a film early.
enum Stop {
    Renderer(Error),
    Ffmpeg,
}

/// Returns how many frames were sent. ffmpeg ends the film when `pipe` is closed.
fn send(pictures: impl Iterator<Item = Result<Picture>>, mut pipe: impl Write) -> (usize, Result<(), Stop>) {
    let mut sent = 0;
    let outcome = pictures.into_iter().try_for_each(|picture| {
        pipe.write_all(picture.map_err(Stop::Renderer)?.pixels().as_flattened()).map_err(|_| Stop::Ffmpeg)?;
        sent += 1;
        Ok(())
    });
    (sent, outcome)
}

/// The frames may have taken hours. They get a name of their own, so that they do not replace a whole film.
fn keep_part(error: Error, draft: &Path, path: &Path, extension: &str) -> Error {
    let stem = format!("{}-part", path.file_stem().unwrap_or_default().display());
    let kept = files::unused_path(path.parent().unwrap_or(Path::new("")), &stem, extension);
    match draft.is_file() && fs::rename(draft, &kept).is_ok() {
        true => Error::new(format_args!("{error}. The frames so far are kept in {}", kept.display())),
        false => error,
    }
}

fn last_lines(messages: &mut fs::File) -> String {
    let mut bytes = Vec::new();
    let _ = messages.rewind().and_then(|()| messages.read_to_end(&mut bytes));
    let text = text::decode(&bytes);
    let lines = Vec::from_iter(text.lines());
    lines[lines.len().saturating_sub(3)..].join("; ")
}

/// A terminal sends Ctrl+C to its whole process group. ffmpeg gets a group of its own, so that it can finish the film.
fn ffmpeg() -> Command {
    let mut command = Command::new("ffmpeg");
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    #[cfg(windows)]
    {
        const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;
        std::os::windows::process::CommandExt::creation_flags(&mut command, CREATE_NEW_PROCESS_GROUP);
    }
    command
}

fn cannot_start(output: &Path, error: &io::Error) -> Error {
    let cause = match error.kind() {
        io::ErrorKind::NotFound => "it is not on the PATH".to_owned(),
        _ => format!("it cannot be started: {error}"),
    };
    let advice =
        "Install it (apt install ffmpeg, brew install ffmpeg or winget install ffmpeg), or name a .gif or .png file";
    Error::in_file(output, format_args!("a film needs the program `ffmpeg`, but {cause}. {advice}"))
}
