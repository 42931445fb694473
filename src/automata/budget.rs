//! Limits on states, memory, time and steps, so that an exploding construction ends with an answer of "undecided".

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use super::Clock;

/// How much one assertion may use before it is reported as undecided.
///
/// ```
/// # use autc::*;
/// let mut options = Options::default();
/// options.limits.timeout = std::time::Duration::from_secs(5);
/// assert!(check_file("examples/tour.aut", &options).is_success());
/// ```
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
    Steps(u64),
}

/// [`Limits`] for one piece of work that has begun. Its clones draw on the same time or steps.
#[derive(Clone, Debug)]
pub struct Budget {
    limits: Limits,
    allowance: Allowance,
    /// For optional work, when the clock ends it all the same.
    cutoff: Option<Cutoff>,
    /// How many constructions share the memory limit.
    sharers: u64,
    parallel: bool,
}

/// How long the work may go on.
#[derive(Clone, Debug)]
enum Allowance {
    /// There is no deadline without a clock, or for a timeout too long to add up.
    Time {
        clock: Clock,
        deadline: Option<Duration>,
        /// The steps of meters that have ended since the last look at the clock.
        unseen: Arc<AtomicU64>,
    },
    Steps {
        most: u64,
        spent: Arc<AtomicU64>,
    },
}

impl Allowance {
    fn of_time(clock: Clock, timeout: Duration) -> Self {
        let deadline = clock.now().and_then(|now| now.checked_add(timeout));
        Allowance::Time { clock, deadline, unseen: Arc::default() }
    }

    fn of_steps(most: u64) -> Self {
        Allowance::Steps { most, spent: Arc::default() }
    }
}

/// The end of the grace that follows a deadline.
#[derive(Clone, Copy, Debug)]
struct Cutoff {
    clock: Clock,
    at: Duration,
}

/// The grace is this long, or a twenty-fifth of the timeout. The verdict's last steps and its hints may use it.
const LEAST_GRACE: Duration = Duration::from_millis(250);

/// Ids and edge offsets are 32 bits wide, whatever the user allows.
const MOST_STATES: usize = 1 << 30;
const MOST_MEMORY: u64 = 30 << 30;

/// The default limits on states and memory, and no clock.
impl Default for Budget {
    fn default() -> Self {
        Budget::new(Limits::default(), Clock::NONE)
    }
}

impl Budget {
    /// Starts the clock, for work on one thread.
    pub fn new(mut limits: Limits, clock: Clock) -> Self {
        limits.max_states = limits.max_states.min(MOST_STATES);
        limits.max_memory = limits.max_memory.min(MOST_MEMORY);
        Budget {
            limits,
            allowance: Allowance::of_time(clock, limits.timeout),
            cutoff: None,
            sharers: 1,
            parallel: false,
        }
    }

    /// A separate budget that ends after `steps` steps in all, and never looks at the clock. Where it ends therefore
    /// does not depend on the machine or its load. A step is about one look at an edge.
    pub fn in_steps(&self, steps: u64) -> Self {
        Budget { allowance: Allowance::of_steps(steps), ..*self }
    }

    /// A small separate budget for work that a verdict can do without, such as a hint or the witness of a pass.
    ///
    /// It is the same however much of this budget is left, and takes none of its steps. The user's limits on states
    /// and memory still hold. A clock runs on meanwhile, and ends it soon after the deadline, so reach the verdicts first.
    pub fn optional(&self, states: usize, steps: u64) -> Self {
        Budget { sharers: 1, cutoff: self.end_of_grace(), ..self.in_steps(steps).capped(states) }
    }

    fn end_of_grace(&self) -> Option<Cutoff> {
        let Allowance::Time { clock, deadline, .. } = self.allowance else { return self.cutoff };
        let grace = LEAST_GRACE.max(self.limits.timeout / 25);
        Some(Cutoff { clock, at: deadline?.checked_add(grace)? })
    }

    /// Checks that the grace after the deadline has not run out, for work that is worth a try even without time.
    pub fn check_grace(&self) -> Result<(), Limit> {
        match self.end_of_grace() {
            Some(Cutoff { clock, at }) if clock.now() > Some(at) => Err(Limit::Time(self.limits.timeout)),
            _ => Ok(()),
        }
    }

