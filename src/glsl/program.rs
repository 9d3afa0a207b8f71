//! Joins users' files with code of our own, and compiles the result for the interpreter. Every name in our own code
//! begins with `tealight_`, so that it does not meet a user's.

use std::{path::Path, sync::Arc};

use serde::Serialize;

use super::{
    Fault, HostCall, Machine, Refusal, Source, Value, Variable,
    compiler::{self, Outcome},
    interpreter::Code,
};

/// A `watch` in a loop could otherwise fill the screen.
const MOST_WATCHED: usize = 24;
const FILE_NAME: &str = "program.frag";
/// Textbooks are written for OpenGL, which allows lines such as `uniform vec3 light;` and `in vec3 normal;`.
const OPTIONS: [&str; 5] =
    ["-std=460core", "--target-env=opengl", "-fauto-map-locations", "-fauto-bind-uniforms", "-w"];
const WATCHED_TYPES: &str =
    "bool int uint float double vec2 vec3 vec4 ivec2 ivec3 ivec4 bvec2 bvec3 bvec4 mat2 mat3 mat4";

/// The text of a program, and where each part of it came from.
#[derive(Default)]
pub struct ProgramText {
    text: String,
    parts: Vec<Part>,
    host_functions: Vec<String>,
}

struct Part {
    /// Its first line in the whole text, counted from 1.
    first_line: usize,
    origin: Origin,
}

enum Origin {
    File(Source),
    /// Our own code compiles unless a user's file is wrong. This is what to say then. `{error}` in its cause stands
    /// for the compiler's words.
    Generated(Fault),
}

impl ProgramText {
    /// The file may call `watch(x)`, and may have a `main` of its own, which is not run.
    pub fn add_file(&mut self, source: &Source) {
        self.text += "#define main tealight_unused_main\n";
        if !source.declares("watch") {
            self.add_watch();
        }
        self.add(&source.code, Origin::File(source.clone()));
        // If the file has left a brace open, the compiler stops at this function, and the file's last line is blamed.
        self.text += &format!("#undef main\n#undef watch\nvoid tealight_after_part_{}() {{}}\n", self.parts.len());
    }

    fn add_watch(&mut self) {
        if !self.host_functions.iter().any(|name| name == "tealight_watch") {
            for type_name in WATCHED_TYPES.split(' ') {
                self.add_host_function("void", "tealight_watch", &format!("const {type_name} value"));
            }
        }
        self.text += "#define watch tealight_watch\n";
    }

    /// `blame` is reported if the code does not compile. `{error}` in its cause stands for the compiler's words.
    pub fn add_generated(&mut self, code: &str, blame: Fault) {
        self.add(&format!("{code}\n"), Origin::Generated(blame));
    }

    /// Declares a function whose calls the interpreter passes to its [`Host`](super::Host).
    pub fn add_host_function(&mut self, return_type: &str, name: &str, parameters: &str) {
        let body = if return_type == "void" { String::new() } else { format!("{return_type} unset; return unset;") };
        self.text += &format!("{return_type} {name}({parameters}) {{ {body} }}\n");
        self.host_functions.push(name.to_owned());
    }

    fn add(&mut self, code: &str, origin: Origin) {
        self.parts.push(Part { first_line: 1 + self.text.matches('\n').count(), origin });
        self.text += code;
    }

    /// `main_file` is blamed for an error that has no line.
    pub fn compile(self, main_file: &Path) -> Result<Program, Refusal> {
        let outcome = compiler::compile(FILE_NAME, &[(FILE_NAME, &self.text)], &OPTIONS);
        let spirv = match outcome.map_err(Refusal::Failed)? {
            Outcome::Spirv(spirv) => spirv,
            Outcome::Errors(report) => return Err(self.explain(&report, main_file).into()),
            Outcome::Stopped => {
                let cause = "the compiler was stopped, because this file takes it too much time or memory";
                return Err(Refusal::TooHeavy(Fault::new(main_file, None, cause)));
            }
        };
        match Code::translate(&spirv, &self.host_functions) {
            Ok(code) => Ok(Program { code: Arc::new(code), text: self, spirv }),
            Err((line, cause)) => {
                Err(self.fault_at(line, &cause).unwrap_or_else(|| Fault::new(main_file, None, cause)).into())
            }
        }
    }

