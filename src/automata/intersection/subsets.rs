//! Breadth-first search over tuples of subsets, which keeps only the best tuples of each length.
//!
//! A word leads to one tuple: a subset of each automaton. One tuple *covers* another if it has at least its states in
//! the required automata, and at most its states in the forbidden one. Whatever completes the other then completes it
//! too, so the other is dropped. That keeps the length of the answer, but not the least word.
//!
//! The word comes afterwards. A backward search knows, for each length, from where some suffix of that length is
//! accepted, so the least word can be spelled from the front. A forward search that succeeds therefore turns round, and
//! guides a backward search, which keeps only the suffixes that fit one of its prefixes.

use super::parts::Parts;
use super::question::{Direction, Question};
use super::tuples::Tuples;
use crate::automata::compare::search::{Progress, Search};
use crate::automata::{ColumnWord, Limit, Meter, State};

/// A new tuple is compared with only so many of the latest, or a wide search would take quadratic time.
const MOST_RIVALS: usize = if cfg!(test) { 3 } else { 48 };

/// A kept tuple's entry in its level.
const BYTES_FOR_A_NODE: usize = size_of::<Node>();
/// About what it costs to look a tuple up, beyond reading it.
const STEPS_FOR_A_TUPLE: usize = 8;

#[derive(Clone, Copy)]
struct Node {
    position: usize,
    /// Its required states less its forbidden ones. A tuple can cover only lighter ones.
    weight: isize,
}

/// What a search from one end has found.
struct Levels {
    parts: Parts,
    /// Every tuple that has been met, kept or not.
    tuples: Tuples,
    /// The tuples that are kept for each length.
    kept: Vec<Vec<Node>>,
}

impl Levels {
    fn new(question: &Question, direction: Direction) -> Self {
        let parts = Parts::new(question, direction);
        let start = parts.start();

        let mut tuples = Tuples::new(start.len());
        tuples.insert(&start);
        let root = Node { position: 0, weight: parts.weight(&start) };
        Levels { parts, tuples, kept: vec![vec![root]] }
    }

    /// Keeps the tuple that was met last in the last level, unless another covers it. Drops those that it covers.
    fn keep_if_best(&mut self, meter: &mut Meter) -> Result<(), Limit> {
        let position = self.tuples.count() - 1;
        let tuple = self.tuples.get(position);
        let weight = self.parts.weight(tuple);
        let level = self.kept.last_mut().expect("there is always a level");

        for index in (level.len().saturating_sub(MOST_RIVALS)..level.len()).rev() {
            meter.tick(1)?;
            let rival = self.tuples.get(level[index].position);
            if level[index].weight > weight && self.parts.covers(rival, tuple, meter)? {
                return Ok(());
            }
            if level[index].weight < weight && self.parts.covers(tuple, rival, meter)? {
                level.swap_remove(index);
            }
        }
        level.push(Node { position, weight });
        Ok(())
    }

    /// The nodes of `length` whose words make an answer with a word that leads from the other end to `tuple`.
    fn fitting(&self, length: usize, other: &mut Parts, tuple: &[u32], meter: &mut Meter) -> Result<Vec<Node>, Limit> {
        let mut fitting = self.kept[length].clone();
        for part in 0..tuple.len() {
            if fitting.is_empty() {
                break;
            }
            other.keep_suiting(tuple, part, &mut fitting, |node| self.members(node, part), meter)?;
        }
        Ok(fitting)
    }

    /// Leaves in a tuple of the other end only the required states that a fitting node of `length` has too, so that
    /// more tuples coincide. Says whether any node fits.
    fn narrow(&self, length: usize, other: &mut Parts, tuple: &mut [u32], meter: &mut Meter) -> Result<bool, Limit> {
        let fitting = self.fitting(length, other, tuple, meter)?;
        if fitting.is_empty() {
            return Ok(false);
        }

        for part in 0..tuple.len() - 1 {
            let allowed: Vec<State> = fitting.iter().flat_map(|node| self.members(node, part)).copied().collect();
            other.restrict(tuple, part, &allowed, meter)?;
        }
        Ok(true)
    }

