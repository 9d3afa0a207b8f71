//! `tealight exercise`: lists the exercises, or starts one.

use std::path::Path;

use rayon::prelude::*;
use serde::Serialize;

use crate::{
    Error, Result,
    app::{cli::ExerciseArguments, console, window},
    exercise::{Exercise, Verdict},
    text,
};

/// One exercise in the list. The fields are written to the JSON under the same names.
#[derive(Serialize)]
struct Entry {
    name: String,
    title: String,
    function: String,
    /// The student's file, whether or not it exists.
    file: String,
    solved: bool,
    /// `None` if there is no such file.
    verdict: Option<Verdict>,
}

pub fn run(arguments: ExerciseArguments) -> Result<()> {
    let Some(name) = &arguments.name else { return list(arguments.json) };
    let exercise = Exercise::open(name)?;
    if arguments.task {
        console::print(text::escaped_lines(&exercise.text("task.md")?) + "\n")
    } else if let Some(number) = arguments.hint {
        print_hint(&exercise, number as usize)
    } else if arguments.solution {
        console::print(text::escaped_lines(&exercise.text("solution.glsl")?) + "\n")
    } else if let Some(folder) = &arguments.export {
        exercise.export(folder).inspect(|()| log::info!("wrote {}", folder.display()))
    } else {
        window::run_exercise(exercise, &arguments)
    }
}

fn print_hint(exercise: &Exercise, number: usize) -> Result<()> {
    let hints = &exercise.description.hints;
    let count = hints.len();
    let hint = hints.get(number - 1).ok_or_else(|| Error::new(format_args!("{} has {count} hints", exercise.name)))?;
    console::print(format_args!("Hint {number} of {count}: {}\n", text::escaped(hint)))
}

/// The student's files are marked afresh each time, so the list cannot be out of date.
fn list(as_json: bool) -> Result<()> {
    let described: Vec<_> = Exercise::all().par_iter().map(|argument| entry(argument)).collect();
    // One broken exercise does not hide the others.
    let entries = Vec::from_iter(described.into_iter().flat_map(|entry| entry.inspect_err(|e| log::warn!("{e}"))));
    if as_json {
        return console::print_json(&entries);
    }
    for Entry { name, title, verdict, .. } in &entries {
        let mark = match verdict {
            Some(Verdict::Right) => "solved",
            Some(_) => "started",
            None => "",
        };
        console::print(format_args!("{mark:<8}{:<16}{}\n", text::escaped(name), text::escaped(title)))?;
    }
    if let Some(next) = entries.iter().find(|entry| !entry.solved) {
        log::info!("Next: tealight exercise {}", next.name);
    }
    Ok(())
}

fn entry(argument: &Path) -> Result<Entry> {
    let exercise = Exercise::open(argument)?;
    let (name, file) = (exercise.name.clone(), exercise.answer_path().display().to_string());
    let (title, function) = (exercise.description.title.clone(), exercise.description.function.to_string());
    let verdict = exercise.verdict();
    Ok(Entry { name, title, function, file, solved: verdict == Some(Verdict::Right), verdict })
}
