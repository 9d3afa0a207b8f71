//! GLSL's built-in functions, by the formulas in chapter 8 of its specification.

use glam::{DMat4, DVec3};
use spirv::GlslStd450Op as Function;

use super::{
    instruction::Operation::{self, Componentwise, Whole},
    operators::dot,
};

pub const NO_DEFINED_RESULT: &str = "a calculation such as 0 / 0 has no defined result";

/// How a function comes to have an undefined result.
pub fn why_undefined(function: Function) -> &'static str {
    match function {
        Function::Pow => "`pow` is given a negative base, or 0 with an exponent that is not positive",
        Function::Sqrt | Function::InverseSqrt => "a square root is taken of a negative number",
        Function::Log | Function::Log2 => "a logarithm is taken of a negative number",
        Function::Asin | Function::Acos => "`acos` or `asin` is given a number outside -1 to 1",
        Function::Normalize => "`normalize` is given a vector of length 0",
        Function::MatrixInverse => "`inverse` is given a matrix that has no inverse",
        _ => NO_DEFINED_RESULT,
    }
}

pub fn built_in(function: Function) -> Option<Operation> {
    Some(match function {
        Function::Round | Function::RoundEven => Componentwise(|x, _, _| x.round_ties_even()),
        Function::Trunc => Componentwise(|x, _, _| x.trunc()),
        Function::Floor => Componentwise(|x, _, _| x.floor()),
        Function::Ceil => Componentwise(|x, _, _| x.ceil()),
        Function::Fract => Componentwise(|x, _, _| x - x.floor()),
        Function::FAbs | Function::SAbs => Componentwise(|x, _, _| x.abs()),
        Function::FSign | Function::SSign => Componentwise(|x, _, _| if x == 0.0 { 0.0 } else { x.signum() }),
        Function::FMin | Function::SMin | Function::UMin => Componentwise(|x, y, _| x.min(y)),
        Function::FMax | Function::SMax | Function::UMax => Componentwise(|x, y, _| x.max(y)),
        Function::FClamp | Function::SClamp | Function::UClamp => Componentwise(|x, low, high| x.max(low).min(high)),
        Function::FMix => Componentwise(|x, y, share| x * (1.0 - share) + y * share),
        Function::Step => Componentwise(|edge, x, _| (x >= edge).into()),
        Function::SmoothStep => Componentwise(|from, to, x| {
            let t = ((x - from) / (to - from)).clamp(0.0, 1.0);
            t * t * (3.0 - 2.0 * t)
        }),
        Function::Fma => Componentwise(|a, b, c| a * b + c),
        Function::Ldexp => Componentwise(|x, exponent, _| x * exponent.exp2()),
        Function::FindUMsb => Componentwise(|x, _, _| if x == 0.0 { -1.0 } else { x.log2().floor() }),
        Function::ModfStruct => Whole(|result, [x, _, _]| split(result, x, |x| (x.fract(), x.trunc()))),
        Function::FrexpStruct => Whole(|result, [x, _, _]| split(result, x, significand_and_exponent)),

        Function::Radians => Componentwise(|x, _, _| x.to_radians()),
        Function::Degrees => Componentwise(|x, _, _| x.to_degrees()),
        Function::Sin => Componentwise(|x, _, _| x.sin()),
        Function::Cos => Componentwise(|x, _, _| x.cos()),
        Function::Tan => Componentwise(|x, _, _| x.tan()),
        Function::Asin => Componentwise(|x, _, _| x.asin()),
        Function::Acos => Componentwise(|x, _, _| x.acos()),
        Function::Atan => Componentwise(|x, _, _| x.atan()),
        Function::Atan2 => Componentwise(|y, x, _| y.atan2(x)),
        Function::Sinh => Componentwise(|x, _, _| x.sinh()),
        Function::Cosh => Componentwise(|x, _, _| x.cosh()),
        Function::Tanh => Componentwise(|x, _, _| x.tanh()),
        Function::Asinh => Componentwise(|x, _, _| x.asinh()),
        Function::Acosh => Componentwise(|x, _, _| x.acosh()),
        Function::Atanh => Componentwise(|x, _, _| x.atanh()),

        Function::Pow => Componentwise(|base, exponent, _| pow(base, exponent)),
        Function::Exp => Componentwise(|x, _, _| x.exp()),
        Function::Exp2 => Componentwise(|x, _, _| x.exp2()),
        Function::Log => Componentwise(|x, _, _| x.ln()),
        Function::Log2 => Componentwise(|x, _, _| x.log2()),
        Function::Sqrt => Componentwise(|x, _, _| x.sqrt()),
        Function::InverseSqrt => Componentwise(|x, _, _| 1.0 / x.sqrt()),

        Function::Length => Whole(|result, [v, _, _]| result[0] = dot(v, v).sqrt()),
        Function::Distance => Whole(|result, [a, b, _]| {
            result[0] = a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt();
        }),
        Function::Normalize => Whole(|result, [v, _, _]| scale(result, v, 1.0 / dot(v, v).sqrt())),
        Function::Cross => {
            Whole(|result, [a, b, _]| DVec3::from_slice(a).cross(DVec3::from_slice(b)).write_to_slice(result))
        }
        Function::FaceForward => Whole(|result, [normal, incident, reference]| {
            scale(result, normal, if dot(reference, incident) < 0.0 { 1.0 } else { -1.0 });
        }),
        Function::Reflect => Whole(|result, [incident, normal, _]| {
            combine(result, (incident, 1.0), (normal, -2.0 * dot(normal, incident)));
        }),
        Function::Refract => Whole(refract),
        Function::Determinant => Whole(|result, [matrix, _, _]| result[0] = padded(matrix).determinant()),
        Function::MatrixInverse => Whole(|result, [matrix, _, _]| {
            let (inverse, side) = (padded(matrix).inverse(), matrix.len().isqrt());
            for (index, element) in result.iter_mut().enumerate() {
                *element = inverse.col(index / side)[index % side];
            }
        }),
        _ => return None,
    })
}