    /// The same limits, with all the time or steps still to spend.
    pub fn restarted(&self) -> Self {
        let allowance = match self.allowance {
            Allowance::Time { clock, .. } => Allowance::of_time(clock, self.limits.timeout),
            Allowance::Steps { most, .. } => Allowance::of_steps(most),
        };
        Budget { allowance, ..*self }
    }

    /// Lets algorithms use a second thread. Results never depend on it.
    pub fn with_threads(&self, parallel: bool) -> Self {
        Budget { parallel, ..self.clone() }
    }

    pub fn is_parallel(&self) -> bool {
        // Threads would race for the last steps, and the result would depend on the winner.
        self.parallel && matches!(self.allowance, Allowance::Time { .. })
    }

    /// Part of this budget, for a short cut towards a verdict that should give up early.
    pub fn capped(&self, states: usize) -> Self {
        let mut capped = self.clone();
        capped.limits.max_states = self.limits.max_states.min(states);
        capped
    }

    /// As [`Budget::capped`], and with memory, which also bounds the work, in proportion to `bytes`.
    pub fn modest(&self, states: usize, bytes: usize) -> Self {
        let mut modest = self.capped(states);
        modest.limits.max_memory = self.limits.max_memory.min(16 * bytes as u64 + 256 * states as u64 + (1 << 20));
        modest
    }

    /// The budget for one of `sharers` constructions that are alive together.
    pub fn shared(&self, sharers: usize) -> Self {
        Budget { sharers: self.sharers * sharers as u64, ..self.clone() }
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

    /// Counts `steps` steps, and checks that the time or the steps have not run out. A hot loop takes a [`Meter`].
    pub fn spend(&self, steps: usize) -> Result<(), Limit> {
        match &self.allowance {
            Allowance::Time { clock, deadline, unseen } => {
                if deadline.is_some() && clock.now() > *deadline {
                    return Err(Limit::Time(self.limits.timeout));
                }
                unseen.store(0, Relaxed);
            }
            Allowance::Steps { most, spent } => {
                let before = spent.fetch_add(steps as u64, Relaxed);
                if before + steps as u64 > *most {
                    return Err(Limit::Steps(*most));
                }

                // A look at the clock costs more than a few steps.
                let is_look_due = (before ^ (before + steps as u64)) >= WORK_BETWEEN_LOOKS || steps == 0;
                if is_look_due {
                    self.check_grace()?;
                }
            }
        }
        Ok(())
    }

    /// The most states and bytes that a construction may have.
    pub(super) fn room(&self) -> (usize, u64) {
        (self.limits.max_states, self.limits.max_memory / self.sharers)
    }

    /// Whether at most a twentieth of the time or the steps has been spent.
    pub(super) fn is_fresh(&self) -> bool {
        match &self.allowance {
            Allowance::Time { clock, deadline: Some(deadline), .. } => {
                let left = deadline.saturating_sub(clock.now().unwrap_or_default());
                left >= self.limits.timeout - self.limits.timeout / 20
            }
            Allowance::Time { deadline: None, .. } => true,
            Allowance::Steps { most, spent } => spent.load(Relaxed) <= most / 20,
        }
    }

    /// Our limit of the same kind as `other`, unless ours allows more time or steps.
    pub(super) fn counterpart(&self, other: Limit) -> Option<Limit> {
        match (other, &self.allowance) {
            (Limit::States(_), _) => Some(Limit::States(self.limits.max_states)),
            (Limit::Memory(_), _) => Some(Limit::Memory(self.limits.max_memory)),
            (Limit::Time(timeout), Allowance::Time { deadline: Some(_), .. }) if self.limits.timeout <= timeout => {
                Some(Limit::Time(self.limits.timeout))
            }
            (Limit::Steps(steps), &Allowance::Steps { most, .. }) if most <= steps => Some(Limit::Steps(most)),
            _ => None,
        }
    }

    pub fn meter(&self) -> Meter {
        Meter { budget: self.clone(), work: 0, reported: 0, next_look: self.work_until_next_look() }
    }

    fn work_until_next_look(&self) -> u64 {
        match &self.allowance {
            Allowance::Time { unseen, .. } => WORK_BETWEEN_LOOKS.saturating_sub(unseen.load(Relaxed)),
            Allowance::Steps { most, spent } => {
                let spent = spent.load(Relaxed);
                most.saturating_sub(spent).min(WORK_BETWEEN_LOOKS - spent % WORK_BETWEEN_LOOKS)
            }
        }
    }
}

const WORK_BETWEEN_LOOKS: u64 = 1 << 16;

/// Counts small steps, and looks at its budget only now and then.
#[derive(Debug)]
pub struct Meter {
    pub budget: Budget,
    work: u64,
    /// How much of `work` the budget has been told of.
    reported: u64,
    next_look: u64,
}

impl Meter {
    #[inline]
    pub fn tick(&mut self, steps: usize) -> Result<(), Limit> {
        self.work += steps as u64;
        if self.work < self.next_look {
            return Ok(());
        }
        self.look()
    }

