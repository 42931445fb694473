//! Tries one length after another: first roughly, by `outlines`, and then depth first.
//!
//! Where the outlines leave a corridor, a dive tries the words within it in order. If answers are many, it reaches the
//! least almost without a wrong turn.

use super::outlines::{Corridor, Outlines};
use super::parts::Parts;
use super::question::{Direction, Question};
use super::tuples::Tuples;
use crate::automata::compare::search::{Progress, Search};
use crate::automata::{Column, ColumnWord, Limit, Meter};

/// A prefix on the way down.
struct Frame {
    tuple: Vec<u32>,
    /// The columns that are left to try after it. The next one stands last.
    untried: Vec<Column>,
}

/// The search for the least answer of one length.
struct Dive {
    length: usize,
    corridor: Corridor,
    has_begun: bool,
    path: Vec<Frame>,
    /// The word that was tried last. The frames stand for its first prefixes.
    word: ColumnWord,
    /// The tuples that have been entered, each followed by its depth. Had one led to an answer, the dive would be over.
    tried: Tuples,
    /// Of all the frames so far.
    frame_bytes: usize,
}

impl Dive {
    fn new(outlines: &Outlines, parts: &Parts, meter: &mut Meter) -> Result<Self, Limit> {
        Ok(Dive {
            length: outlines.last_length(),
            corridor: Corridor::new(outlines, meter)?,
            has_begun: false,
            path: Vec::new(),
            word: Vec::new(),
            tried: Tuples::new(parts.start().len() + 1),
            frame_bytes: 0,
        })
    }

    /// Takes one small step.
    fn go_on(&mut self, outlines: &Outlines, parts: &mut Parts, meter: &mut Meter) -> Result<Progress, Limit> {
        if !self.corridor.is_settled() {
            let is_open = self.corridor.narrow(outlines, meter)?;
            return Ok(if is_open { Progress::Running } else { Progress::Done(None) });
        }
        if !self.has_begun {
            self.has_begun = true;
            return self.enter(parts.start(), parts, meter);
        }

        let Some(frame) = self.path.last_mut() else { return Ok(Progress::Done(None)) };
        let Some(column) = frame.untried.pop() else {
            self.path.pop();
            return Ok(Progress::Running);
        };

        let mut next = Vec::new();
        if !parts.step(&frame.tuple, column, &mut next, meter)? {
            return Ok(Progress::Running);
        }
        self.word.truncate(self.path.len() - 1);
        self.word.push(column);
        self.enter(next, parts, meter)
    }

    /// Goes down to the tuple that `word` leads to, if that may lead on.
    fn enter(&mut self, mut tuple: Vec<u32>, parts: &mut Parts, meter: &mut Meter) -> Result<Progress, Limit> {
        let rest = self.length - self.word.len();
        if rest == 0 {
            return Ok(if parts.accepts(&tuple) { Progress::Done(Some(self.word.clone())) } else { Progress::Running });
        }

        for part in 0..tuple.len() - 1 {
            if !parts.restrict(&mut tuple, part, self.corridor.states(rest, part), meter)? {
                return Ok(Progress::Running);
            }
        }
        if self.tried.insert(&[&tuple[..], &[self.word.len() as u32]].concat()) {
            let mut untried = parts.columns(&tuple, meter)?;
            untried.reverse();
            self.frame_bytes += size_of::<Frame>() + size_of_val(&tuple[..]) + size_of_val(&untried[..]);
            self.path.push(Frame { tuple, untried });
        }
        Ok(Progress::Running)
    }

    fn bytes(&self) -> usize {
        self.corridor.bytes + self.tried.bytes() + self.frame_bytes
    }
}

pub struct Lengths {
    outlines: Outlines,
    parts: Parts,
    /// Whether the last length of the outlines has had its dive, or needs none.
    is_ruled_out: bool,
    dive: Option<Dive>,
}

impl Lengths {
    pub fn new(question: &Question) -> Self {
        let outlines = Outlines::new(question);
        let parts = Parts::new(question, Direction::Forward);
        Lengths { is_ruled_out: !outlines.allow_a_word(), outlines, parts, dive: None }
    }

    fn allow(&self, meter: &mut Meter) -> Result<(), Limit> {
        meter.tick(1)?;
        let tuples = self.dive.as_ref().map_or(0, |dive| dive.tried.count());
        let bytes = self.outlines.bytes() + self.parts.bytes() + self.dive.as_ref().map_or(0, Dive::bytes);
        meter.budget.allow(tuples.max(self.outlines.last_length()), bytes)
    }
}

impl Search for Lengths {
    fn advance(&mut self, meter: &mut Meter, until: u64, longest: usize) -> Result<Progress, Limit> {
        while meter.work() < until {
            self.allow(meter)?;

            if self.is_ruled_out {
                if self.outlines.last_length() == longest || !self.outlines.extend(meter)? {
                    return Ok(Progress::Done(None));
                }
                self.is_ruled_out = !self.outlines.allow_a_word();
                continue;
            }

            let dive = match &mut self.dive {
                Some(dive) => dive,
                None => self.dive.insert(Dive::new(&self.outlines, &self.parts, meter)?),
            };
            match dive.go_on(&self.outlines, &mut self.parts, meter)? {
                Progress::Done(None) => {
                    self.dive = None;
                    self.is_ruled_out = true;
                }
                Progress::Done(word) => return Ok(Progress::Done(word)),
                Progress::Running | Progress::Retired => {}
            }
        }
        Ok(Progress::Running)
    }
}
