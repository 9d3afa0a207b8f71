//! Finds the mistakes in a wrong answer: the fewest variants that together give the answer's result for every input.

use super::{
    description::{Description, Variant},
    variants::VariantCaller,
};

/// The explanations that are tried, in this order. Each is a number of exact variants and a number of open-ended ones.
/// An open-ended variant fits many answers, so it comes after the simplest exact explanations.
const SIZES: [(usize, usize); 6] = [(1, 0), (2, 0), (0, 1), (3, 0), (1, 1), (0, 2)];

/// One call of the student's function.
pub struct Trial<'a> {
    pub inputs: &'a [f64],
    pub expected: &'a [f64],
    pub result: Vec<f64>,
}

/// The largest difference of two results in any component. Above 1, it is relative to the expected number.
pub fn difference(result: &[f64], expected: &[f64]) -> f64 {
    let mut largest: f64 = 0.0;
    for (&result, &expected) in result.iter().zip(expected) {
        if result == expected || (result.is_nan() && expected.is_nan()) {
            continue;
        }
        let scaled = (result - expected).abs() / expected.abs().max(1.0);
        largest = largest.max(if scaled.is_nan() { f64::INFINITY } else { scaled });
    }
    largest
}

pub struct Diagnosis<'a> {
    variants: &'a [Variant],
    tolerance: f64,
    caller: VariantCaller<'a>,
    /// The indices of the variants that are no mistakes.
    right_variants: Vec<usize>,
}

impl<'a> Diagnosis<'a> {
    pub fn new(description: &'a Description, caller: VariantCaller<'a>) -> Self {
        let variants = description.variants.as_slice();
        let right_variants = indices(variants, |variant| variant.is_right);
        Self { variants, tolerance: description.tolerance(), caller, right_variants }
    }

    /// Whether a solution with these mistakes could give the trial's result. It may also make a choice that the task
    /// leaves open.
    pub fn fits(&mut self, mistakes: &[usize], trial: &Trial) -> bool {
        let mut choices = [None].into_iter().chain(self.right_variants.iter().copied().map(Some));
        choices.any(|choice| {
            let result = self.caller.call(mistakes.iter().copied().chain(choice), trial.inputs);
            result.is_some_and(|result| difference(&trial.result, result) <= self.tolerance)
        })
    }

    /// The indices of the answer's mistakes. There are none if nothing fits, or if equally simple explanations
    /// disagree. The search is quickest with the wrong trials first.
    pub fn find_mistakes(&mut self, trials: &[&Trial]) -> Vec<usize> {
        let exact = indices(self.variants, |variant| !variant.is_right && !variant.is_open_ended);
        let open_ended = indices(self.variants, |variant| !variant.is_right && variant.is_open_ended);
        for (exact_count, open_ended_count) in SIZES {
            let mut fitting = Vec::new();
            for exact_part in subsets(&exact, exact_count) {
                for open_ended_part in subsets(&open_ended, open_ended_count) {
                    let mistakes = [exact_part.as_slice(), &open_ended_part].concat();
                    if trials.iter().all(|trial| self.fits(&mistakes, trial)) {
                        fitting.push(mistakes);
                    }
                }
            }
            if !fitting.is_empty() {
                return self.agreed_by_all(&fitting);
            }
        }
        Vec::new()
    }

    /// The mistakes of the first explanation whose kinds are in all the other explanations too.
    fn agreed_by_all(&self, explanations: &[Vec<usize>]) -> Vec<usize> {
        let kind = |index: &usize| &self.variants[*index].mistake;
        let is_in_all = |index: &usize| {
            explanations.iter().all(|explanation| explanation.iter().any(|other| kind(other) == kind(index)))
        };
        explanations[0].iter().copied().filter(is_in_all).collect()
    }

    /// Whether the trial shows each of the mistakes: without any one of them, its result would be another.
    pub fn shows_all(&mut self, mistakes: &[usize], trial: &Trial) -> bool {
        subsets(mistakes, mistakes.len().saturating_sub(1)).iter().all(|fewer| !self.fits(fewer, trial))
    }

    pub fn message(&mut self, mistake: usize, inputs: &[f64]) -> String {
        self.caller.message(self.variants, mistake, inputs)
    }
}

fn indices(variants: &[Variant], is_wanted: impl Fn(&Variant) -> bool) -> Vec<usize> {
    (0..variants.len()).filter(|&index| is_wanted(&variants[index])).collect()
}

/// Every way to choose `count` of the items, in their order.
fn subsets(items: &[usize], count: usize) -> Vec<Vec<usize>> {
    if count == 0 {
        return vec![Vec::new()];
    }
    let mut all = Vec::new();
    for (place, &first) in items.iter().enumerate() {
        for rest in subsets(&items[place + 1..], count - 1) {
            all.push([&[first], rest.as_slice()].concat());
        }
    }
    all
}
