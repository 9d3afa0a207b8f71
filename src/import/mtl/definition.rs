//! Splits an MTL file into materials, and rewrites their values in the form that tobj can read.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use glam::Vec3;

use crate::{
    import::{
        statements::{Statement, finite_number, statements},
        warnings::{Warnings, quoted},
    },
    scene::Filter,
};

/// What a map is for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    Diffuse,
    Specular,
    Emissive,
    Alpha,
    Normal,
    Bump,
    Displacement,
    Metallic,
    Roughness,
    Sheen,
}

/// The statements from one `newmtl` to the next.
pub struct Definition {
    pub file: PathBuf,
    /// As written, with any comment.
    pub name: String,
    /// The line and text of each map's statement. tobj knows nothing of their options.
    pub maps: HashMap<Slot, (usize, String)>,
    /// Colours and numbers, as clean statements.
    values: String,
    /// The line of its last `d`.
    pub dissolve_line: Option<usize>,
    /// For all its maps.
    pub filter: Filter,
    pub optics: Optics,
}

/// The values that tobj does not read.
#[derive(Default)]
pub struct Optics {
    /// `Pm` and `Pr`.
    pub metallic: Option<f32>,
    pub roughness: Option<f32>,
    /// `Ps`.
    pub sheen: Vec3,
    /// `Pc` and `Pcr`.
    pub clearcoat: f32,
    pub clearcoat_roughness: f32,
    /// `Tf`, which some exporters call `Kt`.
    pub transmission_filter: Option<Vec3>,
}

/// A line that cannot be read is a warning, and costs only that line.
pub fn parse(file: &Path, text: &str, warnings: &mut Warnings) -> Vec<Definition> {
    let mut definitions: Vec<Definition> = Vec::new();
    for statement in statements(text) {
        let outcome = match definitions.last_mut() {
            _ if statement.keyword() == "newmtl" => {
                definitions.push(Definition::new(file, statement.rest()));
                Ok(())
            }
            Some(definition) => definition.add(&statement),
            None => Err("it comes before any `newmtl`"),
        };
        if let Err(cause) = outcome {
            let line = quoted(statement.text());
            warnings.add_example(cause, file, statement.line, format_args!("{line} is ignored: {cause}"));
        }
    }
    definitions
}

impl Definition {
    fn new(file: &Path, name: &str) -> Self {
        let values = "newmtl material\n".to_owned();
        Self {
            file: file.to_owned(),
            name: name.to_owned(),
            maps: HashMap::new(),
            values,
            dissolve_line: None,
            filter: Filter::Linear,
            optics: Optics::default(),
        }
    }

    pub fn values(&self) -> tobj::Material {
        let parsed = tobj::load_mtl_buf(&mut self.values.as_bytes());
        parsed.ok().and_then(|(mut materials, _)| materials.pop()).expect("only valid statements were kept")
    }

    fn add(&mut self, statement: &Statement) -> Result<(), &'static str> {
        let clean = match &*statement.keyword() {
            "ka" => clean_color("Ka", color(statement)?),
            "kd" => clean_color("Kd", color(statement)?),
            "ks" => clean_color("Ks", color(statement)?),
            "ke" => clean_color("Ke", color(statement)?),
            "ns" => format!("Ns {}", scalar(statement)?),
            "illum" => format!("illum {}", scalar(statement)? as u8),
            "d" => {
                let opacity = scalar(statement)?;
                self.dissolve_line = Some(statement.line);
                format!("d {opacity}")
            }
            "tr" if self.dissolve_line.is_some() => return Ok(()),
            "tr" => match scalar(statement)? {
                // Nobody models an invisible surface, but some exporters write this for an opaque one.
                1.0.. => "d 1".to_owned(),
                transparency => format!("d {}", 1.0 - transparency),
            },
            "ni" => format!("Ni {}", scalar(statement)?),
            "pm" => return fraction(statement).map(|value| self.optics.metallic = Some(value)),
            "pr" => return fraction(statement).map(|value| self.optics.roughness = Some(value)),
            "pc" => return fraction(statement).map(|value| self.optics.clearcoat = value),
            "pcr" => return fraction(statement).map(|value| self.optics.clearcoat_roughness = value),
            "ps" => return color(statement).map(|color| self.optics.sheen = color.clamp(Vec3::ZERO, Vec3::ONE)),
            "tf" | "kt" => {
                // It may also name a spectrum's file. Most materials make no use of it, so that gets no warning.
                self.optics.transmission_filter = color(statement).ok().map(|color| color.clamp(Vec3::ZERO, Vec3::ONE));
                return Ok(());
            }
            "interpolatemode" => {
                let is_nearest = statement.rest().to_ascii_lowercase().starts_with("nearest");
                self.filter = if is_nearest { Filter::Nearest } else { Filter::Linear };
                return Ok(());
            }
            keyword => return self.add_map(keyword, statement),
        };
        self.values.extend([&clean, "\n"]);
        Ok(())
    }

    fn add_map(&mut self, keyword: &str, statement: &Statement) -> Result<(), &'static str> {
        let slot = match keyword {
            "map_kd" => Slot::Diffuse,
            "map_ks" => Slot::Specular,
            "map_ke" => Slot::Emissive,
            "map_d" | "map_opacity" => Slot::Alpha,
            "norm" | "map_norm" | "map_normal" | "map_kn" => Slot::Normal,
            "bump" | "map_bump" => Slot::Bump,
            "disp" | "map_disp" => Slot::Displacement,
            "map_pm" => Slot::Metallic,
            "map_pr" => Slot::Roughness,
            "map_ps" => Slot::Sheen,
            // These have no place in either shading model.
            "km" | "sharpness" | "refl" | "decal" | "aniso" | "anisor" => return Ok(()),
            _ if keyword.starts_with("map_") => return Ok(()),
            _ => return Err("the keyword is unknown"),
        };
        if statement.rest().is_empty() || statement.rest().starts_with("# ") {
            return Err("it names no image");
        }
        self.maps.insert(slot, (statement.line, statement.rest().to_owned()));
        Ok(())
    }
}

fn color(statement: &Statement) -> Result<Vec3, &'static str> {
    let numbers: Option<Vec<f32>> = statement.words().take(3).map(finite_number).collect();
    match numbers.as_deref() {
        Some(&[grey]) => Ok(Vec3::splat(grey)),
        Some(&[red, green, blue]) => Ok(Vec3::new(red, green, blue)),
        _ => Err("a colour needs one number or three"),
    }
}

fn scalar(statement: &Statement) -> Result<f32, &'static str> {
    statement.words().find(|word| *word != "-halo").and_then(finite_number).ok_or("it needs a number")
}

fn fraction(statement: &Statement) -> Result<f32, &'static str> {
    scalar(statement).map(|value| value.clamp(0.0, 1.0))
}

fn clean_color(keyword: &str, color: Vec3) -> String {
    format!("{keyword} {} {} {}", color.x, color.y, color.z)
}
