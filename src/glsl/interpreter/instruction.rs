//! The few kinds of instruction into which SPIR-V is translated.

use std::{collections::HashMap, ops::Range, sync::Arc};

use super::Type;

/// A program that is ready to run.
#[derive(Default)]
pub struct Code {
    pub(super) instructions: Vec<Instruction>,
    /// For the SPIR-V id of each label, the index of its first instruction.
    pub(super) starts: Vec<usize>,
    /// The memory before the first run. It holds the constants.
    pub(super) memory: Vec<f64>,
    pub(super) globals: HashMap<String, Variable>,
}

impl Code {
    /// How many numbers its variables and intermediate results hold.
    pub fn number_count(&self) -> usize {
        self.memory.len()
    }

    pub fn global(&self, name: &str) -> Option<&Variable> {
        self.globals.get(name)
    }
}

/// A typed place in memory.
#[derive(Clone, Debug)]
pub struct Variable {
    pub(super) address: usize,
    pub of_type: Arc<Type>,
}

impl Variable {
    pub(super) fn slot(&self) -> Slot {
        Slot { address: self.address, size: self.of_type.size }
    }

    /// An item of a list, or a member of a struct.
    pub(super) fn part(&self, index: usize) -> Option<Self> {
        let (offset, of_type) = self.of_type.part(index)?;
        Some(Self { address: self.address + offset, of_type })
    }
}

/// A place in memory, without its type.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    pub address: usize,
    pub size: usize,
}

impl Slot {
    pub fn range(self) -> Range<usize> {
        self.address..self.address + self.size
    }
}

pub(super) struct Instruction {
    pub action: Action,
    /// The line of the program that it came from.
    pub line: usize,
    /// How many steps it counts as. Moving a large array takes longer than adding two numbers.
    pub steps: u64,
}

/// A `pointer`, an `index` or a `condition` is the address of the number that holds it. A `label` is a SPIR-V id.
pub(super) enum Action {
    /// Makes a variable undefined, as it is before it is given a value.
    Forget(Slot),
    Copy {
        to: usize,
        from: Slot,
    },
    Load {
        to: Slot,
        pointer: usize,
    },
    Store {
        pointer: usize,
        from: Slot,
    },
    /// Moves a pointer from a struct to one of its members.
    Advance {
        pointer: usize,
        offset: usize,
    },
    /// Moves a pointer from a list to one of its items.
    Index {
        pointer: usize,
        index: usize,
        length: usize,
        item_size: usize,
    },
    /// An operation with fewer than three operands repeats its last.
    Compute {
        to: Slot,
        operands: [Slot; 3],
        operation: Operation,
        if_undefined: &'static str,
    },
    Jump {
        label: u32,
    },
    /// An `if` or a `switch`. Each case is a value and its label.
    Choose {
        condition: usize,
        cases: Vec<(f64, u32)>,
        otherwise: u32,
    },
    Call {
        label: u32,
    },
    Return,
    CallHost {
        name: String,
        arguments: Vec<Variable>,
        result: Slot,
    },
}

#[derive(Clone, Copy)]
pub(super) enum Operation {
    /// It works on each component by itself, and a scalar operand serves all the components. The result is undefined
    /// wherever an operand is.
    Componentwise(fn(f64, f64, f64) -> f64),
    /// The same, but it may leave an undefined operand unused, as `?:` does.
    Selective(fn(f64, f64, f64) -> f64),
    /// It fills its result from whole vectors or matrices.
    Whole(fn(&mut [f64], [&[f64]; 3])),
}
