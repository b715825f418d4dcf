//! What a computation may spend, and the error when it has spent it.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

/// Caps on the work of a session.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// The most states in one automaton or search.
    pub max_states: usize,
    /// The most bytes in tables at one time.
    pub max_memory: usize,
    /// The longest that one script or REPL entry may run.
    pub timeout: Option<Duration>,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits { max_states: 50_000_000, max_memory: 2 << 30, timeout: None }
    }
}

/// Why a computation stopped short, with the cap that it met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    States(usize),
    Memory(usize),
    Time(Duration),
    /// A cap from [`Budget::within_steps`].
    Steps,
    /// A result too large to be of use: what it is, and the fixed cap on it.
    Size(&'static str, usize),
    Interrupted,
}

impl Limit {
    /// Whether another way, one that needs less room, might still succeed.
    pub fn is_of_size(self) -> bool {
        matches!(self, Limit::States(_) | Limit::Memory(_) | Limit::Size(..))
    }
}

/// Steps between looks at the clock and at Ctrl-C.
const POLL_EVERY: u64 = 1 << 16;

/// Ids and edge offsets are 32 bits wide, and the top values are markers.
const MAX_IDS: usize = 1 << 31;
const MAX_TABLE_BYTES: u64 = 1 << 34;

/// The running account of one computation. Memory is what tables report, not what the allocator
/// sees, and steps are counted, not timed, so that only a timeout depends on the machine.
#[derive(Debug)]
pub struct Budget {
    limits: Limits,
    deadline: Option<Instant>,
    interrupt: Arc<AtomicBool>,
    steps: Cell<u64>,
    step_cap: Cell<u64>,
    next_poll: Cell<u64>,
    held: Cell<usize>,
}

impl Default for Budget {
    fn default() -> Budget {
        Budget::new(Limits::default(), Arc::default())
    }
}

impl Budget {
    pub fn new(mut limits: Limits, interrupt: Arc<AtomicBool>) -> Budget {
        limits.max_states = limits.max_states.min(MAX_IDS);
        Budget {
            deadline: limits.timeout.and_then(|timeout| Instant::now().checked_add(timeout)),
            limits,
            interrupt,
            steps: Cell::new(0),
            step_cap: Cell::new(u64::MAX),
            next_poll: Cell::new(0),
            held: Cell::new(0),
        }
    }

    /// The same, but it ends with [`Limit::Steps`] after so many.
    pub fn capped(self, steps: u64) -> Budget {
        self.step_cap.set(steps);
        self
    }

    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    pub fn steps(&self) -> u64 {
        self.steps.get()
    }

    /// Until the nearest cap from [`Budget::within_steps`].
    pub fn steps_left(&self) -> u64 {
        self.step_cap.get().saturating_sub(self.steps())
    }

    /// Counts `work` steps, each worth a few nanoseconds.
    #[inline]
    pub fn tick(&self, work: usize) -> Result<(), Limit> {
        let steps = self.steps.get().saturating_add(work as u64);
        self.steps.set(steps);
        if steps < self.next_poll.get() { Ok(()) } else { self.poll() }
    }

    #[cold]
    fn poll(&self) -> Result<(), Limit> {
        if self.interrupt.load(Ordering::Relaxed) {
            return Err(Limit::Interrupted);
        }
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            return Err(Limit::Time(self.limits.timeout.expect("a deadline has a timeout")));
        }
        if self.steps() >= self.step_cap.get() {
            return Err(Limit::Steps);
        }
        self.next_poll.set(self.steps().saturating_add(POLL_EVERY).min(self.step_cap.get()));
        Ok(())
    }

    /// Checks that tables of this many states and bytes fit beside what is held.
    #[inline]
    pub fn check_size(&self, states: usize, bytes: usize) -> Result<(), Limit> {
        if states > self.limits.max_states {
            Err(Limit::States(self.limits.max_states))
        } else if bytes.saturating_add(self.held.get()) > self.limits.max_memory {
            Err(Limit::Memory(self.limits.max_memory))
        } else if bytes as u64 > MAX_TABLE_BYTES {
            Err(Limit::Memory(usize::try_from(MAX_TABLE_BYTES).unwrap_or(usize::MAX)))
        } else {
            Ok(())
        }
    }

    /// Counts `bytes` against every later [`Budget::check_size`] until the guard is dropped.
    pub fn hold(&self, bytes: usize) -> Held<'_> {
        let bytes = bytes.min(usize::MAX - self.held.get());
        self.held.set(self.held.get() + bytes);
        Held { budget: self, bytes }
    }

    /// Runs `work` with at most `steps` more steps: `None` if it needed more.
    pub fn within_steps<T>(
        &self,
        steps: u64,
        work: impl FnOnce() -> Result<T, Limit>,
    ) -> Result<Option<T>, Limit> {
        let outer = self.step_cap.get();
        self.step_cap.set(outer.min(self.steps().saturating_add(steps)));
        self.next_poll.set(0);
        let result = work();
        self.step_cap.set(outer);
        match result {
            Err(Limit::Steps) if self.steps() < outer => Ok(None),
            other => other.map(Some),
        }
    }

    /// Like [`Budget::within_steps`] for work that is optional: running out of room is `None` too.
    pub fn attempt<T>(
        &self,
        steps: u64,
        work: impl FnOnce() -> Result<T, Limit>,
    ) -> Result<Option<T>, Limit> {
        match self.within_steps(steps, work) {
            Err(limit) if limit.is_of_size() => Ok(None),
            other => other,
        }
    }

    /// For work that follows a verdict, which stands whatever stops it: every limit but Ctrl-C is
    /// only a missing answer.
    pub fn optional<T>(
        &self,
        steps: u64,
        work: impl FnOnce() -> Result<T, Limit>,
    ) -> Result<Option<T>, Limit> {
        match self.within_steps(steps, work) {
            Err(limit) if limit != Limit::Interrupted => Ok(None),
            other => other,
        }
    }

    /// Like [`Budget::optional`], for a search that may also find nothing.
    pub fn search<T>(
        &self,
        steps: u64,
        work: impl FnOnce() -> Result<Option<T>, Limit>,
    ) -> Result<Option<T>, Limit> {
        Ok(self.optional(steps, work)?.flatten())
    }
}

#[must_use]
pub struct Held<'a> {
    budget: &'a Budget,
    bytes: usize,
}

impl Drop for Held<'_> {
    fn drop(&mut self) {
        self.budget.held.set(self.budget.held.get() - self.bytes);
    }
}

/// The bytes that a vector has reserved.
pub fn bytes_of<T>(items: &Vec<T>) -> usize {
    items.capacity() * size_of::<T>()
}

/// The sum of each count times its weight. It saturates, since a `usize` may have only 32 bits.
pub fn weighted<const N: usize>(counts: [(usize, usize); N]) -> usize {
    counts.iter().fold(0, |sum, (count, weight)| count.saturating_mul(*weight).saturating_add(sum))
}
