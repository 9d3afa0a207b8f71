//! `tealight report`: checks and times the user's device, and writes one page about it. Each part runs in a process of
//! its own, so the report goes on even if the driver crashes or hangs.

mod limits;
mod optimisations;
mod page;
mod parts;
mod privacy;

use std::{
    env, fs, io,
    process::{Command, Stdio},
    time::Duration,
};

use serde_json::json;

use self::{
    page::{Results, Row, Section},
    parts::Part,
};
use crate::{
    Error, Result, Shot,
    app::{cli::ReportArguments, console},
    files,
    process::wait_or_stop,
};

/// A part takes a GPU a second or two, and a software driver up to a minute.
const MOST_TIME_FOR_A_PART: Duration = Duration::from_secs(300);

pub fn run(arguments: &ReportArguments) -> Result<()> {
    let (parts, shot) = (Part::all(), Shot::new(arguments.size.0, arguments.size.1));
    shot.validate()?;
    let setup = arguments.device.setup();
    if let Some(number) = arguments.part {
        let part = parts.get(number).ok_or_else(|| Error::new(format_args!("the report has no part {number}")))?;
        return console::print_json(&part.measure(&setup, &shot)?);
    }
    if let Some(path) = &arguments.output {
        files::check_writable(path)?;
    }

    let mut results = Results::new(shot);
    let progress = console::progress("checking and timing", parts.len() as u32);
    for (number, part) in progress.wrap_iter(parts.iter().enumerate()) {
        let (rows, failure) =
            run_part(number).unwrap_or_else(|error| (Vec::new(), Some(format!("it could not be run: {error}"))));
        results.add(part.section(), rows);
        if let Some(failure) = &failure {
            let message = privacy::anonymous(failure, &setup);
            results.add(Section::Failures, vec![json!({ "part": part.name(), "message": message })]);
        }
        // The file is written after each part, so that Ctrl+C keeps the parts so far.
        if let Some(path) = &arguments.output {
            files::replace_with(path, results.to_string().as_bytes())?;
        }
        if matches!(part, Part::Device) && !results.has_rows_in(Section::Device) {
            break;
        }
    }
    progress.finish_and_clear();

    if arguments.json {
        console::print_json(&results.to_json())?;
    } else if arguments.output.is_none() {
        console::print(&results)?;
    }
    match results.failure_count() {
        0 => Ok(()),
        count => Err(Error::new(format_args!("the report lists failures: {count} in all"))),
    }
}

/// Returns the part's rows, and what went wrong. It can have both, as when only the validation layer has complained.
fn run_part(number: usize) -> io::Result<(Vec<Row>, Option<String>)> {
    // A full pipe would block the part, so it writes to files.
    let (stdout, stderr) = (tempfile::NamedTempFile::new()?, tempfile::NamedTempFile::new()?);
    let mut child = Command::new(env::current_exe()?)
        .args(env::args_os().skip(1))
        .args(["--part", &number.to_string()])
        .stdin(Stdio::null())
        .stdout(stdout.reopen()?)
        .stderr(stderr.reopen()?)
        .spawn()?;
    let status = wait_or_stop(&mut child, MOST_TIME_FOR_A_PART)?;
    let [stdout, stderr] =
        [fs::read(stdout)?, fs::read(stderr)?].map(|bytes| String::from_utf8_lossy(&bytes).into_owned());

    // A driver or a layer may print lines of its own.
    let rows = stdout.lines().find_map(|line| serde_json::from_str(line).ok()).unwrap_or_default();
    let failure = match (status, stderr.lines().find_map(|line| line.strip_prefix("error: "))) {
        (None, _) => Some(format!("it was stopped after {} s", MOST_TIME_FOR_A_PART.as_secs())),
        (Some(status), _) if status.success() => None,
        (Some(_), Some(first_error)) => Some(first_error.to_owned()),
        (Some(status), None) => {
            Some(format!("it crashed ({status}) {}", Vec::from_iter(stderr.lines().take(3)).join(" ")))
        }
    };
    Ok((rows, failure))
}
