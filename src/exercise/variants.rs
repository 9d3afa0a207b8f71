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

/// The name by which the file calls the student's function.
const ANSWER: &str = "answer";

pub struct Variants {
    function: Function,
    /// A `bool` for each variant. One more follows, which makes a call work out the expressions in the messages.
    switches: Variable,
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
        let mut switches = format!("bool tealight_switches[{}];\n", count + 1);
        for (index, variant) in description.variants.iter().enumerate() {
            switches += &format!("#define {} tealight_switches[{index}]\n", variant.name.get_ref());
        }
        text.add_generated(&switches, Fault::new(&description.path, None, "a variant's name is not valid: {error}"));
        text.add_host_function(&signature.return_type, ANSWER, &signature.as_constants());

        let file = exercise.source("variants.glsl")?;
        let function = Function::compile_with_call(signature, text, &file, |text| add_expressions(text, description))?;
        let switches = function.program.global("tealight_switches").cloned();
        Ok(switches.map(|switches| Self { function, switches }))
    }

    pub fn caller<'a>(&'a self, answer: &'a Function) -> VariantCaller<'a> {
        VariantCaller { switches: &self.switches, variants: self.function.caller(), answer: answer.caller() }
    }
}

/// A message is text and expressions by turns, and starts with text.
fn message_parts(variant: &Variant) -> impl Iterator<Item = &str> {
    variant.message.iter().flat_map(|message| message.get_ref().split(['{', '}']))
}

fn expressions(variant: &Variant) -> impl Iterator<Item = &str> {
    message_parts(variant).skip(1).step_by(2)
}

/// When the last switch is on, the expressions of the variants that are on are passed to `watch`, in their order.
fn add_expressions(text: &mut ProgramText, description: &Description) {
    let last_switch = description.variants.len();
    for (index, variant) in description.variants.iter().enumerate() {
        for expression in expressions(variant) {
            let line = variant.message.as_ref().map(|message| description.line_of(message));
            let blame = Fault::new(&description.path, line, format_args!("in `{expression}`: {{error}}"));
            // Without these two characters, an expression cannot hold a directive.
            let code = expression.replace(['\n', '#'], " ");
            let is_wanted = format!("tealight_switches[{last_switch}] && tealight_switches[{index}]");
            text.add_generated(&format!("if ({is_wanted}) tealight_watch({code});"), blame);
        }
    }
}

pub struct VariantCaller<'a> {
    switches: &'a Variable,
    variants: Caller<'a>,
    answer: Caller<'a>,
}

impl VariantCaller<'_> {
    fn turn_on_only(&mut self, chosen: impl IntoIterator<Item = usize>) {
        let switches = self.variants.machine.get_mut(self.switches);
        switches.fill(0.0);
        for index in chosen {
            switches[index] = 1.0;
        }
    }

    /// The result with the variants of these indices. It is `None` if the call times out.
    pub fn call(&mut self, chosen: impl IntoIterator<Item = usize>, inputs: &[f64]) -> Option<&[f64]> {
        self.turn_on_only(chosen);
        let answer = &mut self.answer;
        let result = self.variants.call_with_host(inputs, &mut |call| {
            if call.name == ANSWER {
                answer.answer(call.arguments, call.result);
            }
        });
        result.ok()
    }

    /// One variant's message, with the values that its expressions have for `inputs`.
    pub fn message(&mut self, all: &[Variant], index: usize, inputs: &[f64]) -> String {
        self.turn_on_only([index, all.len()]);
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
