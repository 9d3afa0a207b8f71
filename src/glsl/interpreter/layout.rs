//! Gives each value of a SPIR-V module its type and its place in memory, and writes the constants there.

use std::{collections::HashMap, sync::Arc};

use rspirv::dr::{Instruction, Module, Operand};
use spirv::Op;

use super::{
    Variable,
    types::{Scalar, Shape, Type},
};
use crate::limits;

#[derive(Default)]
pub struct Layout {
    pub memory: Vec<f64>,
    /// The values, by their SPIR-V ids. A function's value is what it has returned.
    values: HashMap<u32, Variable>,
    types: HashMap<u32, Arc<Type>>,
    names: HashMap<u32, String>,
    member_names: HashMap<(u32, u32), String>,
}

/// The number of one of an instruction's operands: an id, or a literal.
pub fn word(instruction: &Instruction, index: usize) -> Option<u32> {
    match instruction.operands.get(index)? {
        Operand::IdRef(word) | Operand::LiteralBit32(word) | Operand::LiteralExtInstInteger(word) => Some(*word),
        _ => None,
    }
}

/// The operands from `first` on.
pub fn words(instruction: &Instruction, first: usize) -> impl Iterator<Item = u32> {
    (first..).map_while(|index| word(instruction, index))
}

impl Layout {
    /// `None` if the values need more memory than the limit. A value of a type that is not known here, such as a
    /// sampler, gets no place.
    pub fn new(module: &Module) -> Option<Self> {
        let mut layout = Self::default();
        for instruction in module.all_inst_iter() {
            layout.note_name(instruction);
            let Some(id) = instruction.result_id else { continue };
            if let Some(shape) = layout.shape(id, instruction) {
                layout.types.insert(id, Type::new(shape));
            } else if let Some(of_type) = instruction.result_type.and_then(|id| layout.types.get(&id)).cloned() {
                let value = Variable { address: layout.allocate(of_type.size)?, of_type };
                if let (Op::Variable, Shape::Pointer(target)) = (instruction.class.opcode, &value.of_type.shape) {
                    layout.memory[value.address] = layout.allocate(target.size)? as f64;
                } else if let Some(constant) = layout.constant(instruction, &value.of_type) {
                    layout.memory[value.slot().range()].copy_from_slice(&constant);
                }
                layout.values.insert(id, value);
            }
        }
        Some(layout)
    }

    pub fn value(&self, id: u32) -> Option<Variable> {
        self.values.get(&id).cloned()
    }

    /// What the pointer of an `OpVariable` points to.
    pub fn storage(&self, id: u32) -> Option<Variable> {
        let pointer = self.values.get(&id)?;
        let Shape::Pointer(target) = &pointer.of_type.shape else { return None };
        Some(Variable { address: self.memory[pointer.address] as usize, of_type: target.clone() })
    }

    /// A function's name is given without the list of types that the compiler adds to it.
    pub fn name(&self, id: u32) -> &str {
        self.names.get(&id).and_then(|name| name.split('(').next()).unwrap_or_default()
    }

    fn allocate(&mut self, size: usize) -> Option<usize> {
        let address = self.memory.len();
        let end = address.checked_add(size).filter(|&end| end <= limits::NUMBERS_IN_A_PROGRAM)?;
        self.memory.resize(end, f64::NAN);
        Some(address)
    }

    fn note_name(&mut self, instruction: &Instruction) {
        match (instruction.class.opcode, instruction.operands.as_slice()) {
            (Op::Name, [Operand::IdRef(id), Operand::LiteralString(name)]) => {
                self.names.insert(*id, name.clone());
            }
            (Op::MemberName, [Operand::IdRef(id), Operand::LiteralBit32(index), Operand::LiteralString(name)]) => {
                self.member_names.insert((*id, *index), name.clone());
            }
            _ => {}
        }
    }

    /// `None` unless the instruction declares a type that the interpreter knows.
    fn shape(&self, id: u32, instruction: &Instruction) -> Option<Shape> {
        let type_at = |index| self.types.get(&word(instruction, index)?).cloned();
        Some(match instruction.class.opcode {
            Op::TypeVoid => Shape::Void,
            Op::TypeBool => Shape::Scalar(Scalar::Bool),
            Op::TypeInt => Shape::Scalar(if word(instruction, 1)? == 1 { Scalar::Int } else { Scalar::Uint }),
            Op::TypeFloat => Shape::Scalar(Scalar::Float),
            Op::TypeVector | Op::TypeMatrix => {
                Shape::List { item: type_at(0)?, length: word(instruction, 1)? as usize }
            }
            Op::TypeArray => {
                let length = self.memory[self.values.get(&word(instruction, 1)?)?.address];
                Shape::List { item: type_at(0)?, length: length as usize }
            }
            Op::TypeStruct => {
                let mut members = Vec::new();
                for index in 0..instruction.operands.len() {
                    // A struct that the compiler makes for `frexp` has no names.
                    let name = self.member_names.get(&(id, index as u32)).cloned().unwrap_or_default();
                    members.push((name, type_at(index)?));
                }
                Shape::Struct(members)
            }
            Op::TypePointer => Shape::Pointer(type_at(1)?),
            _ => return None,
        })
    }

    /// `None` unless the instruction declares a constant.
    fn constant(&self, instruction: &Instruction, of_type: &Type) -> Option<Vec<f64>> {
        let numbers = match instruction.class.opcode {
            Op::ConstantTrue | Op::SpecConstantTrue => vec![1.0],
            Op::ConstantFalse | Op::SpecConstantFalse | Op::ConstantNull => vec![0.0; of_type.size],
            Op::Constant | Op::SpecConstant => match (instruction.operands.first()?, of_type.scalar()?) {
                (Operand::LiteralBit32(bits), scalar) => vec![scalar.number_from(*bits)],
                (Operand::LiteralBit64(bits), Scalar::Float) => vec![f64::from_bits(*bits)],
                _ => return None,
            },
            Op::ConstantComposite | Op::SpecConstantComposite => {
                let mut numbers = Vec::new();
                for part in words(instruction, 0) {
                    numbers.extend(&self.memory[self.values.get(&part)?.slot().range()]);
                }
                numbers
            }
            _ => return None,
        };
        (numbers.len() == of_type.size).then_some(numbers)
    }
}
