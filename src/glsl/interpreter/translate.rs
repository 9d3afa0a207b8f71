//! Turns SPIR-V into the interpreter's instructions.

use std::collections::HashMap;

use rspirv::dr::{self, Module};
use spirv::{GlslStd450Op, Op};

use super::{
    Code, Variable,
    functions::{self, NO_DEFINED_RESULT},
    instruction::{Action, Instruction, Operation, Slot},
    layout::{Layout, word, words},
    machine::LARGEST_RESULT,
    operators,
    types::Shape,
};
use crate::limits;

/// One step is about as long as it takes to move this many numbers.
const NUMBERS_IN_A_STEP: usize = 8;

/// The compiler writes `OpUndef` as the result of such a function.
const NO_RETURN: &str = "the function goes on to its end without a `return`";

struct Translator<'a> {
    module: &'a Module,
    host_functions: &'a [String],
    layout: Layout,
    code: Code,
    /// `OpPhi` takes its value from the block that ran before it. So each block ends by writing its values for those
    /// instructions. This has the ids of the target and of the value, by the label of the block.
    phi_values: HashMap<u32, Vec<(u32, u32)>>,
    /// Where the instruction that is being translated stands.
    function: u32,
    label: u32,
    line: usize,
}

impl Code {
    /// The error is a line of the program, or 0, and a cause.
    pub fn translate(spirv: &[u8], host_functions: &[String]) -> Result<Self, (usize, String)> {
        let module =
            dr::load_bytes(spirv).map_err(|error| (0, format!("the compiled code cannot be read: {error}")))?;
        let limit = limits::NUMBERS_IN_A_PROGRAM;
        let layout = Layout::new(&module).ok_or((0, format!("its variables pass the limit of {limit} numbers")))?;
        let id_count = module.header.as_ref().map_or(0, |header| header.bound as usize);
        let code = Self { starts: vec![usize::MAX; id_count], ..Self::default() };
        let phi_values = phi_values(&module);
        let mut translator =
            Translator { module: &module, host_functions, layout, code, phi_values, function: 0, label: 0, line: 0 };

        // The globals are set up first, and then `main` is called.
        for instruction in &module.types_global_values {
            if instruction.class.opcode == Op::Variable {
                // A variable of an unknown type is an error only where it is used.
                translator.declare_global(instruction);
            } else if instruction.class.opcode == Op::SpecConstantOp {
                return Err((0, "specialisation constants are not available here; use a plain `const`".to_owned()));
            }
        }
        let main = module.entry_points.first().and_then(|entry| translator.function(word(entry, 1)?));
        let label = main.and_then(first_label).ok_or((0, "there is no `main`".to_owned()))?;
        translator.add(Action::Call { label });
        translator.add(Action::Return);

        for instruction in module.functions.iter().flat_map(dr::Function::all_inst_iter) {
            if translator.translate(instruction).is_none() {
                let cause = "this line needs a feature that is not available here, such as a texture, a derivative or \
                    `discard`";
                return Err((translator.line, format!("{cause} (Op{})", instruction.class.opname)));
            }
        }
        Ok(Self { memory: translator.layout.memory, ..translator.code })
    }
}

fn phi_values(module: &Module) -> HashMap<u32, Vec<(u32, u32)>> {
    let mut by_label = HashMap::<u32, Vec<_>>::new();
    for phi in module.all_inst_iter().filter(|instruction| instruction.class.opcode == Op::Phi) {
        for &[value, label] in Vec::from_iter(words(phi, 0)).as_chunks().0 {
            by_label.entry(label).or_default().extend(phi.result_id.map(|target| (target, value)));
        }
    }
    by_label
}

fn first_label(function: &dr::Function) -> Option<u32> {
    function.blocks.first()?.label_id()
}