    #[cold]
    fn look(&mut self) -> Result<(), Limit> {
        let outcome = self.budget.spend((self.work - self.reported) as usize);
        self.reported = self.work;
        self.next_look = self.work + self.budget.work_until_next_look();
        outcome
    }

    pub fn work(&self) -> u64 {
        self.work
    }
}

/// The last steps count too, or many short searches would cost nothing, and never look at the clock.
impl Drop for Meter {
    fn drop(&mut self) {
        let (Allowance::Steps { spent: count, .. } | Allowance::Time { unseen: count, .. }) = &self.budget.allowance;
        count.fetch_add(self.work - self.reported, Relaxed);
    }
}

#[cfg(test)]
mod tests {
    use super::super::{determinize::determinize, naive};
    use super::*;

    /// A budget whose time is up at the first look.
    fn overdue() -> Budget {
        static LOOKS: AtomicU64 = AtomicU64::new(0);
        let clock = Clock::new(|| Duration::from_secs(LOOKS.fetch_add(1, Relaxed)));
        Budget::new(Limits { timeout: Duration::ZERO, ..Limits::default() }, clock)
    }

    #[test]
    fn only_the_given_clock_ends_the_time() {
        assert_eq!(overdue().spend(1), Err(Limit::Time(Duration::ZERO)));
        assert_eq!(overdue().in_steps(1).spend(1), Ok(()));
        assert_eq!(Budget::new(overdue().limits, Clock::NONE).spend(1), Ok(()));
    }

    #[test]
    fn steps_add_up_over_short_meters_and_derived_budgets() {
        let budget = Budget::default().in_steps(100);
        for _ in 0..10 {
            assert_eq!(budget.capped(5).meter().tick(10), Ok(()));
        }

        assert_eq!(budget.meter().tick(1), Err(Limit::Steps(100)));
        assert_eq!(budget.restarted().spend(100), Ok(()));
    }

    #[test]
    fn short_meters_together_look_at_the_clock() {
        for budget in [overdue(), overdue().optional(5, u64::MAX)] {
            let outcome = (0..1000).try_for_each(|_| budget.meter().tick(100));

            assert_eq!(outcome, Err(Limit::Time(Duration::ZERO)));
        }
    }

    #[test]
    fn optional_work_may_use_the_grace_after_the_deadline() {
        static MILLISECONDS: AtomicU64 = AtomicU64::new(0);
        let clock = Clock::new(|| Duration::from_millis(MILLISECONDS.load(Relaxed)));
        let budget = Budget::new(Limits { timeout: Duration::from_secs(1), ..Limits::default() }, clock);
        let overdue = Err(Limit::Time(Duration::from_secs(1)));

        MILLISECONDS.store(1200, Relaxed);
        assert_eq!(budget.spend(0), overdue);
        assert_eq!(budget.optional(5, 50).spend(0), Ok(()));

        MILLISECONDS.store(1300, Relaxed);
        assert_eq!(budget.optional(5, 50).in_steps(10).spend(0), overdue);
    }

    #[test]
    fn an_explosion_runs_out_of_steps() {
        let budget = Budget::default().with_threads(true).in_steps(1000);

        assert!(!budget.is_parallel());
        assert_eq!(determinize(&naive::nth_from_end(20), &budget), Err(Limit::Steps(1000)));
    }

    #[test]
    fn optional_work_neither_takes_from_its_parent_nor_depends_on_it() {
        let parent = Budget::default().in_steps(10);
        assert_eq!(parent.optional(5, 50).spend(51), Err(Limit::Steps(50)));
        assert_eq!(parent.spend(10), Ok(()));

        assert_eq!(parent.optional(5, 50).spend(50), Ok(()));
        assert_eq!(parent.optional(5, 50).allow(6, 0), Err(Limit::States(5)));
    }
}
