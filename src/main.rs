//! The `autc` command.

fn main() -> std::process::ExitCode {
    autc::run_command()
}
