//! Runs compiled GLSL on the CPU. A driver may do anything with a loop that never ends, or with `pow` of a negative
//! number. Here the first is stopped and the second is noticed, in the same way on every computer.
//!
//! Every value is a row of `f64`, which holds any `bool`, `int`, `uint`, `float` or address exactly. NaN stands for
//! "undefined". GLSL has no recursion, so each variable and each intermediate result has one fixed place in memory.

mod functions;
mod instruction;
mod layout;
mod machine;
mod operators;
#[cfg(test)]
mod tests;
mod translate;
mod types;
mod value;

pub use instruction::{Code, Variable};
pub use machine::{Host, HostCall, Machine, Stop};
use types::Type;
pub use value::Value;
