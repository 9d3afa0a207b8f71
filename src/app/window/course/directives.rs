//! The comments in a lesson that the window acts on. `try` gives a paragraph its button, and `controls` lists the
//! lesson's controls. Both hold TOML.

use std::ops::RangeInclusive;

use serde::Deserialize;
use toml_edit::{Document, Item, TableLike};

use super::keys::{Changes, Key, Settings};
use crate::{Error, Result};

pub enum Directive {
    /// An ordinary comment.
    None,
    Try(Changes),
    Controls(Vec<Control>),
}

pub struct Control {
    pub label: String,
    pub key: Key,
    pub widget: Widget,
}

pub enum Widget {
    Slider { range: RangeInclusive<f32>, step: Option<f32> },
    Choices(Vec<String>),
    Switch,
    Color,
    Plot(Plot),
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Plot {
    Attenuation,
    Cone,
    Lobe,
}

/// A control as it is written.
#[derive(Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table such as { key = \"lights.1.intensity\", range = [0, 2] }")]
struct Written {
    key: String,
    range: Option<[f32; 2]>,
    step: Option<f32>,
    choices: Option<Vec<String>>,
    plot: Option<Plot>,
}

/// The number of lines from the comment's first line to the mistake, and its cause.
type Mistake = (usize, Error);

impl Directive {
    /// Every key is tried on a `copy` of the settings, so that a teacher hears of a mistake before a student meets it.
    pub fn parse<S: Settings>(comment: &str, copy: impl Fn() -> S) -> Result<Self, Mistake> {
        let kind = comment.split_whitespace().next().unwrap_or_default();
        if !["try", "controls"].contains(&kind) {
            return Ok(Self::None);
        }
        let toml = comment.replacen(kind, "", 1);
        let lines_to =
            |span: Option<std::ops::Range<usize>>| crate::text::line_at(&toml, span.map_or(0, |span| span.start)) - 1;
        let document = Document::parse(toml.as_str()).map_err(|syntax| {
            (
                lines_to(syntax.span()),
                Error::new(format_args!("`{kind}` must be followed by TOML: {}", syntax.message())),
            )
        })?;

        if kind == "controls" {
            let control = |(label, item): (&str, &Item)| {
                Control::new(label, item, &mut copy()).map_err(|cause| (lines_to(item.span()), cause))
            };
            return document.iter().map(control).collect::<Result<_, _>>().map(Self::Controls);
        }
        let mut changes = Changes::new();
        flatten(document.as_table(), &[], &mut changes);
        let mut state = copy();
        for (key, value) in &changes {
            state.set_unchecked(key, value).map_err(|cause| (lines_to(value.span()), cause))?;
        }
        state.scene().validate().map_err(|cause| (0, cause))?;
        Ok(Self::Try(changes))
    }
}

/// Lists each value under its whole dotted key.
fn flatten(table: &dyn TableLike, parents: &[String], changes: &mut Changes) {
    for (name, item) in table.iter() {
        let key = [parents, &[name.to_owned()]].concat();
        match item.as_table_like() {
            Some(inner) => flatten(inner, &key, changes),
            None => changes.push((key, item.clone())),
        }
    }
}

impl Control {
    fn new(label: &str, item: &Item, state: &mut impl Settings) -> Result<Self> {
        let value =
            item.clone().into_value().map_err(|_| Error::new(format_args!("`{label}` must be an inline table")))?;
        let written = Written::deserialize(serde::de::IntoDeserializer::into_deserializer(value))
            .map_err(|error| Error::new(format_args!("`{label}`: {}", error.message())))?;
        let key = Key::from_iter(written.key.split('.').map(str::to_owned));
        let widget = match written {
            Written { plot: Some(plot), .. } => {
                match (plot, &Vec::from_iter(written.key.split('.'))[..]) {
                    (Plot::Lobe, ["materials", name]) => state.scene().material_called(name).map(drop)?,
                    (Plot::Attenuation | Plot::Cone, ["lights", name]) => state.scene().light_called(name).map(drop)?,
                    _ => {
                        return Err(Error::new(
                            "a lobe's key must be `materials.NAME`, and another plot's `lights.NAME`",
                        ));
                    }
                }
                Widget::Plot(plot)
            }
            Written { range: Some([low, high]), step, .. } => {
                if !(low < high && (high - low).is_finite() && step.is_none_or(|step| step > 0.0)) {
                    return Err(Error::new(format_args!("`{label}` needs a range that rises, and a step above 0")));
                }
                state.set_unchecked(&key, &toml_edit::value(f64::from(high)))?;
                Widget::Slider { range: low..=high, step }
            }
            Written { choices: Some(choices), .. } => {
                choices.iter().try_for_each(|choice| state.set_unchecked(&key, &toml_edit::value(choice)))?;
                Widget::Choices(choices)
            }
            _ if state.setting(&key)?.is_bool() => Widget::Switch,
            _ => {
                let white = toml_edit::value(toml_edit::Array::from_iter([1, 1, 1]));
                let advice =
                    |_| Error::new(format_args!("`{label}` is no switch or colour, so it needs `range` or `choices`"));
                state.set_unchecked(&key, &white).map_err(advice)?;
                Widget::Color
            }
        };
        Ok(Self { label: label.to_owned(), key, widget })
    }
}
