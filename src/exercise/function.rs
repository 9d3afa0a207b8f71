//! One GLSL function, compiled so that it can be called with any inputs. Each file is a program of its own, so the
//! student's names never meet the teacher's.

use super::{
    description::{DESCRIPTION, Description},
    signature::Signature,
};
use crate::glsl::{Fault, Host, HostCall, Machine, Program, ProgramText, Refusal, Source, Stop, Value, Variable};

const IMPORTED: &str = "tealight_imported";

pub struct Function {
    pub(super) program: Program,
    /// A struct with a member for each parameter.
    inputs: Variable,
    result: Variable,
}

/// A call has taken more steps than the limit.
#[derive(Debug)]
pub struct TimedOut;

impl Function {
    /// Starts the text of a program. `given` is the exercise's `given.glsl`.
    pub(super) fn start_text(given: Option<&Source>) -> ProgramText {
        let mut text = ProgramText::default();
        given.inspect(|given| text.add_file(given));
        text
    }

    /// Lets the files that follow in `text` call the student's function, or the solution, by `name`. The host gets
    /// those calls under the name [`IMPORTED`], so a helper that shares `name` is not taken for one.
    pub(super) fn import(text: &mut ProgramText, description: &Description, name: &str) {
        let signature = &description.function;
        text.add_host_function(&signature.return_type, IMPORTED, &signature.as_constants());
        let wrapper = Signature { name: name.to_owned(), ..signature.clone() };
        let code = format!("{wrapper} {{ return {IMPORTED}({}); }}", signature.as_arguments(""));
        text.add_generated(&code, Fault::new(&description.path, None, "{error}"));
    }

    /// `text` is all that comes before the file that defines the function.
    pub(super) fn compile(signature: &Signature, text: ProgramText, file: &Source) -> Result<Self, Refusal> {
        Self::compile_with_call(signature, text, file, |_| {})
    }

    /// `before_call` may add statements that run before the function. They see its parameters by their names.
    pub(super) fn compile_with_call(
        signature: &Signature,
        mut text: ProgramText,
        file: &Source,
        before_call: impl FnOnce(&mut ProgramText),
    ) -> Result<Self, Refusal> {
        let Signature { return_type, name, parameters } = signature;
        let members = signature.as_variables();
        text.add_generated(
            &format!("struct tealight_Inputs {{ {members} }} tealight_inputs; {return_type} tealight_result;"),
            Fault::new(&file.path.with_file_name(DESCRIPTION), None, "`function` is not valid: {error}"),
        );
        text.add_file(file);

        let missing = Fault::new(
            &file.path,
            file.first_line_with(name),
            format_args!("the file must define `{signature}`, with just this name and these types"),
        );
        // The file may have macros with the parameters' names.
        let undefine = String::from_iter(parameters.iter().map(|parameter| format!("#undef {}\n", parameter.name)));
        let call = Signature { name: "tealight_call".into(), ..signature.clone() };
        text.add_generated(&format!("{undefine}{call} {{"), missing.clone());
        before_call(&mut text);
        text.add_generated(&format!("return {name}({}); }}", signature.as_arguments("")), missing.clone());
        let arguments = signature.as_arguments("tealight_inputs.");
        text.add_generated(
            &format!("void main() {{ tealight_result = tealight_call({arguments}); }}"),
            missing.clone(),
        );

        let program = text.compile(&file.path)?;
        let global = |name| program.global(name).cloned().ok_or_else(|| missing.clone());
        Ok(Self { inputs: global("tealight_inputs")?, result: global("tealight_result")?, program })
    }

    pub(super) fn caller(&self) -> Caller<'_> {
        Caller { function: self, machine: self.program.machine() }
    }

    /// Whether this is a call of an imported function with this one's signature, and not a call of `watch`.
    pub(super) fn is_called_by(&self, call: &HostCall) -> bool {
        let sizes = (call.arguments.len(), call.result.len());
        call.name == IMPORTED && sizes == (self.inputs.of_type.size, self.result.of_type.size)
    }

    pub(super) fn typed_inputs(&self, inputs: &[f64]) -> Value {
        Value::new(&self.inputs.of_type, inputs)
    }

    pub(super) fn typed_result(&self, result: &[f64]) -> Value {
        Value::new(&self.result.of_type, result)
    }
}

/// Calls a function again and again, on one thread.
pub(super) struct Caller<'a> {
    pub function: &'a Function,
    pub machine: Machine,
}

impl Caller<'_> {
    /// `inputs` are the numbers of all the arguments, one argument after another.
    pub fn call(&mut self, inputs: &[f64]) -> Result<&[f64], TimedOut> {
        self.call_with_host(inputs, &mut |_| {})
    }

    pub fn call_with_host(&mut self, inputs: &[f64], host: &mut Host) -> Result<&[f64], TimedOut> {
        let Function { inputs: input_variable, result, .. } = self.function;
        self.machine.get_mut(input_variable).copy_from_slice(inputs);
        match self.machine.run(host) {
            Ok(()) => {}
            Err(Stop::Undefined) => self.machine.get_mut(result).fill(f64::NAN),
            Err(Stop::TooManySteps) => return Err(TimedOut),
        }
        Ok(self.machine.get(result))
    }

    /// Answers another program's call of this function. A call that times out leaves the result undefined.
    pub fn answer(&mut self, call: &mut HostCall) {
        if self.function.is_called_by(call)
            && let Ok(result) = self.call(call.arguments)
        {
            call.result.copy_from_slice(result);
        }
    }
}
