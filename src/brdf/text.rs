//! Reads the `.brdf` format of Disney's BRDF Explorer: a section of parameters, and a section of GLSL.

use std::{ops::RangeInclusive, path::Path};

use glam::Vec3;

use crate::{
    files,
    glsl::{Fault, Source, is_identifier},
    limits,
    scene::{
        Parameter,
        suggest::{excerpt, hint},
    },
    text,
};

pub struct BrdfText {
    pub parameters: Vec<Declared>,
    /// The other lines of the file are empty in it, so that each line keeps its number.
    pub shader: Source,
}

/// One line of the section of parameters.
#[derive(Clone, Debug, PartialEq)]
pub struct Declared {
    pub name: String,
    pub line: usize,
    pub default: Parameter,
    /// The ends of its slider.
    pub range: RangeInclusive<f32>,
}

impl BrdfText {
    pub fn read(path: &Path) -> Result<Self, Fault> {
        let bytes = files::read(path, limits::GLSL_FILE_BYTES, "a .brdf file")
            .map_err(|error| Fault::new(path, None, error.without_file(path)))?;
        Self::parse(path, &text::decode(&bytes))
    }

    /// `path` is only for messages. Text outside the two sections is ignored, as BRDF Explorer ignores it.
    fn parse(path: &Path, text: &str) -> Result<Self, Fault> {
        let (mut parameters, mut shader) = (Vec::new(), String::new());
        // The section's name, and the line at which it begins.
        let mut section: Option<(&str, usize)> = None;
        for (number, (line, _)) in (1..).zip(text::lines(text)) {
            let fault = |cause: String| Fault::new(path, Some(number), cause);
            match (&Vec::from_iter(line.split_whitespace())[..], section) {
                (["::begin", name, ..], None) => section = Some((name, number)),
                (["::end", name, ..], Some((open, _))) if *name == open => section = None,
                ([word, ..], Some((open, _))) if word.starts_with("::") => {
                    return Err(fault(format!("expected `::end {}`", excerpt(open))));
                }
                ([word, ..], None) if word.starts_with("::") => {
                    return Err(fault("expected `::begin parameters` or `::begin shader`".into()));
                }
                (_, Some(("parameters", _))) => add_parameter(&mut parameters, line, number).map_err(fault)?,
                (_, Some(("shader", _))) => shader += line,
                _ => {}
            }
            shader.push('\n');
        }
        if let Some((name, line)) = section {
            return Err(Fault::new(path, Some(line), format_args!("this section has no `::end {}`", excerpt(name))));
        }
        if shader.trim().is_empty() {
            return Err(Fault::new(path, None, "it has no GLSL between `::begin shader` and `::end shader`"));
        }
        Ok(Self { parameters, shader: Source::new(path, &shader)? })
    }

    /// Why a scene may not give the parameter `name` this value. It follows the parameter's name to make a sentence.
    pub fn objection_to(&self, name: &str, value: Parameter) -> Option<String> {
        let Some(declared) = self.parameters.iter().find(|declared| declared.name == name) else {
            let names = self.parameters.iter().map(|declared| declared.name.as_str());
            return Some(format!("is not a parameter of {}{}", self.shader.path.display(), hint(name, names)));
        };
        let wanted = match declared.default {
            Parameter::Number(_) => "a number",
            Parameter::Flag(_) => "true or false",
            Parameter::Color(_) => "a colour",
        };
        declared.convert(value).is_none().then(|| format!("must be {wanted}"))
    }
}

impl Declared {
    /// The value as this parameter's own type. `None` if it cannot be one.
    pub fn convert(&self, value: Parameter) -> Option<Parameter> {
        match (self.default, value) {
            (Parameter::Color(_), Parameter::Number(grey)) => Some(Parameter::Color(Vec3::splat(grey))),
            (own, _) => (std::mem::discriminant(&own) == std::mem::discriminant(&value)).then_some(value),
        }
    }
}

