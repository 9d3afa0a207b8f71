//! The tutorial's chapters are the source of its program. This file follows their instructions, as a reader would.
//!
//! An instruction is a line in bold that names a file. All but `Copy` are followed by a block of code.

use std::collections::BTreeMap;

/// Files by their paths, which have `/` between their parts.
pub type Files = BTreeMap<String, Vec<u8>>;

/// A chapter's instructions lead to its program until this heading. Each later section is an experiment on that program.
const END_OF_STEP: &str = "## Run it";

pub struct Page {
    /// The edits that lead from the chapter before to this one.
    pub step: Vec<Edit>,
    /// The heading and the edits of each experiment or exercise.
    pub experiments: Vec<(String, Vec<Edit>)>,
}

pub struct Edit {
    /// The page and the line of the instruction, for messages.
    place: String,
    path: String,
    action: Action,
}

enum Action {
    Copy,
    Write(String),
    Append(String),
    Change(String),
}

/// The numbered pages, in order.
pub fn chapters(pages: &Files) -> Result<Vec<Page>, String> {
    let is_chapter = |name: &str| name.starts_with(|first: char| first.is_ascii_digit()) && name.ends_with(".md");
    let mut chapters = Vec::new();
    for (name, text) in pages.iter().filter(|(name, _)| is_chapter(name)) {
        chapters.push(Page::read(name, &String::from_utf8_lossy(text))?);
    }
    Ok(chapters)
}

impl Page {
    pub fn read(name: &str, text: &str) -> Result<Self, String> {
        let mut page = Self { step: Vec::new(), experiments: Vec::new() };
        let mut is_past_step = !text.lines().any(|line| line == END_OF_STEP);
        let mut lines = (1..).zip(text.lines());
        while let Some((number, line)) = lines.next() {
            is_past_step |= line == END_OF_STEP;
            if is_past_step && line.starts_with("##") {
                page.experiments.push((line.trim_start_matches(['#', ' ']).to_owned(), Vec::new()));
            }
            let Some((verb, path)) = instruction(line) else { continue };
            let place = format!("{name}:{number}");
            let mut block = || read_block(&mut lines).ok_or(format!("{place}: a block of code must follow"));
            let action = match verb {
                "Copy [" => Action::Copy,
                "Create " | "Replace " => Action::Write(block()?),
                "Add to the end of " => Action::Append(block()?),
                "Change " => Action::Change(block()?),
                _ => continue,
            };
            let edits = page.experiments.last_mut().map_or(&mut page.step, |(_, edits)| edits);
            edits.push(Edit { place, path: path.to_owned(), action });
        }
        page.experiments.retain(|(_, edits)| !edits.is_empty());
        Ok(page)
    }
}

/// The words before the file's name, and that name.
fn instruction(line: &str) -> Option<(&str, &str)> {
    let (verb, rest) = line.strip_prefix("**")?.split_once('`')?;
    Some((verb, rest.split_once('`')?.0))
}

fn read_block<'a>(lines: &mut impl Iterator<Item = (usize, &'a str)>) -> Option<String> {
    lines.find(|(_, line)| !line.is_empty()).filter(|(_, line)| line.starts_with("```"))?;
    let mut block = String::new();
    for (_, line) in lines {
        if line == "```" {
            return Some(block);
        }
        block += line;
        block += "\n";
    }
    None
}

impl Edit {
    /// `example` holds the files that a reader copies.
    pub fn apply(&self, program: &mut Files, example: &Files) -> Result<(), String> {
        let Self { place, path, action } = self;
        let file_in = |files: &Files| files.get(path).cloned().ok_or(format!("{place}: there is no {path}"));
        let old_text = || file_in(program).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        let bytes = match action {
            Action::Copy => file_in(example)?,
            Action::Write(text) => text.clone().into(),
            Action::Append(text) => format!("{}\n{text}", old_text()?).into(),
            Action::Change(diff) => change(&old_text()?, diff).map_err(|cause| format!("{place}: {cause}"))?.into(),
        };
        program.insert(path.clone(), bytes);
        Ok(())
    }
}

/// Applies a diff that has no line numbers. Lines that begin with `@@` divide it into hunks, and the old lines of each
/// hunk must stand exactly once in the text.
fn change(text: &str, diff: &str) -> Result<String, String> {
    let mut lines: Vec<&str> = text.lines().collect();
    let diff: Vec<&str> = diff.lines().collect();
    for hunk in diff.split(|line| line.starts_with("@@")).filter(|hunk| !hunk.is_empty()) {
        let without =
            |sign| hunk.iter().filter(move |line| !line.starts_with(sign)).map(|line| line.get(1..).unwrap_or(""));
        let old: Vec<&str> = without('+').collect();
        let starts: Vec<usize> = (0..lines.len()).filter(|&start| lines[start..].starts_with(&old)).collect();
        let [start] = starts[..] else {
            return Err(format!("these lines stand {} times in the file:\n{}", starts.len(), old.join("\n")));
        };
        lines.splice(start..start + old.len(), without('-'));
    }
    Ok(lines.join("\n") + "\n")
}