    fn members(&self, node: &Node, part: usize) -> &[State] {
        self.parts.members(self.tuples.get(node.position), part)
    }

    fn bytes(&self) -> usize {
        self.parts.bytes() + self.tuples.bytes() + self.tuples.count() * BYTES_FOR_A_NODE
    }
}

pub struct SubsetSearch {
    question: Question,
    direction: Direction,
    levels: Levels,
    /// The forward search, once it has turned round. Its last level is that of the answer.
    guide: Option<Levels>,
    /// The nodes of the last level but one that are still to be expanded.
    pending: Vec<Node>,
}

impl SubsetSearch {
    pub fn new(question: &Question, direction: Direction) -> Self {
        let levels = Levels::new(question, direction);
        SubsetSearch { question: question.clone(), direction, levels, guide: None, pending: Vec::new() }
    }

    /// The length of the words in the last level.
    fn length(&self) -> usize {
        self.levels.kept.len() - 1
    }

    /// Adds a node's children to the last level. Stops at one that accepts, and says so.
    fn expand(&mut self, node: Node, meter: &mut Meter) -> Result<bool, Limit> {
        let length = self.length();
        let levels = &mut self.levels;
        let tuple = levels.tuples.get(node.position).to_vec();
        let mut next = Vec::new();

        for column in levels.parts.columns(&tuple, meter)? {
            if !levels.parts.step(&tuple, column, &mut next, meter)? {
                continue;
            }
            if let Some(guide) = &self.guide {
                let rest = guide.kept.len() - 1 - length;
                if !guide.narrow(rest, &mut levels.parts, &mut next, meter)? {
                    continue;
                }
            }

            meter.tick(STEPS_FOR_A_TUPLE + next.len())?;
            if !levels.tuples.insert(&next) {
                continue;
            }
            if levels.parts.accepts(&next) {
                return Ok(true);
            }
            levels.keep_if_best(meter)?;
        }

        let bytes = levels.bytes() + self.guide.as_ref().map_or(0, Levels::bytes);
        meter.budget.allow(levels.tuples.count(), bytes)?;
        Ok(false)
    }

    fn turn_round(&mut self) {
        self.direction = Direction::Backward;
        let backward = Levels::new(&self.question, self.direction);
        self.guide = Some(std::mem::replace(&mut self.levels, backward));
        self.pending.clear();
    }

    /// The least answer, once the backward search has reached its length.
    fn spell(&self, meter: &mut Meter) -> Result<ColumnWord, Limit> {
        let mut forward = Parts::new(&self.question, Direction::Forward);
        let mut tuple = forward.start();
        let mut next = Vec::new();

        let mut word = Vec::new();
        for rest in (0..self.length()).rev() {
            for column in forward.columns(&tuple, meter)? {
                let is_alive = forward.step(&tuple, column, &mut next, meter)?;
                if is_alive && !self.levels.fitting(rest, &mut forward, &next, meter)?.is_empty() {
                    word.push(column);
                    break;
                }
            }
            std::mem::swap(&mut tuple, &mut next);
        }

        assert_eq!(word.len(), self.length(), "some column leads on at each position");
        Ok(word)
    }
}

impl Search for SubsetSearch {
    fn advance(&mut self, meter: &mut Meter, until: u64, longest: usize) -> Result<Progress, Limit> {
        if self.levels.parts.accepts(self.levels.tuples.get(0)) {
            return Ok(Progress::Done(Some(Vec::new())));
        }

        while meter.work() < until {
            let Some(node) = self.pending.pop() else {
                self.pending = self.levels.kept[self.length()].clone();
                if self.pending.is_empty() || self.length() == longest {
                    return Ok(Progress::Done(None));
                }
                self.levels.kept.push(Vec::new());
                continue;
            };

            if self.expand(node, meter)? {
                match self.direction {
                    Direction::Forward => self.turn_round(),
                    Direction::Backward => return Ok(Progress::Done(Some(self.spell(meter)?))),
                }
            }
        }
        Ok(Progress::Running)
    }
}
