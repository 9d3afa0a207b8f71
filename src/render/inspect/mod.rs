//! Looking inside a frame: the pixel probe, and the count of lights at each pixel.

mod corners;
mod environment;
mod explain;
mod indirect;
mod inspection;
mod layers;
mod light_load;
mod located;
mod probe;
mod result;
mod words;

pub use environment::ProbedEnvironment;
pub use indirect::{ProbedIndirectLight, ProbedReflection};
pub use inspection::{Inspection, Subject};
pub use layers::ProbedLayers;
pub use light_load::LightLoad;
pub use located::Located;
pub use probe::DrawnScene;
pub use result::{Probe, ProbedLight, ProbedMicrofacet, ProbedRect};
pub use words::{Cover, InspectedPixel, SurfaceWords, Words};
