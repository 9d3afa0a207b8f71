//! The syntax that OBJ and MTL files share: a keyword and its arguments on each line.

use std::{borrow::Cow, iter, path::Path, str::SplitAsciiWhitespace};

use crate::{Error, Result, files, limits, text};

/// The text of an OBJ or MTL file.
pub fn read(path: &Path) -> Result<String> {
    let text = text::into_unicode(files::read(path, limits::MODEL_FILE_BYTES, "a model file")?.into_owned());
    // Zeros at the very end are only padding.
    if text.trim_end_matches('\0').bytes().take(1024).any(|byte| byte == 0) {
        return Err(Error::in_file(path, "it holds binary data, not the text of an OBJ or MTL file"));
    }
    Ok(text)
}

/// One line, or several joined by backslashes.
pub struct Statement<'a> {
    /// Where it starts, counting from 1.
    pub line: usize,
    text: Cow<'a, str>,
    keyword_length: usize,
    rest_start: usize,
}

impl Statement<'_> {
    pub fn text(&self) -> &str {
        &self.text
    }

    /// In lower case.
    #[inline]
    pub fn keyword(&self) -> Cow<'_, str> {
        let keyword = &self.text[..self.keyword_length];
        if keyword.bytes().any(|byte| byte.is_ascii_uppercase()) {
            Cow::Owned(keyword.to_ascii_lowercase())
        } else {
            Cow::Borrowed(keyword)
        }
    }

    /// All that follows the keyword, comment included, because a name may contain `#`.
    pub fn rest(&self) -> &str {
        &self.text[self.rest_start..]
    }

    /// The arguments, without the comment.
    pub fn words(&self) -> SplitAsciiWhitespace<'_> {
        self.arguments().split_ascii_whitespace()
    }

    /// As `words().count()`, in a form that the compiler turns into vector instructions.
    pub fn word_count(&self) -> usize {
        let bytes = self.arguments().as_bytes();
        let Some(following) = bytes.get(1..) else { return 0 };
        let starts = iter::zip(bytes, following).map(|(&a, &b)| u32::from((a <= b' ') & (b > b' ')));
        1 + starts.sum::<u32>() as usize
    }

    fn arguments(&self) -> &str {
        let rest = self.rest();
        // Older C libraries on Windows print a number that is not finite as `1.#IND` or the like.
        let starts_comment = |&at: &usize| {
            let is_number = rest[..at].ends_with("1.") || rest[..at].ends_with("1,");
            !(is_number && rest[at + 1..].starts_with(['I', 'Q', 'S']))
        };
        let comment = memchr::memchr_iter(b'#', rest.as_bytes()).find(starts_comment);
        &rest[..comment.unwrap_or(rest.len())]
    }
}

/// The statements of `text`, without blank lines and lines of comment.
pub fn statements(text: &str) -> impl Iterator<Item = Statement<'_>> {
    let mut lines = (1..).zip(text::lines(text).map(|(line, _)| trim(line)));
    iter::from_fn(move || {
        loop {
            let (line, first) = lines.next()?;
            let text = if is_continued(first) {
                Cow::Owned(join(first, lines.by_ref().map(|(_, next)| next)))
            } else {
                Cow::Borrowed(first)
            };
            let (keyword_length, rest_start) = split_keyword(&text);
            if keyword_length > 0 {
                return Some(Statement { line, text, keyword_length, rest_start });
            }
        }
    })
}

/// Where the keyword ends, and where what follows it starts.
fn split_keyword(text: &str) -> (usize, usize) {
    // Nearly every line of a large file starts in one of these two ways.
    match text.as_bytes() {
        [b'a'..=b'z', b' ', b'!'..=b'~', ..] => (1, 2),
        [b'a'..=b'z', b'a'..=b'z', b' ', b'!'..=b'~', ..] => (2, 3),
        _ => {
            let end = text.find(|letter: char| letter.is_whitespace() || letter == '#').unwrap_or(text.len());
            (end, text.len() - text[end..].trim_start().len())
        }
    }
}

/// Also trims the byte-order marks of files that were joined, and DOS's end-of-file mark.
fn trim(line: &str) -> &str {
    if let [b'!'..=b'~', .., b'!'..=b'~'] = line.as_bytes() {
        return line;
    }
    line.trim_start_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}')
        .trim_end_matches(|letter| letter <= ' ')
}

/// Whether a backslash continues the line. A backslash that ends a comment is part of a path. A backslash after a byte
/// that is not ASCII may be the second half of a Japanese or Chinese character.
fn is_continued(line: &str) -> bool {
    line.strip_suffix('\\')
        .is_some_and(|start| !start.contains('#') && start.bytes().last().is_none_or(|byte| byte.is_ascii()))
}

fn join<'a>(first: &'a str, following: impl Iterator<Item = &'a str>) -> String {
    let mut joined = String::new();
    for line in iter::once(first).chain(following) {
        let continued = is_continued(line);
        joined.push_str(if continued { line[..line.len() - 1].trim_ascii_end() } else { line });
        joined.push(' ');
        if !continued {
            break;
        }
    }
    joined.trim_ascii().to_owned()
}

/// What a name may be, longest first, given that `#` may start a comment or belong to the name.
pub fn readings(rest: &str) -> impl Iterator<Item = &str> {
    let stands_alone = |&at: &usize| {
        rest[..at].ends_with([' ', '\t']) && rest[at + 1..].chars().next().is_none_or(char::is_whitespace)
    };
    let end = rest.match_indices('#').map(|(at, _)| at).find(stands_alone).unwrap_or(rest.len());
    let cuts: Vec<usize> = rest[..end].match_indices('#').map(|(at, _)| at).take(8).collect();
    iter::once(end).chain(cuts.into_iter().rev()).map(|at| rest[..at].trim_ascii_end())
}

/// A number as C libraries print it in any locale, which includes `0,5`, `-nan(ind)` and `1.#QNAN`.
pub fn number(word: &str) -> Option<f64> {
    word.parse().ok().or_else(|| {
        let letters = word.trim_start_matches(['-', '+']).to_ascii_lowercase();
        let is_nan = letters.starts_with("nan") || letters.starts_with("1.#") || letters.starts_with("1,#");
        if is_nan { Some(f64::NAN) } else { word.replacen(',', ".", 1).parse().ok() }
    })
}

/// A number that `f32` can hold.
pub fn finite_number(word: &str) -> Option<f32> {
    number(word).map(|number| number as f32).filter(|number| number.is_finite())
}