    /// Only the first error is told, because it is often the cause of the others.
    fn explain(&self, report: &str, main_file: &Path) -> Fault {
        let first_error = report.lines().find_map(|line| line.split_once("error:"));
        let (place, cause) = first_error.unwrap_or(("", report));
        let cause = in_plain_words(cause);
        let line = place.split(':').nth(1).and_then(|line| line.parse().ok());
        line.and_then(|line| self.fault_at(line, &cause)).unwrap_or_else(|| Fault::new(main_file, None, cause))
    }

    fn part_at(&self, line: usize) -> Option<&Part> {
        self.parts.iter().rfind(|part| part.first_line <= line)
    }

    fn fault_at(&self, line: usize, cause: &str) -> Option<Fault> {
        let part = self.part_at(line)?;
        let source = match &part.origin {
            Origin::File(source) => source,
            Origin::Generated(blame) => {
                return Some(Fault::new(&blame.path, blame.line, blame.cause.replace("{error}", cause)));
            }
        };
        // The compiler notices an unfinished last statement only in whatever follows the file.
        let last_line = source.code.trim_end().lines().count().max(1);
        let own_line = (line - part.first_line + 1).min(last_line);
        let is_after_the_end = line - part.first_line >= last_line;
        let cause = match source.line(own_line).chars().find(|character| !character.is_ascii()) {
            Some(character) => format!(
                "the character `{character}` (U+{:04X}) is not part of GLSL. If you pasted this line, type it again",
                u32::from(character)
            ),
            None if is_after_the_end => "the file ends too soon. A `}`, `)`, `;` or #endif is missing".to_owned(),
            None => cause.replace("tealight_watch", "watch") + advice(cause, source.line(own_line)),
        };
        Some(Fault::new(&source.path, Some(own_line), cause))
    }
}

/// For two mistakes that come from copying an equation's notation.
fn advice(cause: &str, line: &str) -> &'static str {
    let has_vector_for_number = cause.contains("cannot convert return value") || cause.contains("'vec3' to 'float'");
    if cause.starts_with("'^'") {
        ". A power is written `pow(x, n)` in GLSL"
    } else if has_vector_for_number && line.contains('*') {
        ". If you meant a dot product, write `dot(a, b)`: `a * b` of two vectors is a vector"
    } else {
        ""
    }
}

/// The compiler writes `vec3` as "temp highp 3-component vector of float". This uses the names that the user has typed.
fn in_plain_words(error: &str) -> String {
    let words = error.trim().trim_start_matches("'' :").split_whitespace();
    let mut plain = Vec::from_iter(words.filter(|word| *word != "highp")).join(" ");
    for storage in ["temp", "global", "const", "in"] {
        plain = plain.replace(&format!("' {storage} "), "'");
    }
    for size in 2..=4 {
        plain = plain.replace(&format!("{size}-component vector of float"), &format!("vec{size}"));
        plain = plain.replace(&format!("{size}X{size} matrix of float"), &format!("mat{size}"));
    }
    plain.replace("no matching overloaded function found", "there is no function with this name and these types")
}

pub struct Program {
    pub(super) code: Arc<Code>,
    text: ProgramText,
    spirv: Vec<u8>,
}

/// What one call of `watch` was given.
#[derive(Clone, Debug, Serialize)]
pub struct Watched {
    pub line: usize,
    /// The text of that line.
    pub code: String,
    pub value: Value,
}

impl Watched {
    /// The line's number, and the call.
    pub fn label(&self) -> String {
        let call = self.code.find("watch").map_or(self.code.as_str(), |start| &self.code[start..]);
        format!("line {}: {}", self.line, call.split(';').next().unwrap_or(call))
    }
}

impl Program {
    /// Each thread needs a machine of its own.
    pub fn machine(&self) -> Machine {
        Machine::new(self.code.clone())
    }

    pub fn spirv(&self) -> &[u8] {
        &self.spirv
    }

    pub fn global(&self, name: &str) -> Option<&Variable> {
        self.code.global(name)
    }

    /// Adds a call of `watch` to the list.
    pub fn note_watched(&self, call: &HostCall, watched: &mut Vec<Watched>) {
        if let Some(((source, line), value)) = self.locate(call.line).zip(call.first_argument())
            && watched.len() < MOST_WATCHED
        {
            watched.push(Watched { line, code: source.line(line).to_owned(), value });
        }
    }

    /// The user's file that a line of the whole program comes from, and the line's number in that file.
    pub fn locate(&self, line: usize) -> Option<(&Source, usize)> {
        let part = self.text.part_at(line)?;
        match &part.origin {
            Origin::File(source) => Some((source, line - part.first_line + 1)),
            Origin::Generated(_) => None,
        }
    }
}
