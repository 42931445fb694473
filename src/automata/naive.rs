//! Slow and obvious algorithms, and random inputs, for testing the fast ones.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

pub use fastrand::Rng;

use super::{EPSILON, Label, Nfa, NfaBuilder, Rows, State, Word};

/// Runs `test` on fixed seeds, and names the seed of a failure.
pub fn for_seeds(count: u64, test: impl Fn(&mut Rng)) {
    for seed in 0..count {
        let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| test(&mut Rng::with_seed(seed))));
        assert!(outcome.is_ok(), "failed with seed {seed}");
    }
}

pub fn random_nfa(rng: &mut Rng, most_states: u32) -> Nfa {
    let width = rng.u32(1..=3);
    random_nfa_over(rng, most_states, width)
}

pub fn random_nfa_over(rng: &mut Rng, most_states: u32, width: u32) -> Nfa {
    let size = rng.u32(1..=most_states);
    let mut builder = NfaBuilder::default();
    builder.accepting.extend((0..size).map(|_| rng.u8(..3) == 0));
    builder.starts.extend((0..rng.u32(1..=2)).map(|_| rng.u32(..size)));
    let has_epsilon = rng.bool();
    for _ in 0..rng.u32(size..=2 * size * width) {
        let label = if has_epsilon && rng.u8(..5) == 0 { EPSILON } else { rng.u32(..width) };
        builder.edge(rng.u32(..size), label, rng.u32(..size));
    }
    builder.finish(width)
}

pub fn random_dfa(rng: &mut Rng, most_states: u32) -> Nfa {
    let width = rng.u32(1..=3);
    random_dfa_over(rng, most_states, width)
}

/// Partial half of the time, and often with equivalent states.
pub fn random_dfa_over(rng: &mut Rng, most_states: u32, width: u32) -> Nfa {
    let (size, is_partial, rarity) = (rng.u32(1..=most_states), rng.bool(), rng.u8(2..8));
    let mut rows = Rows::new(width);
    for _ in 0..size {
        for label in 0..width {
            if !is_partial || rng.u8(..4) > 0 {
                rows.edge(label, rng.u32(..size));
            }
        }
        rows.end_row(rng.u8(..rarity) == 0);
    }
    rows.finish(vec![rng.u32(..size)])
}

/// Two automata over the same labels: unrelated, equivalent, or one edge apart.
pub fn random_pair(rng: &mut Rng, most_states: u32) -> (Nfa, Nfa) {
    let left = if rng.bool() { random_nfa(rng, most_states) } else { random_dfa(rng, most_states) };
    let right = match rng.u8(..5) {
        0 => random_nfa_over(rng, most_states, left.width()),
        1 => random_dfa_over(rng, most_states, left.width()),
        2 => minimal(&left),
        3 => shuffled(rng, &left),
        _ => {
            let mut builder = NfaBuilder { starts: left.starts().to_vec(), ..NfaBuilder::default() };
            builder.append(&left);
            if !builder.edges.is_empty() {
                let index = rng.usize(..builder.edges.len());
                builder.edges[index].to = rng.u32(left.states());
            }
            builder.finish(left.width())
        }
    };
    (left, right)
}

pub fn shuffled(rng: &mut Rng, nfa: &Nfa) -> Nfa {
    let mut order: Vec<State> = nfa.states().collect();
    rng.shuffle(&mut order);
    nfa.restricted(&order)
}

/// Words whose label `position` from the end is 0. Its DFA has 2^position states.
pub fn nth_from_end(position: u32) -> Nfa {
    let mut builder = NfaBuilder { starts: vec![0], ..NfaBuilder::default() };
    builder.accepting.extend((0..=position).map(|state| state == position));
    builder.edge(0, 0, 1);
    for (state, label) in (0..position).flat_map(|state| [(state, 0), (state, 1)]) {
        builder.edge(state, label, if state == 0 { 0 } else { state + 1 });
    }
    builder.finish(2)
}

/// Every word up to a length, in shortlex order.
pub fn words(width: u32, longest: usize) -> Vec<Word> {
    let mut all = vec![vec![]];
    let mut done = 0;
    while done < all.len() && all[done].len() < longest {
        let prefix = all[done].clone();
        all.extend((0..width).map(|label| [&prefix[..], &[label]].concat()));
        done += 1;
    }
    all
}

type Set = BTreeSet<State>;

