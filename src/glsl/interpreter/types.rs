//! GLSL's types, as far as the interpreter needs them: how many numbers a value has, and where its parts are.

use std::sync::Arc;

#[derive(Debug)]
pub struct Type {
    /// How many numbers a value of this type has.
    pub size: usize,
    pub(super) shape: Shape,
}

#[derive(Debug)]
pub(super) enum Shape {
    Void,
    Scalar(Scalar),
    /// A vector, an array, or a matrix as a list of columns.
    List {
        item: Arc<Type>,
        length: usize,
    },
    Struct(Vec<(String, Arc<Type>)>),
    Pointer(Arc<Type>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Scalar {
    Bool,
    Int,
    Uint,
    Float,
}

impl Scalar {
    /// The number that a 32-bit literal of this type stands for.
    pub fn number_from(self, bits: u32) -> f64 {
        match self {
            Self::Float => f32::from_bits(bits).into(),
            Self::Int => bits.cast_signed().into(),
            Self::Uint | Self::Bool => bits.into(),
        }
    }
}

impl Type {
    pub(super) fn new(shape: Shape) -> Arc<Self> {
        let size = match &shape {
            Shape::Void => 0,
            Shape::Scalar(_) | Shape::Pointer(_) => 1,
            Shape::List { item, length } => item.size.saturating_mul(*length),
            Shape::Struct(members) => members.iter().map(|(_, member)| member.size).fold(0, usize::saturating_add),
        };
        Arc::new(Self { size, shape })
    }

    /// The type of an item or of a member, and how many numbers come before it.
    pub(super) fn part(&self, index: usize) -> Option<(usize, Arc<Self>)> {
        match &self.shape {
            Shape::List { item, length } if index < *length => Some((index * item.size, item.clone())),
            Shape::Struct(members) => {
                let (_, member) = members.get(index)?;
                Some((members[..index].iter().map(|(_, earlier)| earlier.size).sum(), member.clone()))
            }
            _ => None,
        }
    }

    /// The kind of number in a scalar, a vector or a matrix.
    pub(super) fn scalar(&self) -> Option<Scalar> {
        match &self.shape {
            Shape::Scalar(scalar) => Some(*scalar),
            Shape::List { item, .. } => item.scalar(),
            _ => None,
        }
    }
}
