//! Constructions on automata that read the same columns.

use rustc_hash::FxHashMap;

pub use super::empty_moves::remove_epsilon;
pub use super::paired::{PairStates, intersection, shuffle};
use super::run::Runner;
use super::{Budget, Column, Dfa, EPSILON, Edge, Limit, Nfa, NfaBuilder, Rows, State, paired};

/// The empty language: one bare start state.
pub fn nothing(width: usize) -> Dfa {
    let mut rows = Rows::new(width);
    rows.end_row(false);
    Dfa::from_rows(rows)
}

/// Every word.
pub fn everything(width: usize) -> Dfa {
    let mut rows = Rows::new(width);
    for column in Column::all(width) {
        rows.edge(column, State::FIRST);
    }
    rows.end_row(true);
    Dfa::from_rows(rows)
}

/// The tree of prefixes of `words`, a partial DFA.
pub fn words<W: AsRef<[Column]>>(words: impl IntoIterator<Item = W>, width: usize) -> Dfa {
    let mut builder = NfaBuilder::default();
    let root = builder.state(false);
    builder.starts.push(root);

    let mut children = FxHashMap::default();
    for word in words {
        let mut state = root;
        for &column in word.as_ref() {
            state = *children.entry((state, column)).or_insert_with(|| {
                let child = builder.state(false);
                builder.edge(state, column, child);
                child
            });
        }
        builder.accepting[state] = true;
    }
    Dfa::known(builder.finish(width))
}

/// Without unreachable and dead states, so with no state at all for the empty language.
pub fn useful(nfa: &Nfa) -> Nfa {
    let kept = nfa.useful_states();
    if kept.len() == nfa.state_count() { nfa.clone() } else { nfa.restricted(&kept) }
}

/// As [`useful`], but the empty language keeps one bare start state. Also returns the states that were kept.
pub fn trim(nfa: &Nfa) -> (Nfa, Vec<State>) {
    let kept = nfa.useful_states();
    if kept.is_empty() {
        let start = nfa.starts().first().copied().unwrap_or(State::FIRST);
        return (nothing(nfa.width()).into(), vec![start]);
    }

    let trimmed = if kept.len() == nfa.state_count() { nfa.clone() } else { nfa.restricted(&kept) };
    (trimmed, kept)
}

/// Sends missing transitions, if there are any, to a new last state.
pub fn with_sink(nfa: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    if nfa.is_complete() {
        return Ok(nfa.clone());
    }
    let sink = State::new(nfa.state_count());
    budget.allow(0, (nfa.state_count() + 1).saturating_mul(nfa.width() * size_of::<Edge>()))?;

    let mut rows = Rows::new(nfa.width());
    for state in nfa.states() {
        // The gaps are filled as they come, so that the row stays sorted. An empty move comes after every column.
        let mut expected = 0;
        for edge in nfa.row(state) {
            for missing in expected..edge.column.index().min(nfa.width()) {
                rows.edge(Column::new(missing), sink);
            }
            rows.edge(edge.column, edge.to);
            expected = edge.column.index().saturating_add(1);
        }
        for missing in expected..nfa.width() {
            rows.edge(Column::new(missing), sink);
        }
        rows.end_row(nfa.accepts_at(state));
    }

    for column in nfa.columns() {
        rows.edge(column, sink);
    }
    rows.end_row(false);
    Ok(rows.finish(nfa.starts().to_vec()))
}

/// With at most one start state. If there are several, a new last state leads to them by empty moves.
pub fn with_one_start(nfa: &Nfa) -> Nfa {
    if nfa.starts().len() <= 1 {
        return nfa.clone();
    }

    let mut builder = NfaBuilder::default();
    builder.append(nfa);
    let start = builder.state(false);
    for &old in nfa.starts() {
        builder.edge(start, EPSILON, old);
    }
    builder.starts.push(start);
    builder.finish(nfa.width())
}

/// As [`with_sink`], for a DFA.
pub fn dfa_with_sink(dfa: &Dfa, budget: &Budget) -> Result<Dfa, Limit> {
    with_sink(dfa, budget).map(Dfa::known)
}

pub fn complement(dfa: &Dfa, budget: &Budget) -> Result<Dfa, Limit> {
    let complete = dfa_with_sink(dfa, budget)?;
    Ok(complete.with_acceptance(|state| !complete.accepts_at(state)))
}

/// The automata side by side, the states of each numbered after those before it.
pub fn union(parts: &[Nfa], budget: &Budget) -> Result<Nfa, Limit> {
    allow_copies(parts, budget)?;
    Ok(side_by_side(parts))
}

