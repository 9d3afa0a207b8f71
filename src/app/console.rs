//! Results go to stdout and everything else to stderr. Neither panics when it is closed or full.

use std::{
    fmt::Display,
    io::{self, Write},
};

use indicatif::{ProgressBar, ProgressStyle};

use crate::{Error, Result, text};

/// It is not an error if the reader has closed the pipe, as `head` does.
pub fn print(text: impl Display) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match write!(stdout, "{text}").and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::new(format_args!("cannot write to stdout: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn print_json(value: &impl serde::Serialize) -> Result<()> {
    // JSON leaves some control characters unescaped. Our escapes are valid JSON too, so they can be applied to the
    // whole text.
    print(text::escaped(serde_json::to_string(value).map_err(Error::new)?) + "\n")
}

/// Drawn only on a terminal.
pub fn progress(task: &'static str, steps: u32) -> ProgressBar {
    let style =
        ProgressStyle::with_template("{msg} {wide_bar} {pos}/{len}, {eta} left").expect("the template is valid");
    ProgressBar::new(steps.into()).with_style(style).with_message(task)
}

pub fn start_logging() {
    if log::set_logger(&Stderr).is_ok() {
        let level = std::env::var("TEALIGHT_LOG").ok().and_then(|level| level.parse().ok());
        log::set_max_level(level.unwrap_or(log::LevelFilter::Info));
    }
}

struct Stderr;

impl log::Log for Stderr {
    /// Other crates may log only errors. gpu-allocator may also log warnings, because that is how it reports leaks.
    fn enabled(&self, metadata: &log::Metadata) -> bool {
        let least = match metadata.target().split("::").next() {
            Some("tealight") => log::Level::Trace,
            Some("gpu_allocator") => log::Level::Warn,
            // This crate logs an error for each way to open a file dialog that fails, even when the next way works.
            Some("rfd") => return false,
            _ => log::Level::Error,
        };
        metadata.level() <= least
    }

    fn log(&self, record: &log::Record) {
        let prefix = match record.level() {
            log::Level::Error => "error: ",
            log::Level::Warn => "warning: ",
            _ => "",
        };
        if self.enabled(record.metadata()) {
            // Only an error can have several lines, and the names in an error have been escaped already.
            let message = record.args().to_string();
            let is_error = record.level() == log::Level::Error;
            let _ = writeln!(
                io::stderr(),
                "{prefix}{}",
                if is_error { text::escaped_lines(&message) } else { text::escaped(message) }
            );
        }
    }

    fn flush(&self) {}
}
