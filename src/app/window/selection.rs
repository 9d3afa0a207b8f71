//! The light or the object that the user has chosen.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Selection {
    /// The gizmo stands at one instance of a grid, and edits them all.
    Light {
        index: usize,
        instance: u32,
    },
    Object {
        index: usize,
        grid_index: [u32; 3],
    },
}

impl Selection {
    pub fn light(index: usize) -> Self {
        Self::Light { index, instance: 0 }
    }

    pub fn light_index(self) -> Option<usize> {
        if let Self::Light { index, .. } = self { Some(index) } else { None }
    }
}
