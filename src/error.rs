//! The one error type: a message for a person, and a cause for code that can recover.

use std::{fmt, path::Path};

use crate::text;

/// The result of anything in Tealight that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// What went wrong, in one message. It names the file and line when there is one.
#[derive(Clone, Debug)]
pub struct Error {
    message: String,
    pub(crate) cause: Cause,
}

/// The failures that are treated differently from the rest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    DeviceLost,
    SurfaceLost,
    OutOfMemory,
    PastLimit,
    /// The frame was not submitted, because the system might have reset the GPU during it.
    TooHeavy,
    /// This is not a failure. The frame needs a pipeline that another thread is still compiling.
    Compiling,
    Other,
}

impl Cause {
    /// Whether starting Vulkan afresh might mend it.
    pub fn is_the_devices(self) -> bool {
        matches!(self, Self::DeviceLost | Self::SurfaceLost | Self::OutOfMemory)
    }
}

impl Error {
    pub(crate) fn new(message: impl fmt::Display) -> Self {
        Self::caused_by(Cause::Other, message)
    }

    pub(crate) fn caused_by(cause: Cause, message: impl fmt::Display) -> Self {
        Self { message: text::escaped(message), cause }
    }

    /// Another program's report, which keeps its lines.
    pub(crate) fn with_lines(report: &str) -> Self {
        Self { message: text::escaped_lines(report), cause: Cause::Other }
    }

    pub(crate) fn past_limit(file: &Path, message: impl fmt::Display) -> Self {
        Self { cause: Cause::PastLimit, ..Self::in_file(file, message) }
    }

    pub(crate) fn is_the_devices(&self) -> bool {
        self.cause.is_the_devices()
    }

    pub(crate) fn in_file(file: &Path, message: impl fmt::Display) -> Self {
        Self::new(format_args!("{}: {message}", file.display()))
    }

    /// The message that was given to [`Self::in_file`].
    pub(crate) fn without_file(&self, file: &Path) -> &str {
        self.message.strip_prefix(&Self::in_file(file, "").message).unwrap_or(&self.message)
    }

    /// `line` counts from 1.
    pub(crate) fn at_line(file: &Path, line: usize, message: impl fmt::Display) -> Self {
        Self::new(format_args!("{}:{line}: {message}", file.display()))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}
