//! Marks an answer: calls it with a few thousand inputs, and compares its results with the solution's.

use std::path::Path;

use super::{
    Example, Exercise, Function, Marking, Verdict,
    diagnosis::{Diagnosis, Trial, difference},
    inputs,
    variants::Variants,
};
use crate::{
    Error, Result, files,
    glsl::{Refusal, Source},
    limits,
};

/// A worked example is easiest to follow if its result is wrong by about this much.
const CLEAR_DIFFERENCE: std::ops::Range<f64> = 0.1..2.0;

pub struct Marked {
    pub marking: Marking,
    /// `None` unless the file compiles and ends.
    pub answer: Option<Function>,
}

pub struct Checker {
    pub exercise: Exercise,
    pub solution: Function,
    pub(super) given: Option<Source>,
    variants: Option<Variants>,
    inputs: Vec<Vec<f64>>,
    /// The solution's result for each of the inputs.
    expected: Vec<Vec<f64>>,
}

impl Exercise {
    /// Marks the student's file. `None` if there is no such file, or if it cannot be marked.
    pub fn verdict(self) -> Option<Verdict> {
        let path = Some(self.answer_path()).filter(|path| files::exists(path))?;
        let marked = Checker::new(self).and_then(|checker| checker.mark_file(&path));
        let marked = marked.inspect_err(|error| log::warn!("cannot mark {}: {error}", path.display()));
        Some(marked.ok()?.marking.verdict)
    }
}

impl Checker {
    /// Compiles the exercise's own files, and checks that they agree with each other.
    pub fn new(exercise: Exercise) -> Result<Self> {
        let given = exercise.given()?;
        let solution_file = exercise.source("solution.glsl")?;
        let compile_solution =
            || Function::compile(&exercise.description.function, Function::start_text(given.as_ref()), &solution_file);
        let (solution, (inputs, variants)) = rayon::join(compile_solution, || {
            rayon::join(|| inputs::choose(&exercise, given.as_ref()), || Variants::compile(&exercise, given.as_ref()))
        });
        let (solution, inputs, variants) = (solution?, inputs?, variants?);

        let mut expected = Vec::new();
        let mut solution_caller = solution.caller();
        let mut variant_caller = variants.as_ref().map(|variants| variants.caller(&solution));
        for inputs in &inputs {
            let refuse = |file: &Path, cause: &str| {
                Error::in_file(file, format_args!("{cause} for the inputs {}", solution.typed_inputs(inputs)))
            };
            let result = solution_caller.call(inputs).ok().filter(|result| result.iter().all(|x| x.is_finite()));
            let result = result.ok_or_else(|| refuse(&solution_file.path, "it gives no finite result"))?;
            if let Some(caller) = &mut variant_caller
                && caller.call([], inputs).is_none_or(|own| difference(own, result) > exercise.description.tolerance())
            {
                let file = solution_file.path.with_file_name("variants.glsl");
                return Err(refuse(&file, "with every variant off, it must give the solution's result. It does not"));
            }
            expected.push(result.to_vec());
        }
        Ok(Self { exercise, solution, given, variants, inputs, expected })
    }

    /// An `Err` is never the fault of the student's file.
    pub fn mark_file(&self, path: &Path) -> Result<Marked> {
        let compiled = Source::read(path).map_err(Refusal::from).and_then(|file| {
            Function::compile(&self.exercise.description.function, Function::start_text(self.given.as_ref()), &file)
        });
        match compiled {
            Ok(answer) => {
                let marking = self.mark(&answer);
                let ends = marking.verdict != Verdict::TimedOut;
                Ok(Marked { marking, answer: ends.then_some(answer) })
            }
            Err(Refusal::Faulty(fault)) => {
                Ok(Marked { marking: Marking::of_fault(Verdict::DoesNotCompile, fault), answer: None })
            }
            Err(Refusal::TooHeavy(fault)) => {
                Ok(Marked { marking: Marking::of_fault(Verdict::TimedOut, fault), answer: None })
            }
            Err(Refusal::Failed(error)) => Err(error),
        }
    }