fn targets(nfa: &Nfa, set: &Set, label: Label) -> Set {
    set.iter().flat_map(|&state| nfa.row(state)).filter(|edge| edge.label == label).map(|edge| edge.to).collect()
}

fn closure(nfa: &Nfa, mut set: Set) -> Set {
    loop {
        let more = targets(nfa, &set, EPSILON);
        if more.is_subset(&set) {
            return set;
        }
        set.extend(more);
    }
}

fn start(nfa: &Nfa) -> Set {
    closure(nfa, nfa.starts().iter().copied().collect())
}

fn step(nfa: &Nfa, set: &Set, label: Label) -> Set {
    closure(nfa, targets(nfa, set, label))
}

fn is_accepting(nfa: &Nfa, set: &Set) -> bool {
    set.iter().any(|&state| nfa.accepts_at(state))
}

pub fn accepts(nfa: &Nfa, word: &[Label]) -> bool {
    is_accepting(nfa, &word.iter().fold(start(nfa), |set, &label| step(nfa, &set, label)))
}

/// The complete subset automaton in breadth-first order, and its subsets.
pub fn determinize(nfa: &Nfa) -> (Nfa, Vec<Vec<State>>) {
    let (mut sets, mut rows, mut done) = (vec![start(nfa)], Rows::new(nfa.width()), 0);
    while done < sets.len() {
        for label in 0..nfa.width() {
            let next = step(nfa, &sets[done], label);
            if !sets.contains(&next) {
                sets.push(next.clone());
            }
            rows.edge(label, sets.iter().position(|set| *set == next).unwrap() as State);
        }
        rows.end_row(is_accepting(nfa, &sets[done]));
        done += 1;
    }
    (rows.finish(vec![0]), sets.into_iter().map(Vec::from_iter).collect())
}

/// The least word for which `wanted(in left, in right)` holds.
pub fn least_word(left: &Nfa, right: &Nfa, wanted: impl Fn(bool, bool) -> bool) -> Option<Word> {
    let (mut queue, mut seen) = (VecDeque::from([(vec![], start(left), start(right))]), BTreeSet::new());
    while let Some((word, p, q)) = queue.pop_front() {
        if wanted(is_accepting(left, &p), is_accepting(right, &q)) {
            return Some(word);
        }
        if seen.insert((p.clone(), q.clone())) {
            let successor = |label| ([&word[..], &[label]].concat(), step(left, &p, label), step(right, &q, label));
            queue.extend((0..left.width()).map(successor));
        }
    }
    None
}

/// Numbers equal keys alike, by first appearance.
pub fn number<K: Ord>(keys: impl Iterator<Item = K>) -> Vec<u32> {
    let mut known = BTreeMap::new();
    keys.map(|key| {
        let next = known.len() as u32;
        *known.entry(key).or_insert(next)
    })
    .collect()
}

/// The partitions of k-bisimilarity, from k = 0 up to the first stable one.
pub fn bisimulation_rounds(nfa: &Nfa) -> Vec<Vec<u32>> {
    let mut rounds = vec![number(nfa.states().map(|state| nfa.accepts_at(state)))];
    loop {
        let last = rounds.last().unwrap();
        let moves = |q: State| nfa.row(q).iter().map(|e| (e.label, last[e.to as usize])).collect::<BTreeSet<_>>();
        let next = number(nfa.states().map(|state| (last[state as usize], moves(state))));
        if next == *last {
            return rounds;
        }
        rounds.push(next);
    }
}

/// Each state's class of language equivalence in a DFA.
pub fn classes(dfa: &Nfa) -> Vec<u32> {
    let sink = dfa.state_count() as State;
    let mut rows = Rows::new(dfa.width());
    for state in 0..=sink {
        let next = |label| if state == sink { sink } else { dfa.next(state, label).unwrap_or(sink) };
        (0..dfa.width()).for_each(|label| rows.edge(label, next(label)));
        rows.end_row(state != sink && dfa.accepts_at(state));
    }
    bisimulation_rounds(&rows.finish(vec![0])).pop().unwrap()[..sink as usize].to_vec()
}

/// The canonical minimal complete DFA.
pub fn minimal(nfa: &Nfa) -> Nfa {
    let dfa = determinize(nfa).0;
    let class_of = classes(&dfa);
    let leader = |class| class_of.iter().position(|&other| other == class).map(|state| state as State);
    determinize(&dfa.image(&(0..).map_while(leader).collect::<Vec<_>>(), &class_of)).0
}