/// As [`union`], for algorithms that only look at given automata together and create no states.
pub fn side_by_side(parts: &[Nfa]) -> Nfa {
    let mut rows = Rows::new(common_width(parts));
    let mut starts = Vec::new();
    let mut shift = 0;
    for part in parts {
        for state in part.states() {
            for edge in part.row(state) {
                rows.edge(edge.column, edge.to.plus(shift));
            }
            rows.end_row(part.accepts_at(state));
        }
        starts.extend(part.starts().iter().map(|start| start.plus(shift)));
        shift += part.state_count();
    }
    rows.finish(starts)
}

/// Two DFAs as one, which starts where the left does. Also returns the state in which the right starts.
pub fn dfas_side_by_side(left: &Dfa, right: &Dfa) -> (Dfa, State) {
    let both = side_by_side(&[left.clone().into(), right.clone().into()]);
    let both = Dfa::known(both.with_starts(vec![left.start()]));
    (both, right.start().plus(left.state_count()))
}

/// The width of automata that are to read the same columns. Panics if they differ, or if there are none.
#[track_caller]
pub fn common_width<'a>(automata: impl IntoIterator<Item = &'a Nfa>) -> usize {
    let mut widths = automata.into_iter().map(Nfa::width);
    let first = widths.next().expect("there is an automaton");
    assert!(widths.all(|width| width == first), "the automata read the same columns");
    first
}

pub fn concat(parts: &[Nfa], budget: &Budget) -> Result<Nfa, Limit> {
    allow_copies(parts, budget)?;

    // Between any two parts, and at both ends, stands a joint.
    let mut builder = NfaBuilder::default();
    let mut joint = builder.state(false);
    builder.starts.push(joint);
    for part in parts {
        let next = builder.state(false);
        splice(&mut builder, joint, part, next);
        joint = next;
    }
    builder.accepting[joint] = true;
    Ok(builder.finish(common_width(parts)))
}

pub fn star(nfa: &Nfa) -> Nfa {
    let mut builder = NfaBuilder::default();
    let hub = builder.state(true);
    builder.starts.push(hub);
    splice(&mut builder, hub, nfa, hub);
    builder.finish(nfa.width())
}

/// Lets the words of `part` lead from `entry` to `exit`.
pub fn splice(builder: &mut NfaBuilder, entry: State, part: &Nfa, exit: State) {
    let shift = builder.append(part);
    for start in part.starts() {
        builder.edge(entry, EPSILON, start.plus(shift));
    }
    for state in part.accepting_states() {
        builder.accepting[state.plus(shift)] = false;
        builder.edge(state.plus(shift), EPSILON, exit);
    }
}

/// Checks that a builder can hold all of `parts`.
pub fn allow_copies(parts: &[Nfa], budget: &Budget) -> Result<(), Limit> {
    let states = parts.iter().map(Nfa::state_count).sum();
    let bytes: usize = parts.iter().map(Nfa::bytes).sum();

    // While it sorts them, a builder holds the edges about three times over.
    budget.allow(states, 3 * bytes)
}

/// The same states with every edge turned round, and starts and accepting states swapped.
pub fn reverse(nfa: &Nfa) -> Nfa {
    let mut builder = NfaBuilder::with_states(nfa.state_count());
    builder.starts = nfa.accepting_states().collect();
    for &start in nfa.starts() {
        builder.accepting[start] = true;
    }

    for from in nfa.states() {
        for edge in nfa.row(from) {
            builder.edge(edge.to, edge.column, from);
        }
    }
    builder.finish(nfa.width())
}

pub fn prefixes(nfa: &Nfa) -> Nfa {
    useful(nfa).with_acceptance(|_| true)
}

pub fn suffixes(nfa: &Nfa) -> Nfa {
    let useful = useful(nfa);
    useful.with_starts(useful.states().collect())
}

pub fn factors(nfa: &Nfa) -> Nfa {
    suffixes(&prefixes(nfa))
}

/// The words that may follow `word`.
pub fn after(nfa: &Nfa, word: &[Column], budget: &Budget) -> Result<Nfa, Limit> {
    let mut runner = Runner::new(nfa);
    runner.read(word, &mut budget.meter())?;
    Ok(nfa.with_starts(runner.states().to_vec()))
}

/// The words that may follow some word of `prefixes`: the left quotient. Only the start states change.
pub fn after_any(nfa: &Nfa, prefixes: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    Ok(nfa.with_starts(paired::states_after(nfa, prefixes, budget)?))
}

/// The words that may precede some word of `suffixes`: the right quotient. Only the accepting states change.
pub fn before_any(nfa: &Nfa, suffixes: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    let mut accepting = vec![false; nfa.state_count()];
    for state in paired::states_after(&reverse(nfa), &reverse(suffixes), budget)? {
        accepting[state] = true;
    }
    Ok(nfa.with_acceptance(|state| accepting[state]))
}

