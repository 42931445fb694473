//! Constructions on automata that read the same labels.

use rustc_hash::FxHashMap;

use super::run::Runner;
use super::{Budget, EPSILON, Label, Limit, Nfa, NfaBuilder, Rows, State, determinize};

/// One bare start state.
pub fn nothing(width: u32) -> Nfa {
    let mut rows = Rows::new(width);
    rows.end_row(false);
    rows.finish(vec![0])
}

pub fn everything(width: u32) -> Nfa {
    let mut rows = Rows::new(width);
    (0..width).for_each(|label| rows.edge(label, 0));
    rows.end_row(true);
    rows.finish(vec![0])
}

/// The tree of prefixes of `words`, a partial DFA.
pub fn words<W: AsRef<[Label]>>(words: impl IntoIterator<Item = W>, width: u32) -> Nfa {
    let (mut builder, mut children) = (NfaBuilder::default(), FxHashMap::default());
    builder.starts = vec![builder.state(false)];
    for word in words {
        let end = word.as_ref().iter().fold(0, |from, &label| {
            *children.entry((from, label)).or_insert_with(|| {
                let to = builder.state(false);
                builder.edge(from, label, to);
                to
            })
        });
        builder.accepting[end as usize] = true;
    }
    builder.finish(width)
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
        return (nothing(nfa.width()), vec![nfa.starts().first().copied().unwrap_or(0)]);
    }
    (if kept.len() == nfa.state_count() { nfa.clone() } else { nfa.restricted(&kept) }, kept)
}

/// Sends missing transitions, if there are any, to a new last state.
pub fn with_sink(nfa: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    if nfa.is_complete() {
        return Ok(nfa.clone());
    }
    let sink = nfa.state_count() as State;
    budget.allow(0, (nfa.state_count() + 1).saturating_mul(nfa.width() as usize * 8))?;
    let mut rows = Rows::new(nfa.width());
    for state in nfa.states() {
        let mut expected = 0;
        for edge in nfa.row(state) {
            (expected..edge.label.min(nfa.width())).for_each(|label| rows.edge(label, sink));
            rows.edge(edge.label, edge.to);
            expected = edge.label.saturating_add(1);
        }
        (expected..nfa.width()).for_each(|label| rows.edge(label, sink));
        rows.end_row(nfa.accepts_at(state));
    }
    (0..nfa.width()).for_each(|label| rows.edge(label, sink));
    rows.end_row(false);
    Ok(rows.finish(nfa.starts().to_vec()))
}

/// The same states; each takes over the edges and the acceptance of its closure.
pub fn remove_epsilon(nfa: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    if !nfa.has_epsilon() {
        return Ok(nfa.clone());
    }
    let (mut rows, mut runner, mut meter) = (Rows::new(nfa.width()), Runner::new(nfa), budget.meter());
    for state in nfa.states() {
        runner.restart(&[state]);
        for edge in runner.states().iter().flat_map(|&member| nfa.row(member)).filter(|edge| edge.label != EPSILON) {
            rows.edge(edge.label, edge.to);
        }
        rows.end_row(runner.is_accepting());
        meter.tick(runner.states().len())?;
        budget.allow(0, rows.bytes())?;
    }
    Ok(rows.finish(nfa.starts().to_vec()))
}

pub fn complement(nfa: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    let complete = with_sink(&determinize::determinize(nfa, budget)?, budget)?;
    Ok(complete.with_acceptance(|state| !complete.accepts_at(state)))
}

/// The automata side by side, the states of each numbered after those before it.
pub fn union(parts: &[Nfa], budget: &Budget) -> Result<Nfa, Limit> {
    allow_copies(parts, budget)?;
    Ok(side_by_side(parts))
}

/// As [`union`], for algorithms that only look at given automata together and create no states.
pub fn side_by_side(parts: &[Nfa]) -> Nfa {
    let (mut rows, mut starts, mut base) = (Rows::new(parts[0].width()), Vec::new(), 0);
    for part in parts {
        for state in part.states() {
            part.row(state).iter().for_each(|edge| rows.edge(edge.label, base + edge.to));
            rows.end_row(part.accepts_at(state));
        }
        starts.extend(part.starts().iter().map(|start| base + start));
        base += part.state_count() as State;
    }
    rows.finish(starts)
}

pub fn concat(parts: &[Nfa], budget: &Budget) -> Result<Nfa, Limit> {
    allow_copies(parts, budget)?;
    let mut builder = NfaBuilder::default();
    let mut joint = builder.state(false);
    builder.starts.push(joint);
    for part in parts {
        let next = builder.state(false);
        splice(&mut builder, joint, part, next);
        joint = next;
    }
    builder.accepting[joint as usize] = true;
    Ok(builder.finish(parts[0].width()))
}

pub fn star(nfa: &Nfa) -> Nfa {
    let mut builder = NfaBuilder::default();
    let hub = builder.state(true);
    builder.starts.push(hub);
    splice(&mut builder, hub, nfa, hub);
    builder.finish(nfa.width())
}

