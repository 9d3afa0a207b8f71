//! Writes the values of specialisation constants into SPIR-V, which makes them ordinary constants. This is for drivers
//! that cannot specialise some constants, or do it badly.

use std::collections::HashMap;

use spirv::{Decoration, Op};

use super::SpecializationConstant;

const HEADER_WORDS: usize = 5;

/// `module` must be valid SPIR-V. Constants that are not given, and expressions that are not known here, stay as they are.
pub fn freeze(module: &[u32], constants: &[SpecializationConstant]) -> Vec<u32> {
    let mut frozen = module[..HEADER_WORDS].to_vec();
    // The values that are known, by the SPIR-V id that stands for each. Booleans are 0 or 1.
    let mut values = HashMap::new();
    for instruction in instructions(module) {
        let opcode = Op::from_u32(instruction[0] & 0xffff);
        match (opcode, &instruction[1..]) {
            (Some(Op::Decorate), &[id, decoration, constant_id]) if decoration == Decoration::SpecId as u32 => {
                if let Some(constant) = constants.iter().find(|constant| constant.id == constant_id) {
                    values.insert(id, constant.value);
                    continue;
                }
            }
            (Some(Op::Constant), &[_, id, value]) => {
                values.insert(id, value);
            }
            (Some(Op::SpecConstant), &[type_id, id, _]) if values.contains_key(&id) => {
                append(&mut frozen, Op::Constant, &[type_id, id, values[&id]]);
                continue;
            }
            (Some(Op::SpecConstantTrue | Op::SpecConstantFalse), &[type_id, id]) if values.contains_key(&id) => {
                append(&mut frozen, boolean(values[&id] != 0), &[type_id, id]);
                continue;
            }
            (Some(Op::SpecConstantOp), &[type_id, id, operation, ref operands @ ..]) => {
                let operands: Option<Vec<u32>> = operands.iter().map(|operand| values.get(operand).copied()).collect();
                if let Some(is_true) = operands.and_then(|operands| evaluate(Op::from_u32(operation)?, &operands)) {
                    values.insert(id, is_true.into());
                    append(&mut frozen, boolean(is_true), &[type_id, id]);
                    continue;
                }
            }
            _ => {}
        }
        frozen.extend(instruction);
    }
    frozen
}

/// The first word of an instruction holds its length in the high half, and its opcode in the low half.
fn instructions(module: &[u32]) -> impl Iterator<Item = &[u32]> {
    let mut rest = &module[HEADER_WORDS..];
    std::iter::from_fn(move || {
        let length = (rest.first()? >> 16).max(1);
        rest.split_off(..length as usize)
    })
}

fn append(module: &mut Vec<u32>, opcode: Op, operands: &[u32]) {
    let length = 1 + operands.len() as u32;
    module.push(length << 16 | opcode as u32);
    module.extend(operands);
}

fn boolean(is_true: bool) -> Op {
    if is_true { Op::ConstantTrue } else { Op::ConstantFalse }
}

fn evaluate(operation: Op, operands: &[u32]) -> Option<bool> {
    match (operation, operands) {
        (Op::IEqual, [a, b]) => Some(a == b),
        (Op::INotEqual, [a, b]) => Some(a != b),
        (Op::LogicalAnd, &[a, b]) => Some(a != 0 && b != 0),
        (Op::LogicalOr, &[a, b]) => Some(a != 0 || b != 0),
        (Op::LogicalNot, &[a]) => Some(a == 0),
        _ => None,
    }
}
