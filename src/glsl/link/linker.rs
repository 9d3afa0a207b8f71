//! Copies the programs' types, variables and functions into the shader, under new numbers.

use std::collections::HashMap;

use rspirv::{
    binary::Assemble,
    dr::{self, Block, Function, Instruction, Module, Operand, Operand::IdRef},
};
use spirv::{Op, SelectionControl};

use super::linkable::Linkable;

/// A program declares these two, and its calls of them go to the shader's functions of the same names.
pub const INPUT: &str = "tealight_input";
pub const OUTPUT: &str = "tealight_output";
/// The shader calls this with a program's place in the list. It gets a new body here.
const RUN: &str = "tealight_run";
/// Each turn of a program's loops first asks this function of the shader's.
const MAY_LOOP: &str = "tealight_may_loop";

/// A shader that never calls `RUN` stays as it is. `None` if the shader lacks one of the other three functions.
pub fn link(shader: &[u32], programs: &[&Linkable]) -> Option<Vec<u32>> {
    let module = dr::load_words(shader).ok()?;
    if find_function(&module, RUN).is_none() {
        return Some(shader.to_vec());
    }
    let mut linker = Linker { next_id: module.header.as_ref()?.bound, module };
    let mut mains = Vec::new();
    for Linkable(program) in programs {
        mains.push(linker.add_program(program)?);
    }
    linker.fill_run(&mains)?;
    linker.module.header.as_mut()?.bound = linker.next_id;
    Some(linker.module.assemble())
}

struct Linker {
    module: Module,
    next_id: u32,
}

/// From a program's numbers to the shader's.
struct NewIds {
    offset: u32,
    /// What the shader has already.
    shared: HashMap<u32, u32>,
}

impl NewIds {
    fn apply_to(&self, instruction: &mut Instruction) {
        let in_operands = instruction.operands.iter_mut().filter_map(Operand::id_ref_any_mut);
        for id in in_operands.chain(&mut instruction.result_id).chain(&mut instruction.result_type) {
            *id = self.shared.get(id).copied().unwrap_or(*id + self.offset);
        }
    }
}

impl Linker {
    fn new_id(&mut self) -> u32 {
        self.next_id += 1;
        self.next_id - 1
    }

    /// Returns the new number of the program's `main`.
    fn add_program(&mut self, program: &Module) -> Option<u32> {
        let mut ids = NewIds { offset: self.next_id, shared: HashMap::new() };
        self.next_id += program.header.as_ref()?.bound;
        for import in &program.ext_inst_imports {
            let own = self.module.ext_inst_imports.iter().find(|own| own.operands == import.operands)?;
            ids.shared.insert(import.result_id?, own.result_id?);
        }
        for name in [INPUT, OUTPUT] {
            ids.shared.insert(find_function(program, name)?.def_id()?, find_function(&self.module, name)?.def_id()?);
        }
        for global in program.types_global_values.iter().filter(|global| global.result_id.is_some()) {
            self.add_global(global, &mut ids)?;
        }
        for function in program
            .functions
            .iter()
            .filter(|function| function.def_id().is_some_and(|id| !ids.shared.contains_key(&id)))
        {
            let mut function = function.clone();
            // The lines belong to a file that the shader does not carry.
            function
                .blocks
                .iter_mut()
                .for_each(|block| block.instructions.retain(|item| item.class.opcode != Op::Line));
            function.all_inst_iter_mut().for_each(|instruction| ids.apply_to(instruction));
            self.guard_loops(&mut function)?;
            self.module.functions.push(function);
        }
        Some(program.entry_points.first()?.operands[1].id_ref_any()? + ids.offset)
    }

    fn add_global(&mut self, global: &Instruction, ids: &mut NewIds) -> Option<()> {
        let mut new = global.clone();
        ids.apply_to(&mut new);
        // A module may declare each type only once, unless that is an array or a struct.
        let opcode = new.class.opcode;
        let must_be_shared = new.result_type.is_none() && !matches!(opcode, Op::TypeArray | Op::TypeStruct);
        let is_the_same =
            |own: &&Instruction| must_be_shared && own.class.opcode == opcode && own.operands == new.operands;
        if let Some(own) = self.module.types_global_values.iter().find(is_the_same) {
            ids.shared.insert(global.result_id?, own.result_id?);
            return Some(());
        }
        if opcode == Op::Variable {
            // The entry point lists every global variable that it uses.
            self.module.entry_points.first_mut()?.operands.push(IdRef(new.result_id?));
        }
        self.module.types_global_values.push(new);
        Some(())
    }

