//! Looking inside a frame: the pixel probe, and the count of lights at each pixel.

mod corners;
mod explain;
mod inspection;
mod light_load;
mod located;
mod parts;
mod probe;
mod result;
mod words;

pub use explain::{Angle, Explanation, Row, Section};
pub use inspection::{Inspection, Subject};
pub use light_load::LightLoad;
pub use located::Located;
pub use parts::brdf_file::ProbedBrdf;
pub use parts::environment::ProbedEnvironment;
pub use parts::fog::ProbedFog;
pub use parts::indirect::{ProbedIndirectLight, ProbedReflection};
pub use parts::layers::ProbedLayers;
pub use parts::tangent_space::ProbedTangentSpace;
pub use probe::DrawnScene;
pub use result::{Probe, ProbedLight, ProbedMicrofacet, ProbedRect};
pub use words::{Cover, InspectedPixel, SurfaceWords, Words};
