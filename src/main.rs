#[cfg(target_os = "linux")]
mod huge_pages;

// With the unwinder linked in, there is one library fewer to load: a fifteenth of a short run.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {}

fn main() -> std::process::ExitCode {
    finita::command_line()
}
