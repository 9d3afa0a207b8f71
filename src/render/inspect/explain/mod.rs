//! A probed pixel as a table: the equation, with its numbers filled in. The console prints it, and the window lays it out.

mod angles;
mod light;
mod surface;

use std::fmt::{self, Display, Formatter};

pub use angles::Angle;
use glam::Vec3;

use super::result::Probe;
use crate::{
    scene::{Named, ToneMap, View},
    text::escaped,
};

pub struct Explanation {
    /// What covers the pixel, and all light there that comes from no single light source.
    pub surface: Vec<Section>,
    pub lights: Vec<Section>,
    pub sum: Section,
}

#[derive(Default)]
pub struct Section {
    pub title: String,
    pub rows: Vec<Row>,
}

pub struct Row {
    /// It is empty for a remark on the rows above.
    pub name: &'static str,
    pub text: String,
    /// The light that this row adds to the pixel, if it is a term of the sum.
    pub term: Option<Vec3>,
}

impl Section {
    fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), rows: Vec::new() }
    }

    fn row(&mut self, name: &'static str, text: impl Into<String>) {
        self.rows.push(Row { name, text: text.into(), term: None });
    }

    /// A term of the sum, with the factors that make it.
    fn product(&mut self, name: &'static str, factors: String, term: impl Into<Vec3>) {
        let term = term.into();
        self.rows.push(Row { name, text: format!("{factors} = {}", color(term)), term: Some(term) });
    }

    fn term(&mut self, name: &'static str, term: impl Into<Vec3>) {
        let term = term.into();
        self.rows.push(Row { name, text: color(term), term: Some(term) });
    }

    /// The light that all its terms add to the pixel.
    pub fn total(&self) -> Vec3 {
        self.rows.iter().filter_map(|row| row.term).sum()
    }
}

/// Writes a colour as three numbers, or as one number if all three are equal.
fn color<T: Into<[f32; 3]>>(values: T) -> String {
    match values.into() {
        [r, g, b] if r == g && g == b => format!("{r:.3}"),
        values => vector(values),
    }
}

fn vector([x, y, z]: [f32; 3]) -> String {
    format!("({x:.3}, {y:.3}, {z:.3})")
}

impl Display for Probe {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        let explanation = self.explanation();
        for section in explanation.surface.iter().chain(&explanation.lights) {
            writeln!(out, "{}", section.title)?;
            for Row { name, text, .. } in &section.rows {
                writeln!(out, "  {name:<11} {text}")?;
            }
            writeln!(out)?;
        }
        let lines = explanation.sum.rows.iter().map(|Row { name, text, .. }| format!("{name:<4} {text}"));
        out.write_str(&Vec::from_iter(lines).join("\n"))
    }
}

impl Probe {
    pub(crate) fn explanation(&self) -> Explanation {
        let [x, y] = self.at;
        let title = format!("pixel {x}, {y}: {}", self.cover_in_words());
        let (at_surface, lights) = match self.position {
            Some(_) => (self.surface_sections(title), self.light_sections()),
            None => (vec![Section::new(title)], Vec::new()),
        };
        Explanation { surface: at_surface, lights, sum: self.sum_section() }
    }

    fn cover_in_words(&self) -> String {
        match (self.object.as_ref().map(escaped), self.material.as_ref().map(escaped)) {
            (Some(object), Some(material)) => {
                let coarser = self.level_of_detail.filter(|&level| level > 0);
                let level = coarser.map(|level| format!(", at level of detail {level}"));
                format!("{object}, with the material \"{material}\"{}", level.unwrap_or_default())
            }
            _ if self.is_marker => "a light's marker".into(),
            _ if self.is_rect_light => "a rectangular light".into(),
            _ if self.is_floor => "the floor, which is a part of the background".into(),
            _ if self.is_environment => "the environment".into(),
            _ => "the background".into(),
        }
    }

    fn sum_section(&self) -> Section {
        let settings = &self.settings;
        let mut section = Section::default();
        section.rows.push(Row { name: "sum", text: vector(self.sum), term: Some(self.sum.into()) });
        if let Some(fog) = self.fog {
            let seen = Vec3::from(self.sum) * fog.transmittance + Vec3::from(fog.scattered);
            let [scattered, seen] = [fog.scattered, seen.into()].map(color);
            section.row("fog", format!("sum x {:.3} + scattered {scattered} = {seen}", fog.transmittance));
        }
        let changes_the_sum = settings.exposure != 1.0 || settings.tone_map != ToneMap::None;
        if self.is_tone_mapped() && changes_the_sum {
            section.row("", format!("then exposure {} and tone map {}", settings.exposure, settings.tone_map.name()));
        }
        if let Some(spread) = self.bloom {
            let (kept, share, spread) = (1.0 - settings.bloom, settings.bloom, color(spread));
            section.row("", format!("before the tone map, bloom keeps {kept:.3} and adds {share} x {spread}"));
        }
        let space = settings.color_space.name();
        section.row("CPU", format!("{:?}  the sum, limited to 1 and written from 0 to 255 ({space})", self.cpu_pixel));
        let remark = match self.alpha {
            _ if self.view != View::Lit => format!("  in the {} view, which is not the sum", self.view.name()),
            Some(alpha) if alpha < 1.0 => format!("  blended at alpha {alpha:.3} over what lies behind"),
            _ => "  what was drawn".into(),
        };
        section.row("GPU", format!("{:?}{remark}", self.pixel));
        for sentence in self.mismatch() {
            section.row("", sentence);
        }
        section
    }
}
