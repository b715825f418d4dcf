//! One line on a terminal that says how the work is going. It is drawn here rather than by indicatif,
//! which would load the system's maths library at every start and add a tenth to a short run.

use std::io::Write;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(1);
const FRAME: Duration = Duration::from_millis(100);
const BAR_WIDTH: usize = 30;

enum Task {
    /// Shown once it has lasted a while.
    Statement(String),
    Counted {
        done: Arc<AtomicUsize>,
        total: usize,
    },
}

/// The stretch of work since anything was last written.
struct Work {
    task: Task,
    began: Instant,
    is_shown: bool,
}

impl Work {
    fn line(&self) -> Option<String> {
        let elapsed = self.began.elapsed();
        match &self.task {
            Task::Statement(place) => (elapsed >= PATIENCE)
                .then(|| format!("working on {place}, {} s (Ctrl-C stops)", elapsed.as_secs())),
            Task::Counted { done, total } => {
                let done = done.load(Ordering::Relaxed);
                Some(format!(
                    "[{:·<BAR_WIDTH$}] {done}/{total}",
                    "█".repeat(BAR_WIDTH * done / total.max(&1))
                ))
            }
        }
    }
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

fn redraw(line: &str) {
    _ = write!(std::io::stderr(), "\r{line}\x1b[K");
}

fn animate(shared: &Weak<Shared>) {
    while let Some(shared) = shared.upgrade() {
        if let Some(work) = lock(&shared).as_mut()
            && let Some(line) = work.line()
        {
            redraw(&line);
            work.is_shown = true;
        }
        std::thread::sleep(FRAME);
    }
}

impl Progress {
    pub fn new(on_terminal: bool) -> Progress {
        Progress { on_terminal, shared: None }
    }

    fn set(&mut self, task: Task) {
        let shared = self.shared.get_or_insert_with(|| {
            let shared = Arc::default();
            let weak = Arc::downgrade(&shared);
            // Without a thread there is simply nothing shown.
            _ = std::thread::Builder::new().spawn(move || animate(&weak));
            shared
        });
        match &mut *lock(shared) {
            Some(work) => work.task = task,
            idle => *idle = Some(Work { task, began: Instant::now(), is_shown: false }),
        }
    }

    /// `place` must be short, since a line that wraps cannot be redrawn.
    pub fn begin(&mut self, place: impl FnOnce() -> String) {
        if self.on_terminal {
            self.set(Task::Statement(place()));
        }
    }

    /// Shows a bar for `total` things, and gives the count of those done for the caller to raise.
    pub fn count(&mut self, total: usize) -> Arc<AtomicUsize> {
        let done = Arc::<AtomicUsize>::default();
        if self.on_terminal {
            self.set(Task::Counted { done: done.clone(), total });
        }
        done
    }

    pub fn end(&mut self) {
        if self
            .shared
            .as_deref()
            .and_then(|shared| lock(shared).take())
            .is_some_and(|work| work.is_shown)
        {
            redraw("");
        }
    }
}
