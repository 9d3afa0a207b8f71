//! The `tealight` command.

fn main() -> std::process::ExitCode {
    tealight::run_command_line()
}
