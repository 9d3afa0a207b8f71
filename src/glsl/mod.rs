//! GLSL that a user has written. This folder compiles it, maps errors back to its lines, and can run it on the CPU or
//! link it into a shader. No Vulkan.

mod compiler;
mod fault;
mod interpreter;
mod link;
mod program;
mod shader_folder;
mod source;

#[cfg(test)]
pub use compiler::{Outcome, compile};
pub use fault::{Fault, Refusal};
pub use interpreter::{Host, HostCall, Machine, Stop, Value, Variable};
pub use link::{INPUT, Linkable, OUTPUT, link};
pub use program::{Program, ProgramText, Watched};
pub use shader_folder::{ShaderFolder, Target};
pub use source::{Source, is_identifier};
