//! Numbers the positions of a set's automaton, and keeps them all in one flat list.
//!
//! As trees they would take several allocations each, and freeing millions of those takes as long as making them.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::explore::Position;
use super::residual::Residual;
use super::watch::Run;
use crate::automata::State;

/// A position's offset and its entry in the hash table.
const BYTES_FOR_A_POSITION: usize = 32;

#[derive(Default)]
pub struct Positions {
    /// All positions, one after another, as [`Writer`] spells them.
    bytes: Vec<u8>,
    /// Where each begins.
    offsets: Vec<usize>,
    /// Each state with its hash.
    table: HashTable<(State, u64)>,
}

impl Positions {
    pub fn count(&self) -> usize {
        self.offsets.len()
    }

    pub fn bytes(&self) -> usize {
        self.bytes.len() + self.count() * BYTES_FOR_A_POSITION
    }

    /// The state of a position, which may be new.
    pub fn intern(&mut self, position: &Position) -> State {
        let begin = self.bytes.len();
        let mut writer = Writer(&mut self.bytes);
        writer.size(position.segment);
        writer.number(position.offset);
        writer.residual(&position.condition);

        // No spelling is the beginning of another, so the ends need not be compared.
        let spelling = &self.bytes[begin..];
        let hash = FxBuildHasher.hash_one(spelling);
        let is_same = |&(state, known_hash): &(State, u64)| {
            known_hash == hash && self.bytes[self.offsets[state]..].starts_with(spelling)
        };
        if let Some(&(state, _)) = self.table.find(hash, is_same) {
            self.bytes.truncate(begin);
            return state;
        }

        let state = State::new(self.count());
        self.offsets.push(begin);
        self.table.insert_unique(hash, (state, hash), |&(_, hash)| hash);
        state
    }

    pub fn get(&self, state: State) -> Position {
        let mut reader = Reader(&self.bytes[self.offsets[state]..]);
        Position { segment: reader.size(), offset: reader.number(), condition: reader.residual() }
    }
}

// The first number of a residual says what it is.
const KNOWN: u64 = 0;
const IGNORED: u64 = 1;
const GAUGE: u64 = 2;
const WATCH: u64 = 3;
const JUNCTION: u64 = 4;
const SCAN: u64 = 5;

struct Writer<'a>(&'a mut Vec<u8>);

impl Writer<'_> {
    /// Seven bits to a byte, from the lowest. The eighth says that more follow.
    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.0.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.0.push(number as u8);
    }

    fn size(&mut self, size: usize) {
        self.number(size as u64);
    }

    fn list<T>(&mut self, items: &[T], write: fn(&mut Self, &T)) {
        self.size(items.len());
        for item in items {
            write(self, item);
        }
    }

    fn state(&mut self, state: &State) {
        self.number(state.as_u32().into());
    }

    fn residual(&mut self, residual: &Residual) {
        match *residual {
            Residual::Known(truth) => {
                self.number(KNOWN);
                self.number(truth.into());
            }
            Residual::Ignored => self.number(IGNORED),
            Residual::Gauge { index, wanted, ref memory } => {
                self.number(GAUGE);
                self.size(index);
                self.number(wanted.into());
                self.list(memory, |writer, &value| writer.number(value as u64));
            }
            Residual::Watch { index, wanted, ref run } => {
                self.number(WATCH);
                self.size(index);
                self.number(wanted.into());
                self.size(run.turn);
                self.state(&run.state);
                self.list(&run.effects, |writer, effect| writer.list(effect, Self::state));
            }
            Residual::Junction { needs_all, ref parts } => {
                self.number(JUNCTION);
                self.number(needs_all.into());
                self.list(parts, Self::residual);
            }
            Residual::Scan { index, ref fresh, ref begun } => {
                self.number(SCAN);
                self.size(index);
                self.residual(fresh);
                self.list(begun, Self::residual);
            }
        }
    }
}

/// Reads what [`Writer`] has written. Fields are filled in the order in which they stand here.
struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn number(&mut self) -> u64 {
        let mut number = 0;
        let mut shift = 0;
        loop {
            let byte = self.0[0];
            self.0 = &self.0[1..];
            number |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return number;
            }
            shift += 7;
        }
    }

    fn size(&mut self) -> usize {
        self.number() as usize
    }

    fn truth(&mut self) -> bool {
        self.number() != 0
    }

    fn list<T>(&mut self, read: fn(&mut Self) -> T) -> Vec<T> {
        (0..self.size()).map(|_| read(self)).collect()
    }

    fn state(&mut self) -> State {
        State::from_u32(self.number() as u32)
    }

    fn run(&mut self) -> Run {
        Run { turn: self.size(), state: self.state(), effects: self.list(|reader| reader.list(Self::state)) }
    }

    fn residual(&mut self) -> Residual {
        match self.number() {
            KNOWN => Residual::Known(self.truth()),
            IGNORED => Residual::Ignored,
            GAUGE => Residual::Gauge {
                index: self.size(),
                wanted: self.truth(),
                memory: self.list(|reader| reader.number() as i64),
            },
            WATCH => Residual::Watch { index: self.size(), wanted: self.truth(), run: self.run() },
            JUNCTION => Residual::Junction { needs_all: self.truth(), parts: self.list(Self::residual) },
            _ => Residual::Scan {
                index: self.size(),
                fresh: Box::new(self.residual()),
                begun: self.list(Self::residual),
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::naive::{self, Rng};

    fn random_residual(rng: &mut Rng, depth: u32) -> Residual {
        let index = rng.usize(..2) * 300;
        let parts = |rng: &mut Rng| (0..rng.usize(..3)).map(|_| random_residual(rng, depth - 1)).collect();
        match rng.u8(..if depth == 0 { 4 } else { 6 }) {
            0 => Residual::Known(rng.bool()),
            1 => Residual::Ignored,
            2 => Residual::Gauge { index, wanted: rng.bool(), memory: vec![rng.i64(-2..2) << 40; rng.usize(..3)] },
            3 => {
                let effects = vec![vec![State::NONE; rng.usize(..3)]; rng.usize(..3)];
                Residual::Watch { index, wanted: rng.bool(), run: Run { turn: 1, state: State::FIRST, effects } }
            }
            4 => Residual::Junction { needs_all: rng.bool(), parts: parts(rng) },
            _ => Residual::Scan { index, fresh: Box::new(random_residual(rng, depth - 1)), begun: parts(rng) },
        }
    }

    #[test]
    fn numbers_positions_as_a_list_would() {
        naive::for_seeds(30, |rng| {
            let mut positions = Positions::default();
            let mut list = Vec::new();
            for _ in 0..100 {
                let position = Position { segment: rng.usize(..2), offset: 200, condition: random_residual(rng, 2) };
                if !list.contains(&position) {
                    list.push(position.clone());
                }

                let state = positions.intern(&position);
                assert!(list[state] == position && positions.get(state) == position);
            }
            assert_eq!(positions.count(), list.len());
        });
    }
}
