//! The Phong renderer: the world, the light buffer, the lit pass and presenting. It imports nothing from `effects`,
//! `speed` or `rays`. They join in through the trait in `feature.rs`.

mod cull_view;
mod feature;
mod frame;
mod frame_desc;
mod lights;
pub mod lit;
pub mod present;
mod world;

pub use cull_view::CullView;
pub use feature::{Feature, Features, NewWorld, Plan, add_all_passes, describe_all, find, find_mut};
pub use frame::Frame;
pub use frame_desc::{FrameDesc, LitShaders};
pub use lights::{LightBuffer, Lights, ShadowCaster};
pub use lit::{IndirectDraws, Lit, LitPart, LitPlan, Transparent};
pub use present::{Drawn, Presenter};
pub use world::{Batch, GROUPS_PER_TASK, InstanceGroup, NamedSurface, RenderScene};
