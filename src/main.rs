use std::process::ExitCode;

#[cfg(target_os = "linux")]
mod huge_pages;

// With the unwinder linked in, there is one library fewer to load: a fifteenth of a short run.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
unsafe extern "C" {}

fn main() -> ExitCode {
    let status = finita::command_line();
    // A program that reads our output sees its end now, and not once the system has taken back all
    // our memory. For a short run through Python's `subprocess`, that often saves a millisecond.
    #[cfg(target_os = "linux")]
    for stream in [libc::STDOUT_FILENO, libc::STDERR_FILENO] {
        // SAFETY: everything has been written and flushed, and nothing opens a file after this.
        unsafe { libc::close(stream) };
    }
    status
}
