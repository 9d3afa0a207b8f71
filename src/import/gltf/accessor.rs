//! An accessor: an array of numbers or vectors in a buffer view, in any of glTF's forms.

use std::borrow::Cow;

use glam::Vec4;

use super::{
    file::{File, slice},
    json,
    list::{Checked, within},
};
use crate::import::{scalar::Scalar, warnings::quoted};

/// An accessor that holds only zeros needs no bytes in the file. So an accessor may have this many elements more than
/// the file's size could hold.
const FREE_ELEMENTS: u64 = 1 << 20;

pub struct Accessor<'a> {
    pub count: usize,
    /// Numbers in each element.
    pub width: usize,
    scalar: Scalar,
    /// What a normalised integer is divided by.
    divisor: Option<f32>,
    bytes: Cow<'a, [u8]>,
    stride: usize,
}

impl<'a> Accessor<'a> {
    /// `widths` are those that its use allows.
    pub fn new(file: &'a File, index: usize, widths: &[usize]) -> Checked<Self> {
        let json = file.root.accessors.get(index)?;
        Self::empty(json, widths).and_then(|empty| empty.filled(file, json)).map_err(within("accessors", index))
    }

    /// An accessor whose numbers are in Draco data. `decode` is given the number of components, and must not normalise
    /// integers.
    pub fn decoded(
        file: &File,
        index: usize,
        widths: &[usize],
        decode: impl FnOnce(usize) -> Vec<f32>,
    ) -> Checked<Self> {
        let empty = Self::empty(file.root.accessors.get(index)?, widths).map_err(within("accessors", index))?;
        let numbers = decode(empty.width);
        let bytes = numbers.iter().flat_map(|number| number.to_le_bytes()).collect();
        Ok(Self { count: numbers.len() / empty.width, scalar: Scalar::F32, bytes, stride: 4 * empty.width, ..empty })
    }

    fn empty(json: &json::Accessor, widths: &[usize]) -> Checked<Self> {
        let known = [("SCALAR", 1), ("VEC2", 2), ("VEC3", 3), ("VEC4", 4), ("MAT4", 16)].into_iter();
        let width = known.filter(|known| widths.contains(&known.1)).find(|known| known.0 == json.r#type);
        let (_, width) = width.ok_or_else(|| format!("its type, {}, does not suit its use", quoted(&json.r#type)))?;
        let scalar = scalar(json.component_type)?;
        let divisor = json.normalized.then(|| scalar.largest() as f32);
        Ok(Self { count: 0, width, scalar, divisor, bytes: Cow::Borrowed(&[]), stride: width * scalar.size() })
    }

    fn filled(mut self, file: &'a File, json: &json::Accessor) -> Checked<Self> {
        let size = self.stride;
        if let Some(view) = json.buffer_view {
            let bytes = file.view(view)?;
            let stride =
                file.root.buffer_views.get(view)?.byte_stride.filter(|&stride| stride > 0).unwrap_or(size as u64);
            if stride < size as u64 {
                return Err(format!("its elements of {size} bytes overlap in bufferViews[{view}]"));
            }
            let length =
                json.count.checked_sub(1).map_or(0, |last| last.saturating_mul(stride).saturating_add(size as u64));
            let cause = |cause| format!("its {} elements do not fit: {cause} of bufferViews[{view}]", json.count);
            (self.bytes, self.stride) =
                (slice(bytes, json.byte_offset, length).map_err(cause)?.into(), stride as usize);
        } else if json.count > FREE_ELEMENTS && json.count > file.size() {
            return Err(format!("it has no buffer view, and a file of this size cannot hold {} elements", json.count));
        } else {
            self.bytes = vec![0; json.count as usize * size].into();
        }
        self.count = json.count as usize;
        if let Some(sparse) = &json.sparse {
            self.substitute(file, sparse, size).map_err(|cause| format!("sparse: {cause}"))?;
        }
        Ok(self)
    }

    fn substitute(&mut self, file: &File, sparse: &json::Sparse, size: usize) -> Checked<()> {
        let part = |part: &json::SparsePart, size: usize| {
            let bytes = slice(file.view(part.buffer_view)?, part.byte_offset, sparse.count.saturating_mul(size as u64));
            bytes
                .map(|bytes| bytes.chunks(size))
                .map_err(|cause| format!("{cause} of bufferViews[{}]", part.buffer_view))
        };
        let kind = scalar(sparse.indices.component_type)?;
        for (index, value) in part(&sparse.indices, kind.size())?.zip(part(&sparse.values, size)?) {
            let index = kind.read::<false>(index);
            if !(0.0..self.count as f64).contains(&index) {
                return Err(format!("index {index} is past its {} elements", self.count));
            }
            self.bytes.to_mut()[index as usize * self.stride..][..size].copy_from_slice(value);
        }
        Ok(())
    }

    /// One number, as it is stored. `element` is below `count`.
    #[inline]
    pub fn raw(&self, element: usize, component: usize) -> f64 {
        self.scalar.read::<false>(&self.bytes[element * self.stride + component * self.scalar.size()..])
    }

    /// Components that the accessor lacks are taken from (0, 0, 0, 1).
    #[inline]
    pub fn vector(&self, element: usize) -> Vec4 {
        let mut vector = [0.0, 0.0, 0.0, 1.0];
        for (component, value) in vector.iter_mut().enumerate().take(self.width) {
            let raw = self.raw(element, component) as f32;
            *value = self.divisor.map_or(raw, |divisor| (raw / divisor).max(-1.0));
        }
        vector.into()
    }
}

fn scalar(component_type: u32) -> Checked<Scalar> {
    Ok(match component_type {
        5120 => Scalar::I8,
        5121 => Scalar::U8,
        5122 => Scalar::I16,
        5123 => Scalar::U16,
        5125 => Scalar::U32,
        5126 => Scalar::F32,
        other => return Err(format!("{other} is not a componentType")),
    })
}
