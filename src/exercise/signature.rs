//! The first line of a GLSL function: its name, its parameters and what it returns.

use std::fmt::{self, Display};

use serde::Deserialize;

use crate::glsl::is_identifier;

#[derive(Clone, Debug, Deserialize)]
#[serde(try_from = "String")]
pub struct Signature {
    pub return_type: String,
    pub name: String,
    pub parameters: Vec<Parameter>,
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: String,
    /// Such as `Light lights[4]`.
    declaration: String,
}

impl Signature {
    pub fn parse(text: &str) -> Option<Self> {
        let (before, list) = text.trim().strip_suffix(')')?.split_once('(')?;
        let (return_type, name) = type_and_name(before).filter(|(return_type, _)| *return_type != "void")?;
        let mut parameters = Vec::new();
        for declaration in list.split(',').map(str::trim) {
            let without_length = declaration.split('[').next()?;
            let (_, name) = type_and_name(without_length)?;
            parameters.push(Parameter { name: name.to_owned(), declaration: declaration.to_owned() });
        }
        Some(Self { return_type: return_type.to_owned(), name: name.to_owned(), parameters })
    }

    /// The parameters' declarations, each between `before` and `after`, and with `separator` between them.
    fn declarations(&self, before: &str, after: &str, separator: &str) -> String {
        let each = self.parameters.iter().map(|parameter| format!("{before}{}{after}", parameter.declaration));
        Vec::from_iter(each).join(separator)
    }

    /// The parameters as the members of a struct, or as global variables.
    pub fn as_variables(&self) -> String {
        self.declarations("", ";", " ")
    }

    /// The list of parameters for a function that the host answers. Only `const` parameters are passed by value.
    pub fn as_constants(&self) -> String {
        self.declarations("const ", "", ", ")
    }

    /// The parameters' names as the arguments of a call, each after `prefix`.
    pub fn as_arguments(&self, prefix: &str) -> String {
        Vec::from_iter(self.parameters.iter().map(|parameter| format!("{prefix}{}", parameter.name))).join(", ")
    }
}

fn type_and_name(text: &str) -> Option<(&str, &str)> {
    let (type_name, name) = text.trim().split_once(char::is_whitespace)?;
    (is_identifier(type_name) && is_identifier(name.trim())).then_some((type_name, name.trim()))
}

impl TryFrom<String> for Signature {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        Self::parse(&text).ok_or(
            "expected a function such as \"float shade(vec3 normal, float k)\", with a result, with at least one \
            parameter, and without `in`, `out` or `const`",
        )
    }
}

impl Display for Signature {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} {}({})", self.return_type, self.name, self.declarations("", "", ", "))
    }
}
