//! Whole processes against the clock.

use std::process::Command;
use std::time::Instant;

pub struct Timing {
    /// The median.
    pub milliseconds: f64,
    /// Peak resident memory, where GNU time is there to tell.
    pub megabytes: Option<f64>,
    pub output: String,
}

/// A folder for workloads.
pub struct Bench(tempfile::TempDir);

impl Bench {
    pub fn new() -> Bench {
        Bench(tempfile::tempdir().expect("a temporary folder"))
    }

    pub fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: String) {
        std::fs::write(self.path(name), text).expect("room for the workload");
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        // grep is at its fastest in the C locale.
        command.current_dir(self.0.path()).env("LC_ALL", "C");
        command
    }

    /// `None` if the program is not there.
    pub fn time(&self, program: &str, arguments: &[&str], runs: usize) -> Option<Timing> {
        let mut times = Vec::new();
        let mut output = Vec::new();
        for _ in 0..runs {
            let began = Instant::now();
            let done = self.command(program).args(arguments).output().ok()?;
            times.push(1e3 * began.elapsed().as_secs_f64());
            let errors = String::from_utf8_lossy(&done.stderr);
            assert!(
                matches!(done.status.code(), Some(0 | 1)) && !errors.contains("failed"),
                "{program} {arguments:?}: {errors}"
            );
            output = done.stdout;
        }
        times.sort_by(f64::total_cmp);
        let report = self.command("time").args(["-f", "%M", program]).args(arguments).output().ok();
        let kilobytes = report.and_then(|report| {
            String::from_utf8_lossy(&report.stderr).lines().last()?.parse::<f64>().ok()
        });
        Some(Timing {
            milliseconds: times[runs / 2],
            megabytes: kilobytes.map(|peak| peak / 1024.0),
            output: String::from_utf8_lossy(&output).into_owned(),
        })
    }

    pub fn fa(&self, arguments: &[&str], runs: usize) -> Timing {
        self.time(&fa_program(), arguments, runs).expect("fa has been built")
    }
}

/// The environment variable `BENCH_FA` names another binary to time, such as an older one.
pub fn fa_program() -> String {
    std::env::var("BENCH_FA").unwrap_or_else(|_| env!("CARGO_BIN_EXE_fa").to_owned())
}
