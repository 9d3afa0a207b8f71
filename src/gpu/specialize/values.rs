//! The numbers and Booleans of a module that are known before it runs.

use spirv::Op;

use super::module::{Instruction, id_bound};

/// The bits of each id that is a known scalar. Booleans are 0 or 1.
pub struct Values(Vec<Option<u32>>);

impl Values {
    pub fn new(module: &[u32]) -> Self {
        Self(vec![None; id_bound(module)])
    }

    pub fn get(&self, id: u32) -> Option<u32> {
        self.0[id as usize]
    }

    /// Returns whether the value was unknown until now.
    pub fn set(&mut self, id: u32, value: Option<u32>) -> bool {
        value.is_some() && std::mem::replace(&mut self.0[id as usize], value).is_none()
    }

    /// Works out the instruction's result, if it can. Returns whether it was unknown until now.
    pub fn learn_from(&mut self, instruction: Instruction) -> bool {
        let &[_, id, ref operands @ ..] = instruction.operands else { return false };
        let value = match (instruction.opcode, operands) {
            (Op::Constant, &[bits]) => Some(bits),
            (Op::ConstantTrue, _) => Some(1),
            (Op::ConstantFalse, _) => Some(0),
            (Op::SpecConstantOp, &[operation, ref rest @ ..]) => {
                Op::from_u32(operation).and_then(|op| self.evaluate(op, rest))
            }
            (operation, _) => self.evaluate(operation, operands),
        };
        self.set(id, value)
    }

    /// It knows only the operations that the shaders use on their constants.
    fn evaluate(&self, operation: Op, operands: &[u32]) -> Option<u32> {
        let operand = |place: usize| self.get(operands[place]);
        let is_either = |value| operand(0) == Some(value) || operand(1) == Some(value);
        Some(match operation {
            Op::LogicalAnd | Op::BitwiseAnd if is_either(0) => 0,
            Op::LogicalOr if is_either(1) => 1,
            Op::LogicalAnd | Op::BitwiseAnd => operand(0)? & operand(1)?,
            Op::LogicalOr | Op::BitwiseOr => operand(0)? | operand(1)?,
            Op::LogicalNot => (operand(0)? == 0).into(),
            Op::IEqual | Op::LogicalEqual => (operand(0)? == operand(1)?).into(),
            Op::INotEqual => (operand(0)? != operand(1)?).into(),
            Op::ULessThan => (operand(0)? < operand(1)?).into(),
            Op::UGreaterThan => (operand(0)? > operand(1)?).into(),
            Op::UGreaterThanEqual => (operand(0)? >= operand(1)?).into(),
            Op::ShiftRightLogical => operand(0)?.checked_shr(operand(1)?)?,
            Op::Select => operand(if operand(0)? != 0 { 1 } else { 2 })?,
            Op::CopyObject => operand(0)?,
            _ => return None,
        })
    }
}
