//! Whether a program is fit to run on a GPU.

use std::collections::HashMap;

use rspirv::dr::{self, Module, Operand};
use spirv::{Capability, Op, StorageClass};

use crate::{
    glsl::{Fault, Program, Source},
    limits,
};

/// A program that needs nothing but its own variables, and that is small enough for a driver to compile.
pub struct Linkable(pub(super) Module);

impl Linkable {
    /// `source` is the user's part of it, for messages.
    pub fn new(program: &Program, source: &Source) -> Result<Self, Fault> {
        let refuse = |words: &[&str], cause: &str| {
            Fault::new(&source.path, words.iter().find_map(|word| source.first_line_with(word)), cause)
        };
        let module = dr::load_bytes(program.spirv()).map_err(|error| refuse(&[], &error.to_string()))?;
        if module.capabilities.iter().any(|needed| needed.operands != [Operand::Capability(Capability::Shader)]) {
            return Err(refuse(
                &["double", "dvec2", "dvec3", "dvec4"],
                "it needs a feature that not every GPU has, such as `double`",
            ));
        }
        let mut globals = module.types_global_values.iter().filter(|item| item.class.opcode == Op::Variable);
        if globals.any(|variable| variable.operands[0] != Operand::StorageClass(StorageClass::Private)) {
            return Err(refuse(
                &["uniform", "buffer", "layout", "shared"],
                "it has a `uniform`, `in`, `out` or `gl_` variable. Use a parameter in its place",
            ));
        }
        if program.code.number_count() > limits::NUMBERS_IN_A_BRDF || inlined_size(&module) > limits::STEPS_IN_A_BRDF {
            return Err(refuse(&[], "it has too much code, or too large an array, to run for every pixel"));
        }
        Ok(Self(module))
    }
}

/// A driver copies each function into its callers. A few short functions can so become millions of instructions.
fn inlined_size(module: &Module) -> u64 {
    let mut sizes = HashMap::new();
    // GLSL has no recursion, so each round finds the size of at least one more function.
    while sizes.len() < module.functions.len() {
        let known = sizes.len();
        for function in &module.functions {
            let size = function.all_inst_iter().try_fold(0_u64, |sum, instruction| match instruction.class.opcode {
                Op::FunctionCall => Some(sum.saturating_add(*sizes.get(&instruction.operands[0].id_ref_any())?)),
                Op::Line => Some(sum),
                _ => Some(sum.saturating_add(1)),
            });
            sizes.extend(size.map(|size| (function.def_id(), size)));
        }
        if sizes.len() == known {
            return u64::MAX;
        }
    }
    sizes.into_values().max().unwrap_or(0)
}
