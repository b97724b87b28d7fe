//! The `wemi` command.

fn main() -> std::process::ExitCode {
    wemi::cli::main()
}
