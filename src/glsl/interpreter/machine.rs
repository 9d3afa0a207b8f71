//! Carries out the instructions.

use std::sync::Arc;

use super::{
    Code, Value, Variable,
    instruction::{Action, Operation, Slot},
};
use crate::limits;

/// No operation gives more numbers than a `mat4` has.
pub(super) const LARGEST_RESULT: usize = 16;

/// It answers the calls of the functions that the program has only declared.
pub type Host<'a> = dyn FnMut(HostCall) + 'a;

pub struct HostCall<'a> {
    pub name: &'a str,
    /// The line of the program that makes the call.
    pub line: usize,
    /// The numbers of all the arguments, one argument after another.
    pub arguments: &'a [f64],
    /// It is undefined until the host fills it.
    pub result: &'a mut [f64],
    typed_arguments: &'a [Variable],
}

impl HostCall<'_> {
    /// The first argument, with its type.
    pub fn first_argument(&self) -> Option<Value> {
        let of_type = &self.typed_arguments.first()?.of_type;
        Some(Value::new(of_type, &self.arguments[..of_type.size]))
    }
}

/// Why a run did not reach its end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Stop {
    TooManySteps,
    /// A branch or an index depended on an undefined value, or an index was out of bounds.
    Undefined,
}

pub struct Machine {
    code: Arc<Code>,
    memory: Vec<f64>,
    /// For each call that is under way, the instruction to return to.
    returns: Vec<usize>,
    arguments: Vec<f64>,
    /// The most steps in one run.
    pub step_limit: u64,
    /// The line at which the last run first met an undefined value, and how that value came about.
    pub first_undefined: Option<(usize, &'static str)>,
}

impl Machine {
    pub fn new(code: Arc<Code>) -> Self {
        Self {
            memory: code.memory.clone(),
            code,
            returns: Vec::new(),
            arguments: Vec::new(),
            step_limit: limits::STEPS_IN_A_CALL,
            first_undefined: None,
        }
    }

    pub fn get(&self, variable: &Variable) -> &[f64] {
        &self.memory[variable.slot().range()]
    }

    pub fn get_mut(&mut self, variable: &Variable) -> &mut [f64] {
        &mut self.memory[variable.slot().range()]
    }

    /// Runs `main`. The globals whose names begin with `tealight_` keep their values, and all others start afresh.
    pub fn run(&mut self, host: &mut Host) -> Result<(), Stop> {
        let Self { code, memory, returns, arguments, step_limit, first_undefined } = self;
        let memory = memory.as_mut_slice();
        returns.clear();
        *first_undefined = None;
        let mut steps = 0;
        let mut next = 0;
        loop {
            let instruction = code.instructions.get(next).ok_or(Stop::Undefined)?;
            next += 1;
            steps += instruction.steps;
            if steps > *step_limit {
                return Err(Stop::TooManySteps);
            }
            let mut note_undefined = |cause| {
                first_undefined.get_or_insert((instruction.line, cause));
            };
            match instruction.action {
                Action::Forget(slot) => memory[slot.range()].fill(f64::NAN),
                Action::Copy { to, from } => copy(memory, from, to),
                Action::Load { to, pointer } => {
                    copy(memory, Slot { address: memory[pointer] as usize, size: to.size }, to.address);
                    if has_undefined(&memory[to.range()]) {
                        note_undefined("a variable is read before it has been given a value");
                    }
                }
                Action::Store { pointer, from } => copy(memory, from, memory[pointer] as usize),
                Action::Advance { pointer, offset } => memory[pointer] += offset as f64,
                Action::Index { pointer, index, length, item_size } => {
                    if !(0.0..length as f64).contains(&memory[index]) {
                        note_undefined("an index is out of bounds");
                        return Err(Stop::Undefined);
                    }
                    memory[pointer] += memory[index] * item_size as f64;
                }
                Action::Compute { to, operands, operation, if_undefined } => {
                    compute(memory, to, operands, operation);
                    if has_undefined(&memory[to.range()]) {
                        note_undefined(if_undefined);
                    }
                }
                Action::Jump { label } => next = code.starts[label as usize],
                Action::Choose { condition, ref cases, otherwise } => {
                    if memory[condition].is_nan() {
                        return Err(Stop::Undefined);
                    }
                    let case = cases.iter().find(|(value, _)| *value == memory[condition]);
                    next = code.starts[case.map_or(otherwise, |(_, label)| *label) as usize];
                }
                Action::Call { label } => {
                    returns.push(next);
                    next = code.starts[label as usize];
                }
                Action::Return => match returns.pop() {
                    Some(after_call) => next = after_call,
                    None => return Ok(()),
                },
                Action::CallHost { ref name, arguments: ref typed_arguments, result } => {
                    arguments.clear();
                    for argument in typed_arguments {
                        arguments.extend_from_slice(&memory[argument.slot().range()]);
                    }
                    let result = &mut memory[result.range()];
                    result.fill(f64::NAN);
                    host(HostCall { name, line: instruction.line, arguments, result, typed_arguments });
                }
            }
        }
    }
}

fn has_undefined(numbers: &[f64]) -> bool {
    numbers.iter().any(|number| number.is_nan())
}

fn copy(memory: &mut [f64], from: Slot, to: usize) {
    // Most values are scalars, for which a general copy is several times slower.
    if from.size == 1 {
        memory[to] = memory[from.address];
    } else {
        memory.copy_within(from.range(), to);
    }
}

fn compute(memory: &mut [f64], to: Slot, operands: [Slot; 3], operation: Operation) {
    let component = |memory: &[f64], operand: Slot, index| {
        memory[if operand.size == 1 { operand.address } else { operand.address + index }]
    };
    match operation {
        Operation::Componentwise(function) | Operation::Selective(function) => {
            let needs_all = matches!(operation, Operation::Componentwise(_));
            for index in 0..to.size {
                let a = component(memory, operands[0], index);
                let b = component(memory, operands[1], index);
                let c = component(memory, operands[2], index);
                let is_undefined = needs_all && (a.is_nan() || b.is_nan() || c.is_nan());
                memory[to.address + index] = if is_undefined { f64::NAN } else { function(a, b, c) };
            }
        }
        Operation::Whole(function) => {
            let mut result = [f64::NAN; LARGEST_RESULT];
            let [a, b, c] = operands;
            function(&mut result[..to.size], [&memory[a.range()], &memory[b.range()], &memory[c.range()]]);
            memory[to.range()].copy_from_slice(&result[..to.size]);
        }
    }
}
