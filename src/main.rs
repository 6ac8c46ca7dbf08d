fn main() -> std::process::ExitCode {
    prestar::run_command_line()
}
