//! A file of GLSL that is not trusted, made safe to hand to the compiler. Every line keeps its number.

use std::path::{Path, PathBuf};

use super::Fault;
use crate::{files, limits, text};

/// Students copy these from whole shaders. They would upset the code around the file, or the numbers of its lines.
const IGNORED_DIRECTIVES: [&str; 4] = ["version", "extension", "pragma", "line"];

#[derive(Clone, Debug)]
pub struct Source {
    pub path: PathBuf,
    /// The text without its comments, and without the ignored directives.
    pub(super) code: String,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, Fault> {
        let bytes = files::read(path, limits::GLSL_FILE_BYTES, "a GLSL file")
            .map_err(|error| Fault::new(path, None, error.without_file(path)))?;
        Self::new(path, &text::decode(&bytes))
    }

    /// `path` is only for messages.
    pub fn new(path: &Path, text: &str) -> Result<Self, Fault> {
        let without_comments = remove_comments(&join_continued_lines(text))
            .map_err(|line| Fault::new(path, Some(line), "the comment that begins here is never closed with */"))?;
        let mut code = String::new();
        for (number, line) in (1..).zip(without_comments.lines()) {
            let mut after_hashes = line.split('#').skip(1).map(str::trim_start);
            if after_hashes.any(|directive| directive.starts_with("include")) {
                return Err(Fault::new(path, Some(number), "#include is not allowed. Put all the code in this file"));
            }
            // The compiler could join two lines at such a backslash, and so form a directive that was not seen here.
            if line.contains('\\') {
                return Err(Fault::new(path, Some(number), "a backslash may stand only at the very end of a line"));
            }
            if !IGNORED_DIRECTIVES.iter().any(|ignored| directive(line).starts_with(ignored)) {
                code += line;
            }
            code.push('\n');
        }
        Ok(Self { path: path.to_owned(), code })
    }

    /// `number` counts from 1.
    pub fn line(&self, number: usize) -> &str {
        self.code.lines().nth(number.wrapping_sub(1)).unwrap_or_default().trim()
    }

    /// The number of the first line that has `name` as a whole word.
    pub fn first_line_with(&self, name: &str) -> Option<usize> {
        let place = self.code.lines().position(|line| words(line).any(|word| word == name))?;
        Some(place + 1)
    }

    /// Whether the file has a function, variable or macro of its own with this name. Its type, or `#define`, then
    /// stands just before the name.
    pub fn declares(&self, name: &str) -> bool {
        for line in self.code.lines() {
            for (at, _) in line.match_indices(name) {
                let (before, after) = (&line[..at], &line[at + name.len()..]);
                let is_whole_word = before.ends_with(char::is_whitespace) && !after.starts_with(is_in_word);
                let word_before = words(before.trim_end()).last().unwrap_or_default();
                let is_in_a_macro = !directive(line).is_empty() && word_before != "define";
                if is_whole_word && !is_in_a_macro && !["", "return", "else", "do"].contains(&word_before) {
                    return true;
                }
            }
        }
        false
    }
}

/// Whether GLSL takes `text` as the name of a type, a variable or a macro.
pub fn is_identifier(text: &str) -> bool {
    text.chars().all(is_in_word) && text.starts_with(|first: char| !first.is_ascii_digit())
}

/// What follows the `#` of a preprocessor directive. It is empty if the line is not one.
pub(super) fn directive(line: &str) -> &str {
    line.trim_start().strip_prefix('#').unwrap_or_default().trim_start()
}

fn is_in_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(|character| !is_in_word(character))
}

/// A backslash at the end of a line joins the next line to it. Empty lines follow, to keep the count.
fn join_continued_lines(text: &str) -> String {
    let mut joined = String::new();
    let mut lines_joined = 0;
    for line in text.lines() {
        // In Shift JIS, the second byte of some characters is that of a backslash. A comment may end in one.
        match line.strip_suffix('\\').filter(|start| start.chars().next_back().is_none_or(|last| last.is_ascii())) {
            Some(start) => {
                joined += start;
                lines_joined += 1;
            }
            None => {
                joined += line;
                joined += &"\n".repeat(1 + lines_joined);
                lines_joined = 0;
            }
        }
    }
    joined
}

/// The error is the line of a comment that is never closed.
fn remove_comments(mut rest: &str) -> Result<String, usize> {
    let mut code = String::new();
    while let Some(character) = rest.chars().next() {
        if rest.starts_with("//") {
            rest = &rest[rest.find('\n').unwrap_or(rest.len())..];
        } else if let Some(after_opening) = rest.strip_prefix("/*") {
            let (comment, after) = after_opening.split_once("*/").ok_or_else(|| 1 + code.matches('\n').count())?;
            code.push(' ');
            code.extend(comment.matches('\n'));
            rest = after;
        } else {
            code.push(if character.is_ascii_control() && character != '\n' { ' ' } else { character });
            rest = &rest[character.len_utf8()..];
        }
    }
    Ok(code)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn source(text: &str) -> Result<Source, Fault> {
        Source::new(Path::new("a.glsl"), text)
    }

    #[test]
    fn every_line_keeps_its_number() {
        let text = "#version 330 core\na /* b\nc */ d // e\n#define F 1 + \\\n2\n # line 70\ng";
        assert_eq!(source(text).unwrap().code, "\na  \n d \n#define F 1 + 2\n\n\ng\n");
    }

    #[test]
    fn include_is_refused_however_it_is_spelled_but_not_in_a_comment() {
        for spelling in ["#include <a>", " #\tinclude \"a\"", "#/* */include \"a\"", "#inc\\\nlude \"a\"", "#\0include"]
        {
            let fault = source(&format!("\n{spelling}\n")).unwrap_err();
            assert!(fault.line == Some(2) && fault.cause.contains("#include is not allowed"), "{spelling}");
        }
        assert_eq!(source("#inc\\\\\n\nlude \"a\"").unwrap_err().line, Some(1));
        assert_eq!(source("// #include <a>\n/* #include <b> */").unwrap().code.trim(), "");
    }

    #[test]
    fn a_comment_that_is_never_closed_is_named() {
        assert_eq!(source("a\n/* b */\n/*/ c\n").unwrap_err().line, Some(3));
    }

    #[test]
    fn a_call_is_not_taken_for_a_declaration() {
        for (text, declares) in [
            ("float watch(float x)", true),
            ("#define watch(x)", true),
            ("#define SHOW watch", false),
            ("  watch(x); else watch(y); if (a) watch(z); float stopwatch, watched;", false),
        ] {
            assert_eq!(source(text).unwrap().declares("watch"), declares, "{text}");
        }
    }
}
