//! The program around the renderer: the command line and the window.

mod brdf_plots;
mod capture;
mod cli;
mod clips;
mod commands;
mod console;
#[cfg(windows)]
mod console_close;
mod flip;
mod orbit;
mod setup;
mod signals;
mod split_view;
mod statistics;
mod tracing;
mod window;

use std::process::ExitCode;

use clap::Parser;
pub use window::{Key, Keys, show, show_with};

use self::cli::{Cli, Command};
use crate::{Error, Result, gpu::validation, text};

/// Runs the `tealight` command on this process's arguments, and returns its exit status.
pub fn run_command_line() -> ExitCode {
    let cli = Cli::try_parse().unwrap_or_else(|_| {
        // clap's error quotes the argument that it refuses. So the arguments are parsed again with their control
        // characters escaped.
        Cli::parse_from(std::env::args_os().map(|argument| text::escaped(argument.display())));
        Cli::parse()
    });
    console::start_logging();
    keep_freed_memory();
    match run(cli) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            log::error!("{error}");
            ExitCode::FAILURE
        }
    }
}

/// glibc gives free memory at the top of its heap back to the system. So the memory that a frame or a driver allocates
/// for each draw causes page faults every time. After one large block has been freed, glibc keeps up to twice that
/// block's size, as mallopt(3) describes.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(16 << 20)));
}

fn run(cli: Cli) -> Result<()> {
    match cli.command {
        None => window::run(cli.window),
        Some(Command::Exercise(arguments)) => commands::exercise::run(arguments),
        Some(Command::Check(arguments)) => commands::check::run(arguments),
        Some(Command::Render(arguments)) => commands::render::run(arguments),
        Some(Command::Compare(arguments)) => commands::compare::run(arguments),
        Some(Command::Brdf(arguments)) => commands::brdf::run(&arguments),
        Some(Command::Merge(arguments)) => commands::merge::run(arguments),
        Some(Command::Bench(arguments)) => commands::bench::run(arguments),
        Some(Command::Probe(arguments)) => commands::probe(arguments),
        Some(Command::Capture(arguments)) => commands::capture(arguments),
        Some(Command::Pipelines(arguments)) => commands::pipelines::run(arguments),
        Some(Command::Selftest { case, device }) => commands::selftest::run(&device.setup(), case.as_deref()),
        Some(Command::Report(arguments)) => commands::report::run(&arguments),
        Some(Command::New { folder, chapter }) => commands::new::run(&folder, chapter),
        Some(Command::Shaders { folder }) => commands::shaders::run(&folder),
        Some(Command::Scenes { name }) => commands::lists::scenes(name),
        Some(Command::Devices { validate }) => commands::lists::devices(validate),
        Some(Command::Keys) => console::print(window::keys::table()),
        Some(Command::Completions { shell }) => commands::lists::completions(shell),
    }?;
    // The messages are counted last, since leaks are reported while the device is destroyed.
    match validation::message_count() {
        0 => Ok(()),
        count => Err(Error::new(format_args!("the validation layer reported {count} problems"))),
    }
}