/// Lets the words of `part` lead from `entry` to `exit`.
fn splice(builder: &mut NfaBuilder, entry: State, part: &Nfa, exit: State) {
    let base = builder.append(part);
    part.starts().iter().for_each(|start| builder.edge(entry, EPSILON, base + start));
    for state in part.accepting_states() {
        builder.accepting[(base + state) as usize] = false;
        builder.edge(base + state, EPSILON, exit);
    }
}

fn allow_copies(parts: &[Nfa], budget: &Budget) -> Result<(), Limit> {
    budget.allow(parts.iter().map(Nfa::state_count).sum(), 3 * parts.iter().map(Nfa::bytes).sum::<usize>())
}

/// The same states with every edge turned round, and starts and accepting states swapped.
pub fn reverse(nfa: &Nfa) -> Nfa {
    let starts = nfa.accepting_states().collect();
    let mut builder = NfaBuilder { starts, accepting: vec![false; nfa.state_count()], ..NfaBuilder::default() };
    nfa.starts().iter().for_each(|&start| builder.accepting[start as usize] = true);
    nfa.edges().for_each(|(from, edge)| builder.edge(edge.to, edge.label, from));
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
pub fn after(nfa: &Nfa, word: &[Label], budget: &Budget) -> Result<Nfa, Limit> {
    let mut runner = Runner::new(nfa);
    runner.read(word, &mut budget.meter())?;
    Ok(nfa.with_starts(runner.states().to_vec()))
}

/// The reachable pairs of states.
pub fn intersection(left: &Nfa, right: &Nfa, budget: &Budget) -> Result<Nfa, Limit> {
    let (mut pairs, mut numbers) = (Vec::new(), FxHashMap::default());
    let mut number = |pair: (State, State), pairs: &mut Vec<(State, State)>| {
        *numbers.entry(pair).or_insert_with(|| {
            pairs.push(pair);
            pairs.len() as State - 1
        })
    };
    budget.allow(left.starts().len().saturating_mul(right.starts().len()), 0)?;
    let start_pairs = left.starts().iter().flat_map(|&p| right.starts().iter().map(move |&q| (p, q)));
    let starts = start_pairs.map(|pair| number(pair, &mut pairs)).collect();
    let (mut rows, mut meter, mut done) = (Rows::new(left.width()), budget.meter(), 0);
    while let Some(&(p, q)) = pairs.get(done) {
        for edge in left.row(p) {
            if edge.label == EPSILON {
                rows.edge(EPSILON, number((edge.to, q), &mut pairs));
                continue;
            }
            for other in right.edges_on(q, edge.label) {
                rows.edge(edge.label, number((edge.to, other.to), &mut pairs));
            }
            budget.allow(pairs.len(), pairs.len() * 32 + rows.bytes())?;
        }
        for other in right.edges_on(q, EPSILON) {
            rows.edge(EPSILON, number((p, other.to), &mut pairs));
        }
        rows.end_row(left.accepts_at(p) && right.accepts_at(q));
        budget.allow(pairs.len(), 0)?;
        meter.tick(1 + left.row(p).len())?;
        done += 1;
    }
    Ok(rows.finish(starts))
}

#[cfg(test)]
mod tests {
    use super::super::naive::{self, accepts};
    use super::*;

    #[test]
    fn each_construction_has_the_words_of_its_definition() {
        naive::for_seeds(150, |rng| {
            let (a, b) = naive::random_pair(rng, 4);
            let budget = Budget::default();
            let both = [a.clone(), b.clone()];
            let (union, concat) = (union(&both, &budget).unwrap(), concat(&both, &budget).unwrap());
            let (meet, complement) = (intersection(&a, &b, &budget).unwrap(), complement(&a, &budget).unwrap());
            let same = [remove_epsilon(&a, &budget).unwrap(), with_sink(&a, &budget).unwrap(), trim(&a).0];
            let (star, reversed, after) = (star(&a), reverse(&a), after(&a, &[0], &budget).unwrap());
            let (prefixes, suffixes) = (prefixes(&a), suffixes(&a));
            let short = naive::words(a.width(), 3);
            for w in &short {
                assert_eq!(accepts(&union, w), accepts(&a, w) || accepts(&b, w));
                assert_eq!(accepts(&meet, w), accepts(&a, w) && accepts(&b, w));
                assert_eq!(accepts(&complement, w), !accepts(&a, w));
                assert_eq!(accepts(&concat, w), (0..=w.len()).any(|i| accepts(&a, &w[..i]) && accepts(&b, &w[i..])));
                let repeats = (1..=w.len()).any(|i| accepts(&a, &w[..i]) && accepts(&star, &w[i..]));
                assert_eq!(accepts(&star, w), w.is_empty() || repeats);
                assert_eq!(accepts(&reversed, w), accepts(&a, &w.iter().rev().copied().collect::<Vec<_>>()));
                assert_eq!(accepts(&after, w), accepts(&a, &[&[0], &w[..]].concat()));
                assert_eq!(accepts(&prefixes, w), short.iter().any(|x| accepts(&a, &[&w[..], x].concat())));
                assert_eq!(accepts(&suffixes, w), short.iter().any(|x| accepts(&a, &[x, &w[..]].concat())));
                assert!(same.iter().all(|other| accepts(other, w) == accepts(&a, w)));
            }
        });
    }
}