fn add_parameter(parameters: &mut Vec<Declared>, line: &str, number: usize) -> Result<(), String> {
    let before_comment = line.split('#').flat_map(|part| part.split("//")).next().unwrap_or_default();
    let (name, default, range) = match Vec::from_iter(before_comment.split_whitespace())[..] {
        [] => return Ok(()),
        ["float", name, least, most, default] => {
            (name, Parameter::Number(parse_number(default)?), parse_number(least)?..=parse_number(most)?)
        }
        ["bool", name, default @ ("0" | "1" | "false" | "true")] => {
            (name, Parameter::Flag(matches!(default, "1" | "true")), 0.0..=1.0)
        }
        ["color", name, red, green, blue] => (
            name,
            Parameter::Color(Vec3::new(parse_number(red)?, parse_number(green)?, parse_number(blue)?)),
            0.0..=1.0,
        ),
        _ => {
            return Err(
                "expected `float NAME LEAST MOST DEFAULT`, `bool NAME 0`, `bool NAME 1` or `color NAME R G B`".into()
            );
        }
    };
    if !is_identifier(name) {
        return Err(format!("`{}` is not a name in GLSL", excerpt(name)));
    }
    if range.is_empty() {
        return Err(format!("the least value of `{name}` is above its most"));
    }
    if let Some(first) = parameters.iter().find(|other| other.name == name) {
        return Err(format!("line {} has the parameter `{name}` already", first.line));
    }
    if parameters.len() == limits::BRDF_PARAMETERS {
        return Err(format!("a file may have {} parameters at most", limits::BRDF_PARAMETERS));
    }
    parameters.push(Declared { name: name.to_owned(), line: number, default, range });
    Ok(())
}

fn parse_number(word: &str) -> Result<f32, String> {
    word.parse()
        .ok()
        .filter(|number: &f32| number.is_finite())
        .ok_or_else(|| format!("`{}` is not a number", excerpt(word)))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Result<BrdfText, Fault> {
        BrdfText::parse(Path::new("a.brdf"), text)
    }

    #[test]
    fn parameters_are_read_and_the_shader_keeps_its_lines() {
        let text = "analytic\r\n# a note\r\n::begin parameters\r\nfloat n 1 1e3 .5 # more\r\n\r\nbool on 1\r\n\
            color tint 1 .5 0\r\n::end parameters\r\n::begin isFunc\r\nother\r\n::end isFunc\r\n::begin shader\r\ncode\r\n::end shader";
        let BrdfText { parameters, shader } = parse(text).unwrap();
        let found =
            Vec::from_iter(parameters.iter().map(|declared| (&*declared.name, declared.line, declared.default)));
        let tint = Parameter::Color(Vec3::new(1.0, 0.5, 0.0));
        assert_eq!(found, [("n", 4, Parameter::Number(0.5)), ("on", 6, Parameter::Flag(true)), ("tint", 7, tint)]);
        assert_eq!((parameters[0].range.clone(), shader.line(10), shader.line(13)), (1.0..=1000.0, "", "code"));
    }

    #[test]
    fn each_mistake_names_its_line() {
        for (second_line, cause) in [
            ("float n 1 2", "expected `float NAME"),
            ("float n 1 nan 2", "`nan` is not a number"),
            ("float n 0 1 1/3", "`1/3` is not a number"),
            ("float n 2 1 1", "above its most"),
            ("color 3d 1 1 1", "not a name"),
            ("::begin shader", "expected `::end parameters`"),
        ] {
            let fault = parse(&format!("::begin parameters\n{second_line}\n::end parameters")).err().unwrap();
            assert!(fault.line == Some(2) && fault.cause.contains(cause), "{fault:?}");
        }
        assert_eq!(parse("\n::begin shader\ncode").err().unwrap().line, Some(2));
        assert!(parse("vec3 BRDF();").err().unwrap().cause.contains("::begin shader"));
    }
}