    /// The interpreter has run the program with many inputs, but not with all. A loop that never ends would hang the GPU.
    fn guard_loops(&mut self, function: &mut Function) -> Option<()> {
        let may_loop = find_function(&self.module, MAY_LOOP)?.def.clone()?;
        let result_type = function.def.as_ref()?.result_type;
        let is_void = |item: &Instruction| item.result_id == result_type && item.class.opcode == Op::TypeVoid;
        let returns_nothing = self.module.types_global_values.iter().any(is_void);
        for block in &mut function.blocks {
            let new_id = self.new_id();
            match &mut block.instructions[..] {
                [.., merge, branch] if merge.class.opcode == Op::LoopMerge && branch.class.opcode == Op::Branch => {
                    let (body, after_loop) = (branch.operands[0].clone(), merge.operands[0].clone());
                    *branch = plain(Op::BranchConditional, vec![IdRef(new_id), body, after_loop]);
                    let call = Instruction::new(
                        Op::FunctionCall,
                        may_loop.result_type,
                        Some(new_id),
                        vec![IdRef(may_loop.result_id?)],
                    );
                    block.instructions.insert(block.instructions.len() - 2, call);
                }
                // What follows `while (true)` can now be reached.
                [.., last] if last.class.opcode == Op::Unreachable && returns_nothing => {
                    *last = plain(Op::Return, vec![])
                }
                [.., last] if last.class.opcode == Op::Unreachable => {
                    *last = Instruction::new(Op::Undef, result_type, Some(new_id), vec![]);
                    block.instructions.push(plain(Op::ReturnValue, vec![IdRef(new_id)]));
                }
                _ => {}
            }
        }
        Some(())
    }

    /// Gives `tealight_run` the body `switch (program) { case 0: main_0(); break; ... }`.
    fn fill_run(&mut self, mains: &[u32]) -> Option<()> {
        let mut run = find_function(&self.module, RUN)?.clone();
        let (void, program) = (run.def.as_ref()?.result_type, run.parameters.first()?.result_id?);
        let (start, end) = (self.new_id(), self.new_id());
        let mut choices = vec![IdRef(program), IdRef(end)];
        let mut cases = Vec::new();
        for (place, &main) in (0..).zip(mains) {
            let label = self.new_id();
            choices.extend([Operand::LiteralBit32(place), IdRef(label)]);
            let call = Instruction::new(Op::FunctionCall, void, Some(self.new_id()), vec![IdRef(main)]);
            cases.push(block(label, vec![call, plain(Op::Branch, vec![IdRef(end)])]));
        }
        let merge = plain(Op::SelectionMerge, vec![IdRef(end), Operand::SelectionControl(SelectionControl::NONE)]);
        run.blocks = vec![block(start, vec![merge, plain(Op::Switch, choices)])];
        run.blocks.extend(cases);
        run.blocks.push(block(end, vec![plain(Op::Return, vec![])]));
        let old = self.module.functions.iter_mut().find(|function| function.def_id() == run.def_id())?;
        *old = run;
        Some(())
    }
}

/// The compiler adds the types of the parameters to a function's name.
fn find_function<'a>(module: &'a Module, name: &str) -> Option<&'a Function> {
    let id = module.debug_names.iter().find_map(|item| match &item.operands[..] {
        [IdRef(id), Operand::LiteralString(own)] if own.split_once('(').is_some_and(|(own, _)| own == name) => {
            Some(*id)
        }
        _ => None,
    })?;
    module.functions.iter().find(|function| function.def_id() == Some(id))
}

/// An instruction that has no result.
fn plain(opcode: Op, operands: Vec<Operand>) -> Instruction {
    Instruction::new(opcode, None, None, operands)
}

fn block(label: u32, instructions: Vec<Instruction>) -> Block {
    Block { label: Some(Instruction::new(Op::Label, None, Some(label), vec![])), instructions }
}
