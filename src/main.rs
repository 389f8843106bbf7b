//! The `mirrorball` program.

fn main() -> std::process::ExitCode {
    mirrorball::run_command_line()
}
