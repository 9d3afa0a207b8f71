//! A `.brdf` file, compiled. The same program runs in the interpreter and on the GPU.

use std::{
    collections::BTreeSet,
    hash::{DefaultHasher, Hash, Hasher},
    path::Path,
    sync::{Arc, atomic::AtomicBool},
};

use super::text::{BrdfText, Declared};
use crate::{
    Result,
    glsl::{Fault, INPUT, Linkable, OUTPUT, Program, ProgramText},
    scene::Parameter,
};

/// The inputs are numbered: L, V, `surface_color`, and then the parameters.
const SURFACE_COLOR_INPUT: usize = 2;
pub const FIRST_PARAMETER: usize = 3;
const SIGNATURE: &str = "vec3 BRDF(vec3 L, vec3 V, vec3 N, vec3 X, vec3 Y)";
const SURFACE_COLOR: &str = "surface_color";

pub struct BrdfFile {
    pub text: BrdfText,
    pub(super) program: Program,
    pub linkable: Linkable,
    /// It tells this program from others, and from earlier saves of the same file. It is never 0.
    pub fingerprint: u64,
    pub(super) reads_surface_color: bool,
    /// A slider would otherwise repeat the warning with each step.
    pub(super) has_warned: AtomicBool,
}

impl BrdfFile {
    pub fn read(path: &Path) -> Result<Self> {
        let text = BrdfText::read(path)?;
        let BrdfText { parameters, shader } = &text;
        let mut program = ProgramText::default();
        program.add_host_function("vec4", INPUT, "const int number");
        program.add_host_function("void", OUTPUT, "const vec3 value");
        for (number, declared) in (FIRST_PARAMETER..).zip(parameters) {
            let blame = Fault::new(path, Some(declared.line), "a parameter cannot have this name: {error}");
            program.add_generated(&declaration(declared, number), blame);
        }
        let is_own_name = shader.declares(SURFACE_COLOR) || parameters.iter().any(|own| own.name == SURFACE_COLOR);
        let reads_surface_color = !is_own_name && shader.first_line_with(SURFACE_COLOR).is_some();
        if reads_surface_color {
            program.add_generated(
                &format!("vec3 {SURFACE_COLOR} = {INPUT}({SURFACE_COLOR_INPUT}).rgb;"),
                Fault::new(path, None, "{error}"),
            );
        }
        program.add_file(shader);
        let axes = "vec3(0, 0, 1), vec3(1, 0, 0), vec3(0, 1, 0)";
        program.add_generated(
            &format!("void main() {{ {OUTPUT}(BRDF({INPUT}(0).xyz, {INPUT}(1).xyz, {axes})); }}"),
            Fault::new(path, shader.first_line_with("BRDF"), format_args!("the file must define `{SIGNATURE}`")),
        );

        let program = program.compile(path)?;
        let linkable = Linkable::new(&program, shader)?;
        Ok(Self {
            fingerprint: fingerprint(program.spirv()),
            text,
            program,
            linkable,
            reads_surface_color,
            has_warned: false.into(),
        })
    }

    pub fn path(&self) -> &Path {
        &self.text.shader.path
    }

    /// Each program once.
    pub fn distinct(files: impl IntoIterator<Item = Arc<Self>>) -> Vec<Arc<Self>> {
        let mut distinct = Vec::from_iter(files);
        distinct.sort_by_key(|file| file.fingerprint);
        distinct.dedup_by_key(|file| file.fingerprint);
        distinct
    }

    /// One fingerprint for several files, in any order. That of one file is the file's own. 0 stands for no file.
    pub fn joined(fingerprints: impl Iterator<Item = u64>) -> u64 {
        let distinct = BTreeSet::from_iter(fingerprints.filter(|&fingerprint| fingerprint != 0));
        distinct.into_iter().reduce(|so_far, next| fingerprint((so_far, next))).unwrap_or(0)
    }
}

fn fingerprint(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish().max(1)
}

fn declaration(Declared { name, default, .. }: &Declared, number: usize) -> String {
    match default {
        Parameter::Number(_) => format!("float {name} = {INPUT}({number}).x;"),
        Parameter::Flag(_) => format!("bool {name} = {INPUT}({number}).x != 0.0;"),
        Parameter::Color(_) => format!("vec3 {name} = {INPUT}({number}).rgb;"),
    }
}
