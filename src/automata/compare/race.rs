//! Lets several searches take turns until the least word is known.
//!
//! Each search that finds a word finds the least of its scope, and turns are measured in steps, so neither the winner
//! nor the number of threads shows in the result.

use super::search::{Progress, Search};
use crate::automata::{Budget, ColumnWord, Limit, Meter, shortlex};
use crate::support::parallel;

const FIRST_TURN: u64 = if cfg!(test) { 8 } else { 50_000 };
const LONGEST_TURN: u64 = 2_000_000;

/// Which side's extra words a search looks for.
#[derive(Clone, Copy, PartialEq)]
pub enum Scope {
    Left,
    Right,
    /// All that the race is about.
    Both,
}

pub struct Entrant<'a> {
    scope: Scope,
    /// Most races end on the first entrant's first turn, so the others are not even set up.
    enter: Box<dyn Fn() -> Box<dyn Search> + Send + 'a>,
    running: Option<(Box<dyn Search>, Meter)>,
    turns_to_sit_out: u32,
    /// Its turns are shorter by this factor.
    slowdown: u64,
}

impl<'a> Entrant<'a> {
    pub fn new<S: Search + 'static>(scope: Scope, enter: impl Fn() -> S + Send + 'a) -> Self {
        Entrant { scope, enter: Box::new(move || Box::new(enter())), running: None, turns_to_sit_out: 0, slowdown: 1 }
    }

    pub fn late_by(self, turns: u32) -> Self {
        Entrant { turns_to_sit_out: turns, ..self }
    }

    pub fn slowed(self, slowdown: u64) -> Self {
        Entrant { slowdown, ..self }
    }

    fn take_turn(&mut self, steps: u64, longest: usize, budget: &Budget) -> Result<Progress, Limit> {
        if self.turns_to_sit_out > 0 {
            self.turns_to_sit_out -= 1;
            return Ok(Progress::Running);
        }

        let (search, meter) = self.running.get_or_insert_with(|| ((self.enter)(), budget.meter()));
        search.advance(meter, meter.work() + steps.div_ceil(self.slowdown), longest)
    }
}

/// The least word of at most `longest` columns that any entrant finds. The first entrant's scope is [`Scope::Both`].
///
/// A limit ends only the search that meets it. It is returned when no search is left.
pub fn race(mut entrants: Vec<Entrant>, mut longest: usize, budget: &Budget) -> Result<Option<ColumnWord>, Limit> {
    let budget = budget.shared(entrants.len());

    match entrants[0].take_turn(FIRST_TURN, longest, &budget) {
        Ok(Progress::Done(word)) => return Ok(word),
        Ok(Progress::Running | Progress::Retired) => {}
        Err(limit @ (Limit::Time(_) | Limit::Steps(_))) => return Err(limit),
        // Its state is spoilt, so it starts afresh and meets the limit again in the race proper.
        Err(Limit::States(_) | Limit::Memory(_)) => entrants[0].running = None,
    }

    let mut standings = Standings { open: vec![Scope::Left, Scope::Right], least: None, first_limit: None };
    let mut steps = FIRST_TURN;
    loop {
        let take_turn = |entrant: &mut Entrant| entrant.take_turn(steps, longest, &budget);
        let outcomes = parallel::map(entrants.iter_mut().collect(), budget.is_parallel(), &take_turn);

        let mut running = Vec::new();
        for (entrant, outcome) in entrants.into_iter().zip(outcomes) {
            match outcome {
                Ok(Progress::Running) => running.push(entrant),
                Ok(Progress::Retired) => {}
                Ok(Progress::Done(word)) => standings.settle(entrant.scope, word),
                Err(limit) => standings.first_limit = standings.first_limit.or(Some(limit)),
            }
        }
        if standings.open.is_empty() {
            return Ok(standings.least);
        }

        running.retain(|entrant| entrant.scope == Scope::Both || standings.open.contains(&entrant.scope));
        if running.is_empty()
            && let Some(limit) = standings.first_limit
        {
            return Err(limit);
        }

        // The other side's word matters only if it is no longer than this side's.
        if let Some(word) = &standings.least {
            longest = word.len();
        }
        entrants = running;
        steps = (steps + steps / 4).min(LONGEST_TURN);
    }
}

/// What a race has shown so far.
struct Standings {
    /// The sides whose least extra word is not known yet.
    open: Vec<Scope>,
    least: Option<ColumnWord>,
    first_limit: Option<Limit>,
}

impl Standings {
    fn settle(&mut self, scope: Scope, word: Option<ColumnWord>) {
        match scope {
            Scope::Both => self.open.clear(),
            side => self.open.retain(|&open| open != side),
        }

        if let Some(word) = word
            && self.least.as_ref().is_none_or(|least| shortlex(&word, least).is_lt())
        {
            self.least = Some(word);
        }
    }
}
