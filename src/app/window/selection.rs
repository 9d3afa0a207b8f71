//! The light or the object that the user has chosen.

use crate::Scene;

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

    pub fn object(index: usize) -> Self {
        Self::Object { index, grid_index: [0; 3] }
    }

    /// Undo may have removed what was chosen.
    pub fn is_in(self, scene: &Scene) -> bool {
        match self {
            Self::Light { index, .. } => index < scene.lights.len(),
            Self::Object { index, .. } => index < scene.objects.len(),
        }
    }

    pub fn light_index(self) -> Option<usize> {
        if let Self::Light { index, .. } = self { Some(index) } else { None }
    }
}
