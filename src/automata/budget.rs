//! Limits on states, memory and time, so that an exploding construction ends with an answer of "undecided".

use std::time::{Duration, Instant};

/// How much one assertion may use before it is reported as undecided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// States or pairs that one construction may create.
    pub max_states: usize,
    /// Bytes that one construction may hold.
    pub max_memory: u64,
    /// Time for one assertion.
    pub timeout: Duration,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { max_states: 4_000_000, max_memory: 2 << 30, timeout: Duration::from_secs(60) }
    }
}

/// The limit that stopped a construction, with its value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    States(usize),
    Memory(u64),
    Time(Duration),
}

/// [`Limits`] with the clock started.
#[derive(Clone, Copy, Debug)]
pub struct Budget {
    limits: Limits,
    deadline: Option<Instant>,
    /// How many constructions share the memory limit.
    sharers: u64,
    parallel: bool,
}

/// Ids and edge offsets are 32 bits wide, whatever the user allows.
const MOST_STATES: usize = 1 << 30;
const MOST_MEMORY: u64 = 30 << 30;

impl Default for Budget {
    fn default() -> Self {
        Budget::new(Limits::default())
    }
}

impl Budget {
    /// Starts the clock, for work on one thread.
    pub fn new(mut limits: Limits) -> Self {
        limits.max_states = limits.max_states.min(MOST_STATES);
        limits.max_memory = limits.max_memory.min(MOST_MEMORY);
        Budget { limits, deadline: Instant::now().checked_add(limits.timeout), sharers: 1, parallel: false }
    }

    /// The same limits, with the clock started afresh.
    pub fn restarted(self) -> Self {
        Budget { deadline: Budget::new(self.limits).deadline, ..self }
    }

    /// Lets algorithms use a second thread. Results never depend on it.
    pub fn with_threads(self, parallel: bool) -> Self {
        Budget { parallel, ..self }
    }

    pub fn is_parallel(&self) -> bool {
        self.parallel
    }

    /// The budget for an optional attempt that should give up early.
    pub fn capped(mut self, states: usize) -> Self {
        self.limits.max_states = self.limits.max_states.min(states);
        self
    }

    /// As [`Budget::capped`], and with memory, which also bounds the work, in proportion to `bytes`.
    pub fn modest(mut self, states: usize, bytes: usize) -> Self {
        self.limits.max_memory = self.limits.max_memory.min(16 * bytes as u64 + 256 * states as u64 + (1 << 20));
        self.capped(states)
    }

    /// The budget for one of `sharers` constructions that are alive together.
    pub fn shared(self, sharers: usize) -> Self {
        Budget { sharers: self.sharers * sharers as u64, ..self }
    }

    /// Checks a construction that has, or is about to have, `states` states in `bytes` bytes.
    #[inline]
    pub fn allow(&self, states: usize, bytes: usize) -> Result<(), Limit> {
        if states > self.limits.max_states {
            Err(Limit::States(self.limits.max_states))
        } else if (bytes as u64).saturating_mul(self.sharers) > self.limits.max_memory {
            Err(Limit::Memory(self.limits.max_memory))
        } else {
            Ok(())
        }
    }

    /// The limit that something too large to count would meet.
    pub fn exceeded(&self) -> Limit {
        Limit::States(self.limits.max_states)
    }

    pub fn check_time(&self) -> Result<(), Limit> {
        match self.deadline {
            Some(deadline) if Instant::now() > deadline => Err(Limit::Time(self.limits.timeout)),
            _ => Ok(()),
        }
    }

    pub fn meter(&self) -> Meter {
        Meter { budget: *self, work: 0, next_look: WORK_BETWEEN_LOOKS }
    }
}

const WORK_BETWEEN_LOOKS: u64 = 1 << 16;

/// Counts small steps, and looks at the clock only now and then.
#[derive(Debug)]
pub struct Meter {
    pub budget: Budget,
    work: u64,
    next_look: u64,
}

impl Meter {
    #[inline]
    pub fn tick(&mut self, steps: usize) -> Result<(), Limit> {
        self.work += steps as u64;
        if self.work < self.next_look {
            return Ok(());
        }
        self.next_look = self.work + WORK_BETWEEN_LOOKS;
        self.budget.check_time()
    }

    pub fn work(&self) -> u64 {
        self.work
    }
}
