//! Compares pairs of regexes by a search of the product of regex-automata's DFAs.
//!
//! Usage: `regex-peer dense|lazy FILE`. Each line of the file has two regexes and a tab between them. The answer for each
//! is `equal` or `unequal`. Nothing is minimized, and the search ends at the first difference.

use std::collections::VecDeque;
use std::error::Error;
use std::hash::Hash;

use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::hybrid::{self, LazyStateID};
use regex_automata::nfa::thompson::{self, NFA, WhichCaptures};
use regex_automata::util::alphabet::ByteClasses;
use regex_automata::util::primitives::StateID;
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use rustc_hash::FxHashSet;

type Outcome<T> = Result<T, Box<dyn Error>>;

/// The lazy DFA must never clear its cache, which would change the numbers of its states.
const CACHE_BYTES: usize = 1 << 30;

trait Dfa: Sized {
    type State: Copy + Eq + Hash;

    fn build(nfa: NFA) -> Outcome<(Self, Self::State)>;
    fn classes(&self) -> &ByteClasses;
    fn next(&mut self, state: Self::State, byte: u8) -> Outcome<Self::State>;
    fn accepts(&mut self, state: Self::State) -> Outcome<bool>;
}

struct Dense(dense::DFA<Vec<u32>>);

impl Dfa for Dense {
    type State = StateID;

    fn build(nfa: NFA) -> Outcome<(Self, StateID)> {
        let config = dense::Config::new().match_kind(MatchKind::All).start_kind(StartKind::Anchored).accelerate(false);
        let dfa = dense::Builder::new().configure(config).build_from_nfa(&nfa)?;
        let start = dfa.start_state(&start::Config::new().anchored(Anchored::Yes))?;
        Ok((Dense(dfa), start))
    }

    fn classes(&self) -> &ByteClasses {
        self.0.byte_classes()
    }

    fn next(&mut self, state: StateID, byte: u8) -> Outcome<StateID> {
        Ok(self.0.next_state(state, byte))
    }

    fn accepts(&mut self, state: StateID) -> Outcome<bool> {
        Ok(self.0.is_match_state(self.0.next_eoi_state(state)))
    }
}

struct Lazy(hybrid::dfa::DFA, hybrid::dfa::Cache);

impl Dfa for Lazy {
    type State = LazyStateID;

    fn build(nfa: NFA) -> Outcome<(Self, LazyStateID)> {
        let config = hybrid::dfa::Config::new()
            .match_kind(MatchKind::All)
            .cache_capacity(CACHE_BYTES)
            .minimum_cache_clear_count(Some(0));
        let dfa = hybrid::dfa::Builder::new().configure(config).build_from_nfa(nfa)?;
        let mut cache = dfa.create_cache();
        let start = dfa.start_state(&mut cache, &start::Config::new().anchored(Anchored::Yes))?;
        Ok((Lazy(dfa, cache), start))
    }

    fn classes(&self) -> &ByteClasses {
        self.0.byte_classes()
    }

    fn next(&mut self, state: LazyStateID, byte: u8) -> Outcome<LazyStateID> {
        Ok(self.0.next_state(&mut self.1, state, byte)?)
    }

    fn accepts(&mut self, state: LazyStateID) -> Outcome<bool> {
        Ok(self.0.next_eoi_state(&mut self.1, state)?.is_match())
    }
}

fn are_equal<D: Dfa>(compiler: &thompson::Compiler, left: &str, right: &str) -> Outcome<bool> {
    let (mut left, left_start) = D::build(compiler.build(left)?)?;
    let (mut right, right_start) = D::build(compiler.build(right)?)?;

    // One byte stands for all that both automata treat alike.
    let mut bytes: Vec<u8> = (0..=u8::MAX).collect();
    bytes.dedup_by_key(|byte| (left.classes().get(*byte), right.classes().get(*byte)));

    let mut seen = FxHashSet::from_iter([(left_start, right_start)]);
    let mut queue = VecDeque::from([(left_start, right_start)]);
    while let Some((p, q)) = queue.pop_front() {
        if left.accepts(p)? != right.accepts(q)? {
            return Ok(false);
        }

        // Neighbouring bytes mostly lead to the same pair, which saves looking it up.
        let mut last = (p, q);
        for &byte in &bytes {
            let pair = (left.next(p, byte)?, right.next(q, byte)?);
            if pair != last && seen.insert(pair) {
                queue.push_back(pair);
            }
            last = pair;
        }
    }
    Ok(true)
}

fn main() -> Outcome<()> {
    let arguments: Vec<String> = std::env::args().collect();
    let [_, engine, path] = &arguments[..] else { return Err("usage: regex-peer dense|lazy FILE".into()) };
    let compare = match engine.as_str() {
        "dense" => are_equal::<Dense>,
        "lazy" => are_equal::<Lazy>,
        _ => return Err("the engines are `dense` and `lazy`".into()),
    };

    let mut compiler = thompson::Compiler::new();
    compiler.configure(thompson::Config::new().which_captures(WhichCaptures::None));
    for line in std::fs::read_to_string(path)?.lines() {
        let (left, right) = line.split_once('\t').ok_or("a line has two regexes and a tab between them")?;
        println!("{}", if compare(&compiler, left, right)? { "equal" } else { "unequal" });
    }
    Ok(())
}
