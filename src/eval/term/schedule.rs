//! Computes a term and all below it, operands first.
//!
//! A chain of `let`s that each add a little would copy a growing automaton at every link, and keep all the copies. So far
//! below the term that is asked for, links are put off and then joined in one go, and large results are not kept.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::assembly::assembled;
use super::compute::{intersection, is_worth_tidying, kept_small};
use super::{Computed, Op, Term};
use crate::automata::{Budget, Limit};
use crate::model::{Reached, Stop};

/// About what it costs to visit a term, whatever it then builds.
const STEPS_FOR_A_TERM: usize = 64;
/// Down to this depth, every term is computed by itself and kept.
const NEAR: usize = if cfg!(test) { 1 } else { 12 };
/// In tests it leaves a gap after [`NEAR`], so that short chains are put off too.
const FIRST_FAR_LANDMARK: usize = if cfg!(test) { 4 } else { 16 };
/// Of the results further down, so many bytes are kept.
const MOST_KEPT_BYTES: usize = if cfg!(test) { 200 } else { 32 << 20 };

/// How the terms that are to be computed use one of them.
#[derive(Clone, Copy)]
struct Uses {
    /// Those that are still to come.
    count: usize,
    /// The longest way down to it.
    depth: usize,
    /// Whether it has one user, which can take over its operands.
    can_merge: bool,
}

impl Uses {
    /// With results at ever doubling depths, asking for each link from the last to the first stays cheap too.
    fn is_landmark(self) -> bool {
        self.depth <= NEAR || self.depth.is_power_of_two() && self.depth >= FIRST_FAR_LANDMARK
    }
}

/// What the users of a term see in its place: a copy that has its result, or that has been put off.
#[derive(Clone)]
struct StandIn {
    term: Arc<Term>,
    /// About the states that it has, or would have.
    size: usize,
    tidy_size: usize,
}

impl StandIn {
    fn of(term: Arc<Term>) -> Self {
        let size = match term.computed.get() {
            Some(Computed::Language { language, .. } | Computed::Machine(_, language)) => language.nfa.state_count(),
            _ => 0,
        };
        StandIn { size, tidy_size: term.tidy_size(), term }
    }
}

struct Schedule {
    uses: FxHashMap<*const Term, Uses>,
    stand_ins: FxHashMap<*const Term, StandIn>,
    /// Of all the results so far that did not have to be kept.
    far_bytes: usize,
}

impl Term {
    pub(super) fn compute_all(self: &Arc<Term>, budget: &Budget) -> Result<(), Stop> {
        let order = self.post_order(|term| !term.is_computed());
        for term in &order {
            term.setbacks.check(budget)?;
        }

        let mut schedule = Schedule { uses: uses_in(&order), stand_ins: FxHashMap::default(), far_bytes: 0 };
        for term in order {
            budget.spend(STEPS_FOR_A_TERM)?;
            schedule.visit(term, budget)?;
        }
        Ok(())
    }
}

/// `order` has operands before their users.
fn uses_in(order: &[&Arc<Term>]) -> FxHashMap<*const Term, Uses> {
    let unused = Uses { count: 0, depth: 0, can_merge: false };
    let mut all: FxHashMap<_, _> = order.iter().map(|term| (Arc::as_ptr(term), unused)).collect();
    for user in order.iter().rev() {
        let depth = all[&Arc::as_ptr(user)].depth + 1;
        for operand in &user.operands {
            let Some(uses) = all.get_mut(&Arc::as_ptr(operand)) else { continue };
            uses.count += 1;
            uses.depth = uses.depth.max(depth);
            uses.can_merge = uses.count == 1 && are_alike(user, operand);
        }
    }
    all
}

/// Whether one construction can do the work of both.
fn are_alike(user: &Term, operand: &Term) -> bool {
    let is_regular = |term: &Term| matches!(term.op, Op::Union | Op::Concat | Op::Star | Op::Reverse);
    let is_meet = |term: &Term| matches!(term.op, Op::Intersection);
    let have_like_ops = is_regular(user) && is_regular(operand) || is_meet(user) && is_meet(operand);
    have_like_ops && Arc::ptr_eq(&user.alphabet, &operand.alphabet)
}

impl Schedule {
    /// Computes a term whose operands have been visited, or puts it off.
    fn visit(&mut self, term: &Arc<Term>, budget: &Budget) -> Result<(), Stop> {
        let mut operands = Vec::new();
        let mut size = 1;
        let mut tidy_size = 0;
        for operand in &term.operands {
            let stand_in = self.take(operand);
            size += stand_in.size + 1;
            tidy_size = tidy_size.max(stand_in.tidy_size);
            operands.push(stand_in.term);
        }
        let copy = Term::over(term.alphabet.clone(), term.op.clone(), operands);

        // An intersection tidies as it goes. Any other link waits only until it would have been tidied.
        let uses = self.uses[&Arc::as_ptr(term)];
        let can_wait = matches!(term.op, Op::Intersection) || !is_worth_tidying(size, tidy_size);
        if uses.can_merge && can_wait && !uses.is_landmark() {
            self.stand_ins.insert(Arc::as_ptr(term), StandIn { term: copy, size, tidy_size });
            return Ok(());
        }

        let computed = term.setbacks.attempt(budget, || with_waiting_links(&copy, tidy_size, budget), limit_of)?;
        self.store(term, uses, computed);
        Ok(())
    }

    /// What a user sees of an operand. The last user takes it away.
    fn take(&mut self, operand: &Arc<Term>) -> StandIn {
        let key = Arc::as_ptr(operand);
        let Some(stand_in) = self.stand_ins.get(&key).cloned() else { return StandIn::of(operand.clone()) };

        let uses = self.uses.get_mut(&key).expect("only a term of the schedule has a stand-in");
        uses.count -= 1;
        if uses.count == 0 {
            self.stand_ins.remove(&key);
        }
        stand_in
    }

    fn store(&mut self, term: &Arc<Term>, uses: Uses, computed: Computed) {
        let must_keep = uses.is_landmark() || term.operands.is_empty();
        if !must_keep && let Computed::Language { language, .. } | Computed::Machine(_, language) = &computed {
            self.far_bytes = self.far_bytes.saturating_add(language.nfa.bytes());
        }
        if must_keep || self.far_bytes <= MOST_KEPT_BYTES {
            term.computed.get_or_init(|| computed);
            return;
        }

        let holder = Term::leaf(&term.alphabet, term.op.clone());
        holder.computed.get_or_init(|| computed);
        self.stand_ins.insert(Arc::as_ptr(term), StandIn::of(holder));
    }
}

/// Computes a term together with those below it that have been put off.
fn with_waiting_links(term: &Arc<Term>, tidy_size: usize, budget: &Budget) -> Result<Computed, Stop> {
    if term.operands.iter().all(|operand| operand.is_computed()) {
        return term.compute(budget);
    }
    if !matches!(term.op, Op::Intersection) {
        return Ok(kept_small(assembled(term, budget)?, Some(tidy_size), budget));
    }

    let mut factors = Vec::new();
    for link in term.post_order(|link| !link.is_computed()) {
        for operand in &link.operands {
            if operand.is_computed() {
                factors.push(operand.language_over(&term.alphabet, budget)?);
            }
        }
    }
    Ok(kept_small(intersection(factors, budget)?, Some(tidy_size), budget))
}

fn limit_of(stop: &Stop) -> Option<Limit> {
    if let Stop::Limit(Reached::Budget(limit)) = stop { Some(*limit) } else { None }
}
