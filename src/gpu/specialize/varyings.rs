//! Removes the varyings that a specialised vertex shader never writes. A driver that does not link its stages would
//! store and interpolate them all for each triangle.

use std::collections::HashSet;

use spirv::{Decoration, Op, StorageClass};

use super::module::{Instruction, Writer, instructions};

/// Returns the vertex shader, and the locations that it has lost.
pub fn without_unwritten_outputs(vertex_shader: &[u32]) -> (Vec<u32>, Vec<u32>) {
    // Several variables may then share one location.
    if instructions(vertex_shader).any(is_component_decoration) {
        return (vertex_shader.to_vec(), Vec::new());
    }
    let mut unwritten = located_variables(vertex_shader, StorageClass::Output);
    // A number that only looks like the variable's id keeps the variable too, which does no harm.
    for instruction in instructions(vertex_shader).skip_while(|instruction| instruction.opcode != Op::Function) {
        unwritten.retain(|(id, _)| !instruction.operands.contains(id));
    }
    let (ids, locations) = unwritten.into_iter().unzip();
    (without_variables(vertex_shader, ids), locations)
}

/// What the fragment shader would have read at these locations was undefined, and stays so.
pub fn without_inputs(fragment_shader: &[u32], locations: &[u32]) -> Vec<u32> {
    if locations.is_empty() {
        return fragment_shader.to_vec();
    }
    let inputs = located_variables(fragment_shader, StorageClass::Input).into_iter();
    without_variables(fragment_shader, inputs.filter(|(_, at)| locations.contains(at)).map(|(id, _)| id).collect())
}

fn is_component_decoration(instruction: Instruction) -> bool {
    instruction.opcode == Op::Decorate && instruction.operands[1] == Decoration::Component as u32
}

/// Each variable's id, and its location.
fn located_variables(module: &[u32], class: StorageClass) -> Vec<(u32, u32)> {
    let (mut decorated, mut variables) = (Vec::new(), Vec::new());
    for instruction in instructions(module).take_while(|instruction| instruction.opcode != Op::Function) {
        match (instruction.opcode, instruction.operands) {
            (Op::Decorate, &[id, decoration, location]) if decoration == Decoration::Location as u32 => {
                decorated.push((id, location));
            }
            (Op::Variable, &[_, id, own_class, ..]) if own_class == class as u32 => {
                variables.extend(decorated.iter().find(|(own_id, _)| *own_id == id));
            }
            _ => {}
        }
    }
    variables
}

fn without_variables(module: &[u32], mut pointers: HashSet<u32>) -> Vec<u32> {
    let mut writer = Writer::new(module);
    for instruction in instructions(module) {
        match (instruction.opcode, instruction.operands) {
            (Op::Variable, [_, id, ..]) if pointers.contains(id) => writer.remove(instruction),
            (Op::AccessChain, &[_, id, base, ..]) if pointers.contains(&base) => {
                pointers.insert(id);
                writer.remove(instruction);
            }
            // The extended instructions are `interpolateAtCentroid` and its like.
            (Op::Load, &[type_id, id, pointer, ..]) | (Op::ExtInst, &[type_id, id, _, _, pointer, ..])
                if pointers.contains(&pointer) =>
            {
                writer.add(Op::Undef, &[type_id, id]);
            }
            _ => writer.keep(instruction),
        }
    }
    writer.finish()
}
