//! The results, as a page of Markdown and as JSON. Each section is a table, whose columns are the keys of its rows.

use std::{
    collections::BTreeMap,
    fmt::{self, Display, Formatter},
};

use serde_json::{Map, Value, json};

use crate::Shot;

/// A JSON object.
pub type Row = Value;

/// In the order of the page.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Device,
    Failures,
    Frames,
    Optimisations,
    Tracers,
    SelfTest,
    Limits,
}

impl Section {
    const ALL: [Self; 7] =
        [Self::Device, Self::Failures, Self::Frames, Self::Optimisations, Self::Tracers, Self::SelfTest, Self::Limits];

    /// Its key in the JSON, and its heading.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Device => ("device", "Device"),
            Self::Failures => ("failures", "Parts that failed"),
            Self::Frames => ("frames", "Frame times"),
            Self::Optimisations => ("optimisations", "Each optimisation, timed in turns against its absence"),
            Self::Tracers => ("tracers", "The path tracer"),
            Self::SelfTest => ("selftest", "Self-test"),
            Self::Limits => ("limits", "Limits"),
        }
    }
}

pub struct Results {
    shot: Shot,
    rows: BTreeMap<Section, Vec<Row>>,
}

impl Results {
    pub fn new(shot: Shot) -> Self {
        Self { shot, rows: Section::ALL.map(|section| (section, Vec::new())).into() }
    }

    pub fn add(&mut self, section: Section, rows: Vec<Row>) {
        self.rows.entry(section).or_default().extend(rows);
    }

    pub fn has_rows_in(&self, section: Section) -> bool {
        !self.rows[&section].is_empty()
    }

    fn failed_checks(&self) -> usize {
        self.rows[&Section::SelfTest].iter().filter(|row| row["passed"] == false).count()
    }

    pub fn failure_count(&self) -> usize {
        self.failed_checks() + self.rows[&Section::Failures].len()
    }

    pub fn to_json(&self) -> Map<String, Value> {
        let mut all = Map::from_iter([("size".to_owned(), json!([self.shot.width, self.shot.height]))]);
        all.extend(self.rows.iter().map(|(section, rows)| (section.names().0.to_owned(), json!(rows))));
        all
    }
}

impl Display for Results {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let checks = self.rows[&Section::SelfTest].len();
        writeln!(out, "# Tealight report\n")?;
        writeln!(
            out,
            "Checks that passed: {} of {checks}. Parts of the report that failed: {}. Pictures are timed at {} x {}.",
            checks - self.failed_checks(),
            self.rows[&Section::Failures].len(),
            self.shot.width,
            self.shot.height
        )?;
        for (section, rows) in &self.rows {
            let Some(Value::Object(first)) = rows.first() else { continue };
            writeln!(out, "\n## {}\n", section.names().1)?;
            write_row(out, first.keys().map(|key| key.replace('_', " ")))?;
            write_row(out, first.keys().map(|_| "---".to_owned()))?;
            for row in rows {
                write_row(out, first.keys().map(|key| cell(&row[key])))?;
            }
        }
        Ok(())
    }
}

fn write_row(out: &mut Formatter<'_>, cells: impl Iterator<Item = String>) -> fmt::Result {
    writeln!(out, "| {} |", Vec::from_iter(cells).join(" | "))
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => "none".to_owned(),
        Value::Bool(true) => "yes".to_owned(),
        Value::Bool(false) => "**no**".to_owned(),
        Value::Number(number) => number.to_string(),
        Value::String(text) => text.replace('|', "\\|"),
        Value::Array(ends) => Vec::from_iter(ends.iter().map(cell)).join(" to "),
        Value::Object(parts) => {
            Vec::from_iter(parts.iter().map(|(name, part)| format!("{name} {}", cell(part)))).join(", ")
        }
    }
}
