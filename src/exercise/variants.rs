//! `variants.glsl`: the solution again, with a switch for each way in which an answer may differ from it.

use super::{
    Exercise, Function,
    description::{Description, Variant},
    function::Caller,
};
use crate::{
    Result,
    glsl::{Fault, ProgramText, Source, Value, Variable},
};

pub struct Variants {
    function: Function,
    /// A `bool` for each variant.
    switches: Variable,
    /// A `bool` that makes a call pass the expressions of the chosen variants' messages to `watch`.
    watches_expressions: Variable,
}

impl Variants {
    /// `None` if the exercise lists no variants.
    pub fn compile(exercise: &Exercise, given: Option<&Source>) -> Result<Option<Self>> {
        let description = &exercise.description;
        let (signature, count) = (&description.function, description.variants.len());
        if count == 0 {
            return Ok(None);
        }
        let mut text = Function::start_text(given);
        let mut switches = format!("bool tealight_switches[{count}], tealight_watches_expressions;\n");
        switches += &format!("const float TOLERANCE = {:e};\n", description.tolerance());
        for (index, variant) in description.variants.iter().enumerate() {
            switches += &format!("#define {} tealight_switches[{index}]\n", variant.name.get_ref());
        }
        text.add_generated(&switches, Fault::new(&description.path, None, "a variant's name is not valid: {error}"));
        Function::import(&mut text, description, "answer");

        let file = exercise.source("variants.glsl")?;
        let function = Function::compile_with_call(signature, text, &file, |text| add_expressions(text, description))?;
        let global = |name| function.program.global(name).cloned();
        let globals = global("tealight_switches").zip(global("tealight_watches_expressions"));
        Ok(globals.map(|(switches, watches_expressions)| Self { function, switches, watches_expressions }))
    }

    pub fn caller<'a>(&'a self, answer: &'a Function) -> VariantCaller<'a> {
        VariantCaller { compiled: self, variants: self.function.caller(), answer: answer.caller() }
    }
}

/// A message is text and expressions by turns, and starts with text.
fn message_parts(variant: &Variant) -> impl Iterator<Item = &str> {
    variant.message.iter().flat_map(|message| message.get_ref().split(['{', '}']))
}

fn expressions(variant: &Variant) -> impl Iterator<Item = &str> {
    message_parts(variant).skip(1).step_by(2)
}

fn add_expressions(text: &mut ProgramText, description: &Description) {
    for (index, variant) in description.variants.iter().enumerate() {
        for expression in expressions(variant) {
            let line = variant.message.as_ref().map(|message| description.line_of(message));
            let blame = Fault::new(&description.path, line, format_args!("in `{expression}`: {{error}}"));
            // Without these two characters, an expression cannot hold a directive.
            let code = expression.replace(['\n', '#'], " ");
            let is_wanted = format!("tealight_watches_expressions && tealight_switches[{index}]");
            text.add_generated(&format!("if ({is_wanted}) tealight_watch({code});"), blame);
        }
    }
}

pub struct VariantCaller<'a> {
    compiled: &'a Variants,
    variants: Caller<'a>,
    answer: Caller<'a>,
}

impl VariantCaller<'_> {
    fn turn_on_only(&mut self, chosen: impl IntoIterator<Item = usize>, watches_expressions: bool) {
        self.variants.machine.get_mut(&self.compiled.watches_expressions)[0] = watches_expressions.into();
        let switches = self.variants.machine.get_mut(&self.compiled.switches);
        switches.fill(0.0);
        for index in chosen {
            switches[index] = 1.0;
        }
    }

    /// The result with the variants of these indices. It is `None` if the call times out.
    pub fn call(&mut self, chosen: impl IntoIterator<Item = usize>, inputs: &[f64]) -> Option<&[f64]> {
        self.turn_on_only(chosen, false);
        self.variants.call_with_host(inputs, &mut |mut call| self.answer.answer(&mut call)).ok()
    }

    /// One variant's message, with the values that its expressions have for `inputs`.
    pub fn message(&mut self, all: &[Variant], index: usize, inputs: &[f64]) -> String {
        self.turn_on_only([index], true);
        let mut values: Vec<Value> = Vec::new();
        let _ = self.variants.call_with_host(inputs, &mut |call| values.extend(call.first_argument()));
        let mut message = String::new();
        for (place, part) in message_parts(&all[index]).enumerate() {
            match values.get(place / 2) {
                Some(value) if place % 2 == 1 => message += &format!("{value:.2}"),
                _ => message += part,
            }
        }
        message.trim().replace('\n', " ")
    }
}
