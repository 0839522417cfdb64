//! The `wavewright-demo` command.

fn main() -> std::process::ExitCode {
    wavewright_demo::run()
}