/// Acceptance as a move: `marker` leads from each accepting state to a new last state, which alone accepts.
pub fn with_endmarker(nfa: &Nfa, marker: Column) -> Nfa {
    let bottom = State::new(nfa.state_count());
    let mut rows = Rows::new(nfa.width());
    for state in nfa.states() {
        rows.edges(nfa.row(state));
        if nfa.accepts_at(state) {
            rows.edge(marker, bottom);
        }
        rows.end_row(false);
    }

    rows.end_row(true);
    rows.finish(nfa.starts().to_vec())
}

#[cfg(test)]
mod tests {
    use super::super::determinize::determinize;
    use super::super::naive::{self, accepts};
    use super::*;

    #[test]
    fn each_construction_has_the_words_of_its_definition() {
        naive::for_seeds(150, |rng| {
            let (a, b) = naive::random_pair(rng, 4);
            let budget = Budget::default();
            let both = [a.clone(), b.clone()];
            let union = union(&both, &budget).unwrap();
            let concat = concat(&both, &budget).unwrap();
            let meet = intersection(&a, &b, &budget).unwrap();
            let complement = complement(&determinize(&a, &budget).unwrap(), &budget).unwrap();
            let same = [remove_epsilon(&a, &budget).unwrap(), with_sink(&a, &budget).unwrap(), trim(&a).0];
            let star = star(&a);
            let reversed = reverse(&a);
            let after = after(&a, &[Column::FIRST], &budget).unwrap();
            let prefixes = prefixes(&a);
            let suffixes = suffixes(&a);
            let short = naive::words(a.width(), 3);
            for w in &short {
                assert_eq!(accepts(&union, w), accepts(&a, w) || accepts(&b, w));
                assert_eq!(accepts(&meet, w), accepts(&a, w) && accepts(&b, w));
                assert_eq!(accepts(&complement, w), !accepts(&a, w));
                assert_eq!(accepts(&concat, w), (0..=w.len()).any(|i| accepts(&a, &w[..i]) && accepts(&b, &w[i..])));
                let repeats = (1..=w.len()).any(|i| accepts(&a, &w[..i]) && accepts(&star, &w[i..]));
                assert_eq!(accepts(&star, w), w.is_empty() || repeats);
                assert_eq!(accepts(&reversed, w), accepts(&a, &w.iter().rev().copied().collect::<Vec<_>>()));
                assert_eq!(accepts(&after, w), accepts(&a, &[&[Column::FIRST], &w[..]].concat()));
                assert_eq!(accepts(&prefixes, w), short.iter().any(|x| accepts(&a, &[&w[..], x].concat())));
                assert_eq!(accepts(&suffixes, w), short.iter().any(|x| accepts(&a, &[x, &w[..]].concat())));
                assert!(same.iter().all(|other| accepts(other, w) == accepts(&a, w)));
            }
        });
    }

    #[test]
    fn so_do_quotients() {
        naive::for_seeds(150, |rng| {
            let (a, b) = naive::random_pair(rng, 4);
            let after = after_any(&a, &b, &Budget::default()).unwrap();
            let before = before_any(&a, &b, &Budget::default()).unwrap();

            // The words that complete `w` in `a`, at either end, are found by trying each state of its DFA.
            let dfa = naive::minimal(&a);
            let meets_b = |nfa: &Nfa| naive::least_word(nfa, &b, |in_nfa, in_b| in_nfa && in_b).is_some();
            for w in naive::words(a.width(), 2) {
                let end_from = |state| dfa.walk(state, &w).unwrap();
                assert_eq!(accepts(&after, &w), meets_b(&dfa.with_acceptance(|state| dfa.accepts_at(end_from(state)))));
                assert_eq!(accepts(&before, &w), meets_b(&dfa.started_in(end_from(dfa.start()))));
            }
        });
    }

    #[test]
    fn a_shuffle_has_each_word_that_splits_into_one_of_each() {
        naive::for_seeds(100, |rng| {
            let (a, b) = naive::random_pair(rng, 4);
            let shuffled = shuffle(&a, &b, &Budget::default()).unwrap();

            for w in naive::words(a.width(), 3) {
                let part = |mask: usize| Vec::from_iter((0..w.len()).filter(|i| mask >> i & 1 == 1).map(|i| w[i]));
                let splits = (0..1 << w.len()).any(|mask| accepts(&a, &part(mask)) && accepts(&b, &part(!mask)));
                assert_eq!(accepts(&shuffled, &w), splits);
            }
        });
    }

    #[test]
    fn an_endmarker_follows_each_word() {
        naive::for_seeds(100, |rng| {
            let nfa = naive::random_pair(rng, 4).0;
            let marker = naive::random_column(rng, nfa.width());
            let marked = with_endmarker(&nfa, marker);

            for w in naive::words(nfa.width(), 3) {
                let expected = w.strip_suffix(&[marker]).is_some_and(|rest| accepts(&nfa, rest));
                assert_eq!(accepts(&marked, &w), expected);
            }
        });
    }
}
