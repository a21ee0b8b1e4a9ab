//! The `lce-index` command.

fn main() -> std::process::ExitCode {
    lce_index::run(std::env::args_os()).into()
}