/// Each method returns `None` for an instruction that it cannot translate.
impl<'a> Translator<'a> {
    fn function(&self, id: u32) -> Option<&'a dr::Function> {
        self.module.functions.iter().find(|function| function.def_id() == Some(id))
    }

    fn add(&mut self, action: Action) {
        let numbers = match &action {
            Action::Forget(slot) | Action::Copy { from: slot, .. } | Action::Store { from: slot, .. } => slot.size,
            Action::Load { to, .. } | Action::Compute { to, .. } => to.size,
            Action::Choose { cases, .. } => cases.len(),
            _ => 0,
        };
        let steps = 1 + (numbers / NUMBERS_IN_A_STEP) as u64;
        self.code.instructions.push(Instruction { action, line: self.line, steps });
    }

    fn operand(&self, instruction: &dr::Instruction, index: usize) -> Option<Variable> {
        self.layout.value(word(instruction, index)?)
    }

    fn result(&self, instruction: &dr::Instruction) -> Option<Variable> {
        self.layout.value(instruction.result_id?)
    }

    fn copy(&mut self, to: &Variable, from: &Variable) {
        self.add(Action::Copy { to: to.address, from: from.slot() });
    }

    fn declare_global(&mut self, instruction: &dr::Instruction) -> Option<()> {
        let id = instruction.result_id?;
        let name = self.layout.name(id).to_owned();
        if !name.starts_with("tealight_") {
            self.declare(instruction)?;
        }
        self.code.globals.insert(name, self.layout.storage(id)?);
        Some(())
    }

    fn declare(&mut self, instruction: &dr::Instruction) -> Option<()> {
        let storage = self.layout.storage(instruction.result_id?)?;
        match self.operand(instruction, 1) {
            Some(initial_value) => self.copy(&storage, &initial_value),
            None => self.add(Action::Forget(storage.slot())),
        }
        Some(())
    }

    fn translate(&mut self, instruction: &dr::Instruction) -> Option<()> {
        match instruction.class.opcode {
            Op::Line => self.line = word(instruction, 1)? as usize,
            Op::NoLine | Op::FunctionParameter | Op::FunctionEnd | Op::SelectionMerge | Op::LoopMerge => {}
            Op::Phi => {}
            Op::Undef => {
                let to = self.result(instruction)?.slot();
                let (operation, if_undefined) = (Operation::Componentwise(|_, _, _| f64::NAN), NO_RETURN);
                self.add(Action::Compute { to, operands: [to; 3], operation, if_undefined });
            }
            Op::Function => self.function = instruction.result_id?,
            Op::Label => {
                self.label = instruction.result_id?;
                *self.code.starts.get_mut(self.label as usize)? = self.code.instructions.len();
            }
            Op::Branch | Op::BranchConditional | Op::Switch => self.branch(instruction)?,
            Op::FunctionCall => self.call(instruction)?,
            Op::ReturnValue => {
                self.copy(&self.layout.value(self.function)?, &self.operand(instruction, 0)?);
                self.add(Action::Return);
            }
            Op::Return | Op::Unreachable => self.add(Action::Return),

            Op::Variable => self.declare(instruction)?,
            Op::Load => {
                let pointer = self.operand(instruction, 0)?.address;
                self.add(Action::Load { to: self.result(instruction)?.slot(), pointer });
            }
            Op::Store => {
                let pointer = self.operand(instruction, 0)?.address;
                self.add(Action::Store { pointer, from: self.operand(instruction, 1)?.slot() });
            }
            Op::AccessChain => self.access_chain(instruction)?,
            Op::CopyObject | Op::CompositeConstruct | Op::CompositeExtract | Op::CompositeInsert => {
                self.composite(instruction)?;
            }
            Op::VectorShuffle => self.shuffle(instruction)?,
            Op::Transpose => self.transpose(instruction)?,

            Op::ExtInst => self.built_in(instruction)?,
            Op::Bitcast => {
                let from = self.operand(instruction, 0)?.of_type.scalar()?;
                let to = self.result(instruction)?.of_type.scalar()?;
                self.compute(instruction, 0, operators::bitcast(from, to), NO_DEFINED_RESULT)?;
            }
            opcode => self.compute(instruction, 0, operators::operator(opcode)?, NO_DEFINED_RESULT)?,
        }
        Some(())
    }

    fn branch(&mut self, instruction: &dr::Instruction) -> Option<()> {
        for (target, value) in self.phi_values.remove(&self.label).unwrap_or_default() {
            self.copy(&self.layout.value(target)?, &self.layout.value(value)?);
        }
        if instruction.class.opcode == Op::Branch {
            self.add(Action::Jump { label: word(instruction, 0)? });
            return Some(());
        }
        let condition = self.operand(instruction, 0)?;
        let mut cases = Vec::new();
        if instruction.class.opcode == Op::BranchConditional {
            cases.push((0.0, word(instruction, 2)?));
        } else {
            for &[bits, label] in Vec::from_iter(words(instruction, 2)).as_chunks().0 {
                cases.push((condition.of_type.scalar()?.number_from(bits), label));
            }
        }
        self.add(Action::Choose { condition: condition.address, cases, otherwise: word(instruction, 1)? });
        Some(())
    }

    fn call(&mut self, instruction: &dr::Instruction) -> Option<()> {
        let id = word(instruction, 0)?;
        let arguments: Vec<Variable> = words(instruction, 1).map(|id| self.layout.value(id)).collect::<Option<_>>()?;
        let result = self.result(instruction)?;
        let name = self.layout.name(id).to_owned();
        if self.host_functions.contains(&name) {
            self.add(Action::CallHost { name, arguments, result: result.slot() });
            return Some(());
        }
        let function = self.function(id)?;
        for (parameter, argument) in function.parameters.iter().zip(&arguments) {
            self.copy(&self.result(parameter)?, argument);
        }
        self.add(Action::Call { label: first_label(function)? });
        self.copy(&result, &self.layout.value(id)?);
        Some(())
    }

    /// Makes a pointer to a part of a variable.
    fn access_chain(&mut self, instruction: &dr::Instruction) -> Option<()> {
        let (result, base) = (self.result(instruction)?, self.operand(instruction, 0)?);
        self.copy(&result, &base);
        let pointer = result.address;
        let Shape::Pointer(whole) = &base.of_type.shape else { return None };
        let mut target = whole.clone();
        for id in words(instruction, 1) {
            let index = self.layout.value(id)?.address;
            if let Shape::List { item, length } = &target.shape {
                self.add(Action::Index { pointer, index, length: *length, item_size: item.size });
                target = item.clone();
            } else {
                // The index of a struct's member is always a constant.
                let (offset, member) = target.part(self.layout.memory[index] as usize)?;
                self.add(Action::Advance { pointer, offset });
                target = member;
            }
        }
        Some(())
    }

    /// Builds a value from parts, takes a part out of one, or replaces a part.
    fn composite(&mut self, instruction: &dr::Instruction) -> Option<()> {
        let result = self.result(instruction)?;
        let part_of = |whole: Variable, first_index| {
            words(instruction, first_index).try_fold(whole, |outer, index| outer.part(index as usize))
        };
        match instruction.class.opcode {
            Op::CompositeExtract => self.copy(&result, &part_of(self.operand(instruction, 0)?, 1)?),
            Op::CompositeInsert => {
                self.copy(&result, &self.operand(instruction, 1)?);
                self.copy(&part_of(result, 2)?, &self.operand(instruction, 0)?);
            }
            _ => {
                let mut to = result.address;
                for id in words(instruction, 0) {
                    let from = self.layout.value(id)?.slot();
                    self.add(Action::Copy { to, from });
                    to += from.size;
                }
            }
        }
        Some(())
    }

    /// A swizzle, which picks components from two vectors.
    fn shuffle(&mut self, instruction: &dr::Instruction) -> Option<()> {
        let (first, second) = (self.operand(instruction, 0)?, self.operand(instruction, 1)?);
        let result = self.result(instruction)?;
        for (place, picked) in words(instruction, 2).enumerate() {
            let picked = picked as usize;
            let component = first.part(picked).or_else(|| second.part(picked - first.of_type.size))?;
            self.copy(&result.part(place)?, &component);
        }
        Some(())
    }

    fn transpose(&mut self, instruction: &dr::Instruction) -> Option<()> {
        let (result, matrix) = (self.result(instruction)?, self.operand(instruction, 0)?);
        let rows = matrix.part(0)?.of_type.size;
        for index in 0..matrix.of_type.size {
            let (column, row) = (index / rows, index % rows);
            self.copy(&result.part(row)?.part(column)?, &matrix.part(column)?.part(row)?);
        }
        Some(())
    }

    fn built_in(&mut self, instruction: &dr::Instruction) -> Option<()> {
        let function = GlslStd450Op::from_u32(word(instruction, 1)?)?;
        if function != GlslStd450Op::Modf {
            return self.compute(instruction, 2, functions::built_in(function)?, functions::why_undefined(function));
        }
        // `modf` writes the whole part through a pointer, and returns the fraction.
        self.compute(instruction, 2, Operation::Componentwise(|x, _, _| x.trunc()), NO_DEFINED_RESULT)?;
        let (pointer, from) = (self.operand(instruction, 3)?.address, self.result(instruction)?.slot());
        self.add(Action::Store { pointer, from });
        self.compute(instruction, 2, Operation::Componentwise(|x, _, _| x.fract()), NO_DEFINED_RESULT)
    }

    fn compute(
        &mut self,
        instruction: &dr::Instruction,
        first_operand: usize,
        operation: Operation,
        if_undefined: &'static str,
    ) -> Option<()> {
        let result = self.result(instruction).filter(|result| result.of_type.size <= LARGEST_RESULT)?;
        let slot = |index| self.operand(instruction, first_operand + index).map(|operand| operand.slot());
        let first: Slot = slot(0)?;
        let second = slot(1).unwrap_or(first);
        let third = slot(2).unwrap_or(second);
        let to = result.slot();
        self.add(Action::Compute { to, operands: [first, second, third], operation, if_undefined });
        if let Some(operation) = result.of_type.scalar().and_then(operators::wrap) {
            self.add(Action::Compute { to, operands: [to; 3], operation, if_undefined });
        }
        Some(())
    }
}
