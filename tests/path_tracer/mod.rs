//! The path tracer: light whose answer is known, the commands around it, and the window.

mod auto_lighting;
mod awkward_scenes;
mod commands;
mod denoiser;
mod known_answers;
mod lessons;
mod like_raster;
mod long_renders;
mod window;

use crate::common::ways::{BOTH_TRACERS, WAYS, Way};

impl Way {
    fn options(self, more: &str) -> String {
        format!("--path-trace {} {more}", self.tracer_option())
    }
}
