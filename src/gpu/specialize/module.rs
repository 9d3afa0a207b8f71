//! Reads and writes SPIR-V as plain words, which is many times quicker than parsing it.

use std::collections::{HashMap, HashSet};

use rspirv::grammar::{INSTRUCTION_TABLE, OperandKind};
use spirv::Op;

const HEADER_WORDS: usize = 5;

#[derive(Clone, Copy)]
pub struct Instruction<'a> {
    /// `Op::Nop` also stands for an opcode that is not known here.
    pub opcode: Op,
    pub operands: &'a [u32],
    words: &'a [u32],
}

/// The first word of an instruction holds its length in the high half, and its opcode in the low half.
pub fn instructions(module: &[u32]) -> impl Iterator<Item = Instruction<'_>> {
    let mut rest = &module[HEADER_WORDS..];
    std::iter::from_fn(move || {
        let length = (rest.first()? >> 16).max(1);
        let words = rest.split_off(..length as usize)?;
        Some(Instruction { opcode: Op::from_u32(words[0] & 0xffff).unwrap_or(Op::Nop), operands: &words[1..], words })
    })
}

/// Every id of the module is less than this.
pub fn id_bound(module: &[u32]) -> usize {
    module[3] as usize
}

/// Writes a changed copy of a module.
pub struct Writer {
    words: Vec<u32>,
    removed: HashSet<u32>,
    /// For each opcode, which of its operands is its result.
    result_places: HashMap<Op, Option<usize>>,
}

impl Writer {
    pub fn new(module: &[u32]) -> Self {
        Self { words: module[..HEADER_WORDS].to_vec(), removed: HashSet::new(), result_places: HashMap::new() }
    }

    pub fn keep(&mut self, instruction: Instruction) {
        self.words.extend(instruction.words);
    }

    pub fn add(&mut self, opcode: Op, operands: &[u32]) {
        let length = 1 + operands.len() as u32;
        self.words.push(length << 16 | opcode as u32);
        self.words.extend(operands);
    }

    /// Leaves the instruction out, together with all that names or decorates its result.
    pub fn remove(&mut self, Instruction { opcode, operands, .. }: Instruction) {
        let place = *self.result_places.entry(opcode).or_insert_with(|| {
            INSTRUCTION_TABLE.get(opcode).operands.iter().position(|operand| operand.kind == OperandKind::IdResult)
        });
        self.removed.extend(place.map(|place| operands[place]));
    }

    pub fn finish(self) -> Vec<u32> {
        let mut finished = Self::new(&self.words);
        for instruction in instructions(&self.words) {
            match (instruction.opcode, instruction.operands) {
                (Op::Name | Op::Decorate, [target, ..]) if self.removed.contains(target) => {}
                (Op::EntryPoint, operands) => {
                    // Its variables follow its model, its function and its name. The name's last word ends in a zero byte.
                    let name_words = operands[2..].iter().take_while(|&word| word >> 24 != 0).count() + 1;
                    let (start, variables) = operands.split_at(2 + name_words);
                    let kept = variables.iter().filter(|variable| !self.removed.contains(variable));
                    finished.add(Op::EntryPoint, &Vec::from_iter(start.iter().chain(kept).copied()));
                }
                _ => finished.keep(instruction),
            }
        }
        finished.words
    }
}
