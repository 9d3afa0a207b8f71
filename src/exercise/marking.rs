//! What the checker says of one answer. The public fields are also the JSON's.

use std::fmt::{self, Display};

use serde::{Serialize, Serializer};

use super::Function;
use crate::glsl::{Fault, Value, Watched};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    Right,
    Wrong,
    DoesNotCompile,
    TimedOut,
}

impl Verdict {
    pub fn name(self) -> &'static str {
        match self {
            Self::Right => "right",
            Self::Wrong => "wrong",
            Self::DoesNotCompile => "does-not-compile",
            Self::TimedOut => "timed-out",
        }
    }
}

impl Serialize for Verdict {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Marking {
    pub verdict: Verdict,
    /// The kinds of mistake that were found.
    pub mistakes: Vec<String>,
    /// The line of a compile error, or the line at which an undefined result arose.
    pub line: Option<usize>,
    pub message: String,
    pub example: Option<Example>,
}

impl Marking {
    pub(super) fn new(verdict: Verdict, message: String) -> Self {
        Self { verdict, mistakes: Vec::new(), line: None, message, example: None }
    }

    /// Such as `mine.glsl:5: wrong (not-clamped)`.
    pub fn headline(&self, file: &str) -> String {
        let line = self.line.map(|line| format!(":{line}")).unwrap_or_default();
        let mistakes =
            if self.mistakes.is_empty() { String::new() } else { format!(" ({})", self.mistakes.join(", ")) };
        format!("{file}{line}: {}{mistakes}", self.verdict.name())
    }

    pub(super) fn of_fault(verdict: Verdict, fault: Fault) -> Self {
        Self { line: fault.line, ..Self::new(verdict, fault.cause) }
    }
}

/// One call of the student's function, with all its numbers.
#[derive(Clone, Debug, Serialize)]
pub struct Example {
    pub inputs: Value,
    /// `None` if the call timed out.
    pub result: Option<Value>,
    pub expected: Value,
    pub watched: Vec<Watched>,
    /// Where and why the result became undefined, if it is.
    #[serde(skip)]
    pub(super) undefined: Option<(usize, &'static str)>,
}

impl Example {
    pub(super) fn new(answer: &Function, inputs: &[f64], expected: &[f64]) -> Self {
        let mut caller = answer.caller();
        let mut watched = Vec::new();
        let result = caller.call_with_host(inputs, &mut |call| answer.program.note_watched(&call, &mut watched));
        let result = result.ok().map(|result| answer.typed_result(result));
        let is_undefined = result.as_ref().is_some_and(|result| result.numbers.iter().any(|number| number.is_nan()));
        let undefined = caller.machine.first_undefined.filter(|_| is_undefined);
        Self {
            inputs: answer.typed_inputs(inputs),
            result,
            expected: answer.typed_result(expected),
            watched,
            undefined: undefined.and_then(|(line, cause)| Some((answer.program.locate(line)?.1, cause))),
        }
    }

    /// A label and a value for each input, each watched value, the result and the expected result.
    pub fn rows(&self) -> Vec<(String, String)> {
        let mut rows = Vec::new();
        for (name, value) in self.inputs.members() {
            rows.extend(value.in_short_rows(&name));
        }
        for watched in &self.watched {
            rows.extend(watched.value.in_short_rows(&watched.label()));
        }
        rows.push(("your result".into(), self.result.as_ref().map_or("none: it timed out".into(), Value::to_string)));
        rows.push(("expected".into(), self.expected.to_string()));
        rows
    }
}

impl Display for Example {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = self.rows();
        let width = rows.iter().map(|(label, _)| label.chars().count()).max().unwrap_or_default();
        rows.iter().try_for_each(|(label, value)| writeln!(out, "{label:<width$}  {value}"))
    }
}
