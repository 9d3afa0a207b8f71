//! `exercise.toml`: the part of an exercise that is not GLSL or the task's text.

use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_spanned::Spanned;

use super::signature::Signature;
use crate::{Error, Result, files, glsl::is_identifier, limits, text};

pub const DESCRIPTION: &str = "exercise.toml";
/// The newest version of the format that this release reads.
const VERSION: u32 = 1;
/// A right answer with a small guard against dividing by zero is within this, and a wrong one is far outside it.
const DEFAULT_TOLERANCE: f64 = 0.005;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Description {
    #[expect(dead_code, reason = "`Versioned` reads it")]
    version: u32,
    pub title: String,
    pub function: Signature,
    /// A built-in scene's name, or a path that starts from the exercise's folder.
    pub scene: Option<PathBuf>,
    /// How many seconds the picture's animation lasts.
    duration: Option<Spanned<f64>>,
    tolerance: Option<Spanned<f64>>,
    #[serde(default)]
    pub hints: Vec<String>,
    #[serde(default)]
    pub variants: Vec<Variant>,
    #[serde(skip)]
    pub path: PathBuf,
    #[serde(skip)]
    text: String,
}

/// The version is read first, because a newer file may have keys that would be refused here.
#[derive(Deserialize)]
struct Versioned {
    version: Spanned<u32>,
}

/// A switch in `variants.glsl`, which changes the solution in one way.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Variant {
    pub name: Spanned<String>,
    /// The kind of mistake, for the marks.
    pub mistake: Option<String>,
    /// Each GLSL expression in braces is replaced by its value in the worked example.
    pub message: Option<Spanned<String>>,
    /// The change is no mistake, but a choice that the task leaves open.
    #[serde(default)]
    pub is_right: bool,
    /// It calls the student's function, and so stands for a whole family of wrong answers.
    #[serde(default)]
    pub is_open_ended: bool,
}

impl Description {
    pub fn read(path: &Path) -> Result<Self> {
        let text = read_text(path)?;
        let error_at = |offset, cause: &str| Error::at_line(path, text::line_at(&text, offset), cause);
        let explain =
            |error: toml_edit::de::Error| error_at(error.span().map_or(0, |span| span.start), error.message());

        let Versioned { version } = toml_edit::de::from_str(&text).map_err(explain)?;
        if *version.get_ref() != VERSION {
            let cause = format!("this release of Tealight reads only version {VERSION} of an exercise");
            return Err(error_at(version.span().start, &cause));
        }
        let description: Self = toml_edit::de::from_str(&text).map_err(explain)?;
        description.check().map_err(|(offset, cause)| error_at(offset, &cause))?;
        Ok(Self { path: path.to_owned(), text, ..description })
    }

    /// The error is an offset in the text, and a cause.
    fn check(&self) -> Result<(), (usize, String)> {
        for (key, number) in [("duration", &self.duration), ("tolerance", &self.tolerance)] {
            if let Some(number) = number
                && !(number.get_ref().is_finite() && *number.get_ref() > 0.0)
            {
                return Err((number.span().start, format!("`{key}` must be a number greater than 0")));
            }
        }
        for (index, variant) in self.variants.iter().enumerate() {
            if let Err(cause) = self.check_variant(index) {
                return Err((variant.name.span().start, format!("the variant `{}` {cause}", variant.name.get_ref())));
            }
        }
        Ok(())
    }

    fn check_variant(&self, index: usize) -> Result<(), String> {
        let require = |holds: bool, cause: &str| if holds { Ok(()) } else { Err(cause.to_owned()) };
        let variant = &self.variants[index];
        let name = variant.name.get_ref();
        let is_repeated = self.variants[..index].iter().any(|earlier| earlier.name.get_ref() == name);
        let is_parameter = self.function.parameters.iter().any(|parameter| parameter.name == *name);
        let message = variant.message.as_ref().map(Spanned::get_ref);

        require(index < limits::VARIANTS, &format!("is past the limit of {} variants", limits::VARIANTS))?;
        require(is_identifier(name), "must be named as a GLSL variable is, with letters, digits and _")?;
        require(!is_repeated, "is listed twice")?;
        require(!is_parameter && *name != self.function.name, "has a name that `function` uses already")?;
        require(message.is_some() || variant.is_right, "needs a `message`, or `is_right = true`")?;
        require(message.is_none_or(|text| has_paired_braces(text)), "has a { or a } without its partner")
    }

    pub fn duration(&self) -> Option<f64> {
        self.duration.as_ref().map(|duration| *duration.get_ref())
    }

    pub fn tolerance(&self) -> f64 {
        self.tolerance.as_ref().map_or(DEFAULT_TOLERANCE, |tolerance| *tolerance.get_ref())
    }

    pub fn line_of<T>(&self, value: &Spanned<T>) -> usize {
        text::line_at(&self.text, value.span().start)
    }
}

/// Reads one of an exercise's files.
pub fn read_text(path: &Path) -> Result<String> {
    Ok(text::decode(&files::read(path, limits::EXERCISE_FILE_BYTES, "a file of an exercise")?).into_owned())
}

fn has_paired_braces(message: &str) -> bool {
    let braces = String::from_iter(message.matches(['{', '}']));
    braces == "{}".repeat(braces.len() / 2)
}
