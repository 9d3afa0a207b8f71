//! The tutorial, as `tealight new` writes it and plain cargo builds it, in a real window.

mod building;
#[path = "../../src/app/commands/new/chapters.rs"]
mod chapters;
mod finished;
mod new_command;
mod steps;
