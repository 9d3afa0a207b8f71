//! `tealight check`: marks students' files, without a window or a GPU.

use std::{
    collections::{BTreeMap, btree_map::Entry},
    path::{Path, PathBuf},
};

use rayon::prelude::*;
use serde::Serialize;

use crate::{
    Error, Result,
    app::{cli::CheckArguments, console},
    exercise::{Checker, Exercise, Marking, Verdict},
    files, text,
};

/// One file's marks. The fields are written to the JSON under the same names.
#[derive(Serialize)]
struct Row {
    file: String,
    exercise: String,
    #[serde(flatten)]
    marking: Marking,
}

pub fn run(arguments: CheckArguments) -> Result<()> {
    let rows = mark_all(&arguments)?;
    if arguments.json {
        console::print_json(&rows)?;
    } else {
        rows.iter().try_for_each(print_row)?;
    }
    if let Some(path) = &arguments.csv {
        let table = csv_table(&rows).map_err(|error| files::unwritable(path, error))?;
        files::replace_with(path, &table)?;
    }
    match (rows.iter().filter(|row| row.marking.verdict != Verdict::Right).count(), rows.len()) {
        (0, _) => Ok(()),
        (_, 1) => Err(Error::new("the answer is not right")),
        (failed, count) => Err(Error::new(format_args!("answers that are not right: {failed} of {count}"))),
    }
}

fn mark_all(arguments: &CheckArguments) -> Result<Vec<Row>> {
    // Without --exercise, a file is named after its exercise.
    let exercise_of =
        |file: &Path| arguments.exercise.clone().unwrap_or_else(|| file.file_stem().unwrap_or_default().into());
    let mut checkers = BTreeMap::<PathBuf, Checker>::new();
    for file in &arguments.files {
        if let Entry::Vacant(vacant) = checkers.entry(exercise_of(file)) {
            let exercise = Exercise::open(vacant.key()).map_err(|error| match arguments.exercise {
                Some(_) => error,
                None => Error::in_file(file, format_args!("name its exercise with --exercise, because {error}")),
            })?;
            vacant.insert(Checker::new(exercise)?);
        }
    }

    let progress = console::progress("marking", arguments.files.len() as u32);
    let mark = |file: &PathBuf| {
        let checker = &checkers[&exercise_of(file)];
        let marking = checker.mark_file(file)?.marking;
        progress.inc(1);
        Ok(Row { file: file.display().to_string(), exercise: checker.exercise.name.clone(), marking })
    };
    let rows = arguments.files.par_iter().map(mark).collect();
    progress.finish_and_clear();
    rows
}

fn print_row(Row { file, marking, .. }: &Row) -> Result<()> {
    let mut lines = vec![marking.headline(file)];
    if marking.verdict != Verdict::Right {
        lines.push(format!("  {}", marking.message));
    }
    if let Some(example) = &marking.example {
        lines.extend(example.to_string().lines().map(|row| format!("    {row}")));
    }
    console::print(String::from_iter(lines.iter().map(|line| text::escaped(line) + "\n")))
}

fn csv_table(rows: &[Row]) -> csv::Result<Vec<u8>> {
    let mut table = Vec::new();
    let mut writer = csv::Writer::from_writer(&mut table);
    writer.write_record(["file", "exercise", "verdict", "mistakes", "line", "message"])?;
    for Row { file, exercise, marking } in rows {
        writer.write_record([
            as_text(file),
            as_text(exercise),
            marking.verdict.name().to_owned(),
            as_text(&marking.mistakes.join(" ")),
            marking.line.map(|line| line.to_string()).unwrap_or_default(),
            as_text(&marking.message),
        ])?;
    }
    writer.flush()?;
    drop(writer);
    // Without a byte-order mark, Excel reads other letters than ASCII's in an old code page.
    let mark = if table.is_ascii() { "" } else { "\u{feff}" };
    Ok([mark.as_bytes(), &table].concat())
}

/// A spreadsheet would run `=1+1` as a formula, and turn `007` or `1-2` into a number or a date. An apostrophe in front
/// keeps such a cell as text.
fn as_text(cell: &str) -> String {
    let cell = text::escaped(cell);
    let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@']);
    let is_number = cell.starts_with(|first: char| first.is_ascii_digit()) && !cell.ends_with(char::is_alphabetic);
    if is_formula || is_number { format!("'{cell}") } else { cell }
}
