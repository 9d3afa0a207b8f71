//! Lights without a range reach every pixel. When they are many, a distant group of them shines as one, as in
//! Lightcuts (Walter and others, 2005). A tree holds the groups, and each cluster of the view gets a cut through it.

mod cuts;
mod glossy_bounds;
pub mod grid;
mod node;
mod tree;

pub use cuts::{ChosenCuts, Cuts, MAX_EXACT_LIGHTS};
pub use glossy_bounds::GlossyBounds;
pub use node::can_be_grouped;
pub use tree::{SeenNode, Tree};