    fn mark(&self, answer: &Function) -> Marking {
        let mut caller = answer.caller();
        let mut trials = Vec::new();
        for (inputs, expected) in self.inputs.iter().zip(&self.expected) {
            let Ok(result) = caller.call(inputs) else {
                let limit = limits::STEPS_IN_A_CALL;
                let message =
                    format!("Your function was stopped after {limit} steps. Look for a loop that never ends.");
                let example = Some(Example::new(answer, inputs, expected));
                return Marking { example, ..Marking::new(Verdict::TimedOut, message) };
            };
            trials.push(Trial { inputs, expected, result: result.to_vec() });
        }

        let description = &self.exercise.description;
        let mut diagnosis = self.variants.as_ref().map(|variants| Diagnosis::new(description, variants.caller(answer)));
        let (right, wrong): (Vec<&Trial>, Vec<&Trial>) = trials.iter().partition(|trial| {
            difference(&trial.result, trial.expected) <= description.tolerance()
                || diagnosis.as_mut().is_some_and(|diagnosis| diagnosis.fits(&[], trial))
        });
        if wrong.is_empty() {
            return Marking::new(Verdict::Right, format!("Your function is right for all {} inputs.", trials.len()));
        }
        // A function that ignores its inputs, as the stub does, has no mistake that could be named.
        if trials.iter().all(|trial| trial.result == trials[0].result) {
            let sentence = "Your function gives the same result for all inputs.".to_owned();
            return explain(answer, clearest(&wrong, |_| true), vec![sentence], Vec::new());
        }
        match &mut diagnosis {
            Some(diagnosis) => self.name_mistakes(answer, diagnosis, &wrong, &right),
            None => explain(answer, clearest(&wrong, |_| true), vec![share_of_wrong(&wrong, &right)], Vec::new()),
        }
    }

    fn name_mistakes(
        &self,
        answer: &Function,
        diagnosis: &mut Diagnosis,
        wrong: &[&Trial],
        right: &[&Trial],
    ) -> Marking {
        let mistakes = diagnosis.find_mistakes(&[wrong, right].concat());
        let trial = clearest(wrong, |trial| diagnosis.shows_all(&mistakes, trial));
        let mut sentences = Vec::new();
        let mut kinds = Vec::new();
        for &mistake in &mistakes {
            sentences.push(diagnosis.message(mistake, trial.inputs));
            let kind = self.exercise.description.variants[mistake].mistake.clone();
            kinds.extend(kind.filter(|kind| !kinds.contains(kind)));
        }
        if mistakes.is_empty() {
            sentences.push(share_of_wrong(wrong, right));
        }
        explain(answer, trial, sentences, kinds)
    }
}

fn share_of_wrong(wrong: &[&Trial], right: &[&Trial]) -> String {
    format!("Your function is wrong for {} of {} inputs. Here is one of them.", wrong.len(), wrong.len() + right.len())
}

/// The trial to show as the worked example. `wrong` is not empty.
fn clearest<'a>(wrong: &[&'a Trial<'a>], mut shows_the_mistakes: impl FnMut(&Trial) -> bool) -> &'a Trial<'a> {
    let error = |trial: &Trial| difference(&trial.result, trial.expected);
    let mut candidates = Vec::from_iter(wrong.iter().copied().filter(|trial| shows_the_mistakes(trial)));
    if candidates.is_empty() {
        candidates = wrong.to_vec();
    }
    let clear = candidates.iter().find(|trial| CLEAR_DIFFERENCE.contains(&error(trial)));
    let worst = candidates.iter().max_by(|a, b| error(a).total_cmp(&error(b)));
    clear.or(worst).expect("there is a wrong trial")
}

fn explain(answer: &Function, trial: &Trial, mut sentences: Vec<String>, mistakes: Vec<String>) -> Marking {
    let example = Example::new(answer, trial.inputs, trial.expected);
    if let Some((line, cause)) = example.undefined {
        sentences.push(format!("In line {line}, {cause}. GLSL does not say what happens then, and GPUs differ."));
    }
    // Two decimals could make a small difference vanish.
    let decimals = if difference(&trial.result, trial.expected) < 0.02 { 4 } else { 2 };
    let expected = format!("{:.decimals$}", example.expected);
    sentences.push(match trial.result.iter().any(|number| number.is_nan()) {
        true => format!("Your result is undefined, and {expected} is right."),
        false => format!("You gave {:.decimals$}, and {expected} is right.", answer.typed_result(&trial.result)),
    });
    let line = example.undefined.map(|(line, _)| line);
    Marking { verdict: Verdict::Wrong, mistakes, line, message: sentences.join(" "), example: Some(example) }
}
