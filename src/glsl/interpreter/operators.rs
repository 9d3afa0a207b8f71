//! GLSL's operators, conversions and comparisons: the arithmetic of SPIR-V's core.

use spirv::Op;

use super::{
    instruction::Operation::{self, Componentwise, Selective, Whole},
    types::Scalar,
};

/// A result of type `int` or `uint` must then go through [`wrap`].
pub fn operator(opcode: Op) -> Option<Operation> {
    Some(match opcode {
        Op::FNegate | Op::SNegate => Componentwise(|a, _, _| -a),
        Op::FAdd | Op::IAdd => Componentwise(|a, b, _| a + b),
        Op::FSub | Op::ISub => Componentwise(|a, b, _| a - b),
        Op::FMul | Op::VectorTimesScalar | Op::MatrixTimesScalar => Componentwise(|a, b, _| a * b),
        Op::FDiv => Componentwise(|a, b, _| a / b),
        Op::FMod | Op::SMod | Op::UMod => Componentwise(|a, b, _| a - b * (a / b).floor()),
        Op::IMul => Componentwise(|a, b, _| bits(a).wrapping_mul(bits(b)).into()),
        Op::SDiv | Op::UDiv => Componentwise(|a, b, _| if b == 0.0 { f64::NAN } else { (a / b).trunc() }),

        Op::Not => Componentwise(|a, _, _| (!bits(a)).into()),
        Op::BitwiseAnd => Componentwise(|a, b, _| (bits(a) & bits(b)).into()),
        Op::BitwiseOr => Componentwise(|a, b, _| (bits(a) | bits(b)).into()),
        Op::BitwiseXor => Componentwise(|a, b, _| (bits(a) ^ bits(b)).into()),
        Op::ShiftLeftLogical => Componentwise(|a, b, _| bits(a).checked_shl(bits(b)).map_or(f64::NAN, f64::from)),
        Op::ShiftRightLogical | Op::ShiftRightArithmetic => Componentwise(|a, b, _| (a / b.exp2()).floor()),
        Op::BitReverse => Componentwise(|a, _, _| bits(a).reverse_bits().into()),
        Op::BitCount => Componentwise(|a, _, _| bits(a).count_ones().into()),
        Op::BitFieldUExtract => Componentwise(|a, offset, count| (a / offset.exp2()).floor() % count.exp2()),

        Op::ConvertFToS | Op::ConvertFToU => Componentwise(|a, _, _| a.trunc()),
        Op::ConvertSToF | Op::ConvertUToF | Op::FConvert => Componentwise(|a, _, _| a),

        Op::FOrdEqual | Op::IEqual | Op::LogicalEqual => Componentwise(|a, b, _| (a == b).into()),
        Op::FOrdNotEqual | Op::FUnordNotEqual | Op::INotEqual | Op::LogicalNotEqual => {
            Componentwise(|a, b, _| (a != b).into())
        }
        Op::FOrdLessThan | Op::SLessThan | Op::ULessThan => Componentwise(|a, b, _| (a < b).into()),
        Op::FOrdGreaterThan | Op::SGreaterThan | Op::UGreaterThan => Componentwise(|a, b, _| (a > b).into()),
        Op::FOrdLessThanEqual | Op::SLessThanEqual | Op::ULessThanEqual => Componentwise(|a, b, _| (a <= b).into()),
        Op::FOrdGreaterThanEqual | Op::SGreaterThanEqual | Op::UGreaterThanEqual => {
            Componentwise(|a, b, _| (a >= b).into())
        }
        Op::IsInf => Componentwise(|a, _, _| a.is_infinite().into()),
        Op::IsNan => Selective(|a, _, _| a.is_nan().into()),

        Op::LogicalNot => Componentwise(|a, _, _| 1.0 - a),
        // The compiler may work out both sides of `&&`, `||` and `?:`, although GLSL uses only one of them.
        Op::LogicalAnd => Selective(|a, b, _| select(a, b, 0.0)),
        Op::LogicalOr => Selective(|a, b, _| select(a, 1.0, b)),
        Op::Select => Selective(select),
        Op::Any => Whole(|result, [a, _, _]| result[0] = a.iter().fold(0.0, |any, &next| select(any, 1.0, next))),
        Op::All => Whole(|result, [a, _, _]| result[0] = a.iter().product()),

        Op::Dot => Whole(|result, [a, b, _]| result[0] = dot(a, b)),
        Op::MatrixTimesVector | Op::VectorTimesMatrix | Op::MatrixTimesMatrix | Op::OuterProduct => Whole(multiply),
        Op::VectorExtractDynamic => Whole(|result, [vector, index, _]| {
            if (0.0..vector.len() as f64).contains(&index[0]) {
                result[0] = vector[index[0] as usize];
            }
        }),
        _ => return None,
    })
}

/// Keeps the bits of a number and changes its type, as `floatBitsToUint` and `uint(int)` do.
pub fn bitcast(from: Scalar, to: Scalar) -> Operation {
    match (from, to) {
        (Scalar::Float, _) => Componentwise(|a, _, _| (a as f32).to_bits().into()),
        (_, Scalar::Float) => Componentwise(|a, _, _| f32::from_bits(bits(a)).into()),
        _ => Componentwise(|a, _, _| a),
    }
}

/// Brings a whole number back into the 32 bits of its type.
pub fn wrap(scalar: Scalar) -> Option<Operation> {
    match scalar {
        Scalar::Int => Some(Componentwise(|a, _, _| bits(a).cast_signed().into())),
        Scalar::Uint => Some(Componentwise(|a, _, _| bits(a).into())),
        Scalar::Bool | Scalar::Float => None,
    }
}

fn bits(whole_number: f64) -> u32 {
    whole_number as i64 as u32
}

fn select(condition: f64, if_true: f64, if_false: f64) -> f64 {
    match condition {
        0.0 => if_false,
        1.0 => if_true,
        _ => f64::NAN,
    }
}

pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The product of two matrices, which are stored column by column. A vector is a matrix with one row or one column.
fn multiply(product: &mut [f64], [left, right, _]: [&[f64]; 3]) {
    // The three sizes are rows × shared, shared × columns and rows × columns.
    let shared = (left.len() * right.len() / product.len()).isqrt();
    let rows = left.len() / shared;
    for (index, element) in product.iter_mut().enumerate() {
        let (column, row) = (index / rows, index % rows);
        *element = (0..shared).map(|k| left[k * rows + row] * right[column * shared + k]).sum();
    }
}
