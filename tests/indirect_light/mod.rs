//! Irradiance probes, ambient occlusion and reflections: light whose answer is known, and the frames around them.

mod ambient_occlusion;
mod frames;
mod probes;
mod refinement;
mod reflections;
