//! A spinner on a terminal, for work that has lasted over a second.

use indicatif::{ProgressBar, ProgressStyle};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(1);
const FRAME: Duration = Duration::from_millis(100);

/// The stretch of work since anything was last written.
struct Work {
    place: String,
    began: Instant,
    spinner: Option<ProgressBar>,
}

type Shared = Mutex<Option<Work>>;

pub struct Progress {
    on_terminal: bool,
    /// Made, with its thread, when the first work begins.
    shared: Option<Arc<Shared>>,
}

fn lock(shared: &Shared) -> MutexGuard<'_, Option<Work>> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}

fn animate(shared: &Weak<Shared>) {
    while let Some(shared) = shared.upgrade() {
        if let Some(work) = lock(&shared).as_mut().filter(|work| work.began.elapsed() >= PATIENCE) {
            let message = format!(
                "working on {}, {} s (Ctrl-C stops)",
                work.place,
                work.began.elapsed().as_secs()
            );
            let spinner = work.spinner.get_or_insert_with(|| {
                ProgressBar::new_spinner().with_style(ProgressStyle::default_spinner())
            });
            spinner.set_message(message);
            spinner.tick();
        }
        std::thread::sleep(FRAME);
    }
}

impl Progress {
    pub fn new(on_terminal: bool) -> Progress {
        Progress { on_terminal, shared: None }
    }

    pub fn begin(&mut self, place: impl FnOnce() -> String) {
        if self.on_terminal {
            let shared = self.shared.get_or_insert_with(|| {
                let shared = Arc::default();
                let weak = Arc::downgrade(&shared);
                // Without a thread there is simply no spinner.
                _ = std::thread::Builder::new().spawn(move || animate(&weak));
                shared
            });
            lock(shared)
                .get_or_insert_with(|| Work {
                    place: String::new(),
                    began: Instant::now(),
                    spinner: None,
                })
                .place = place();
        }
    }

    pub fn end(&mut self) {
        let work = self.shared.as_deref().and_then(|shared| lock(shared).take());
        work.and_then(|work| work.spinner).iter().for_each(ProgressBar::finish_and_clear);
    }

    /// A bar for a known number of things, hidden off a terminal.
    pub fn bar(&mut self, count: usize) -> ProgressBar {
        self.end();
        if self.on_terminal { ProgressBar::new(count as u64) } else { ProgressBar::hidden() }
    }
}
