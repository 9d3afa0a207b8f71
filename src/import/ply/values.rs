//! The numbers after the header, one at a time.

use std::{fmt::Display, path::Path, str::SplitAsciiWhitespace};

use crate::{
    Error, Result,
    import::{scalar::Scalar, statements::number, warnings::quoted},
    text,
};

pub trait Values {
    fn next(&mut self, scalar: Scalar) -> Result<f64>;

    /// An error at the last value that was read.
    fn fault(&self, cause: impl Display) -> Error;
}

pub struct Binary<'a, const IS_BIG_ENDIAN: bool> {
    path: &'a Path,
    bytes: &'a [u8],
    at: usize,
}

impl<'a, const IS_BIG_ENDIAN: bool> Binary<'a, IS_BIG_ENDIAN> {
    pub fn new(path: &'a Path, bytes: &'a [u8], at: usize) -> Self {
        Self { path, bytes, at }
    }
}

impl<const IS_BIG_ENDIAN: bool> Values for Binary<'_, IS_BIG_ENDIAN> {
    #[inline]
    fn next(&mut self, scalar: Scalar) -> Result<f64> {
        let bytes = self.bytes.get(self.at..self.at + scalar.size()).ok_or_else(|| self.fault("it is cut short"))?;
        self.at += bytes.len();
        Ok(scalar.read::<IS_BIG_ENDIAN>(bytes))
    }

    fn fault(&self, cause: impl Display) -> Error {
        Error::in_file(self.path, format_args!("byte {}: {cause}", self.at))
    }
}

pub struct Text<'a> {
    path: &'a Path,
    text: &'a str,
    words: SplitAsciiWhitespace<'a>,
    last: &'a str,
    header_lines: usize,
}

impl<'a> Text<'a> {
    pub fn new(path: &'a Path, text: &'a str, header_lines: usize) -> Self {
        Self { path, text, words: text.split_ascii_whitespace(), last: &text[..0], header_lines }
    }
}

impl Values for Text<'_> {
    fn next(&mut self, _: Scalar) -> Result<f64> {
        self.last = self.words.next().ok_or_else(|| self.fault("it is cut short"))?;
        number(self.last).ok_or_else(|| self.fault(format_args!("{} is not a number", quoted(self.last))))
    }

    fn fault(&self, cause: impl Display) -> Error {
        let end = self.last.as_ptr().addr() + self.last.len() - self.text.as_ptr().addr();
        Error::at_line(self.path, self.header_lines + text::lines(&self.text[..end]).count(), cause)
    }
}
