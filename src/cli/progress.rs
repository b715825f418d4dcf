//! The progress line on a terminal.

use indicatif::{ProgressBar, ProgressState, ProgressStyle};
use std::time::Duration;

/// Shorter work than this gets no line.
const PATIENCE: Duration = Duration::from_secs(1);
const FRAME: Duration = Duration::from_millis(200);

pub struct Progress {
    on_terminal: bool,
    /// It times the work since anything was last written.
    bar: Option<ProgressBar>,
}

impl Progress {
    pub fn new(on_terminal: bool) -> Progress {
        Progress { on_terminal, bar: None }
    }

    /// Work on a statement at `place` begins.
    pub fn begin(&mut self, place: impl FnOnce() -> String) {
        if !self.on_terminal {
            return;
        }
        let place = place();
        let line = move |state: &ProgressState, out: &mut dyn std::fmt::Write| {
            if state.elapsed() >= PATIENCE {
                _ = write!(
                    out,
                    "working on {place}, {} s (Ctrl-C stops)",
                    state.elapsed().as_secs()
                );
            }
        };
        let bar = self.bar.get_or_insert_with(ProgressBar::new_spinner);
        if let Ok(style) = ProgressStyle::with_template("{line}") {
            bar.set_style(style.with_key("line", line));
            bar.enable_steady_tick(FRAME);
        }
    }

    /// A bar for `total` things, for the caller to raise.
    pub fn count(&mut self, total: usize) -> ProgressBar {
        self.end();
        let bar =
            if self.on_terminal { ProgressBar::new(total as u64) } else { ProgressBar::hidden() };
        self.bar.insert(bar).clone()
    }

    pub fn end(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }
}
