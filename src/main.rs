fn main() -> std::process::ExitCode {
    finita::command_line()
}