/// GLSL leaves a negative base undefined. But `pow(x, 2.0)` is a common way to write a square, so it is let pass.
fn pow(base: f64, exponent: f64) -> f64 {
    let is_defined = base > 0.0 || (base == 0.0 && exponent > 0.0) || exponent == 2.0;
    if is_defined { base.powf(exponent) } else { f64::NAN }
}

fn significand_and_exponent(x: f64) -> (f64, f64) {
    let exponent = if x == 0.0 { 0.0 } else { x.abs().log2().floor() + 1.0 };
    (x / exponent.exp2(), exponent)
}

/// For a function that gives two vectors, one after the other.
fn split(result: &mut [f64], vector: &[f64], into_two: fn(f64) -> (f64, f64)) {
    for (index, &component) in vector.iter().enumerate() {
        (result[index], result[vector.len() + index]) = into_two(component);
    }
}

fn scale(result: &mut [f64], vector: &[f64], factor: f64) {
    for (scaled, component) in result.iter_mut().zip(vector) {
        *scaled = component * factor;
    }
}

/// The sum of two vectors, each times its factor.
fn combine(result: &mut [f64], (a, a_factor): (&[f64], f64), (b, b_factor): (&[f64], f64)) {
    for (index, sum) in result.iter_mut().enumerate() {
        *sum = a[index] * a_factor + b[index] * b_factor;
    }
}

fn refract(result: &mut [f64], [incident, normal, eta]: [&[f64]; 3]) {
    let (eta, cosine) = (eta[0], dot(normal, incident));
    let k = 1.0 - eta * eta * (1.0 - cosine * cosine);
    if k < 0.0 {
        result.fill(0.0);
    } else {
        combine(result, (incident, eta), (normal, -(eta * cosine + k.sqrt())));
    }
}

/// A square matrix in the corner of an identity matrix, which changes neither its determinant nor its inverse.
fn padded(matrix: &[f64]) -> DMat4 {
    let (mut whole, side) = (DMat4::IDENTITY, matrix.len().isqrt());
    for (index, &element) in matrix.iter().enumerate() {
        whole.col_mut(index / side)[index % side] = element;
    }
    whole
}
