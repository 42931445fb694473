//! Where a long word can be cut between the pieces of a pattern, whatever the variables turn out to be.
//!
//! In `a^i b^j a^k`, each `i` short of the whole block of `a`s is hopeless. Knowing that spares the matcher every
//! choice of the later exponents for it.

use std::ops::RangeInclusive;

use super::excerpt::each_occurrence;
use super::tree::{Piece, Text};
use crate::automata::{Limit, Meter, Symbol};

/// For a word this short, trying every cut is quicker than working out which are possible.
const LONGEST_TRIED: usize = if cfg!(test) { 2 } else { 24 };

/// Empty for a short word, where all cuts count as possible.
#[derive(Default)]
pub struct Cuts {
    /// For each piece, the places at which it may end so that the later pieces can match the rest. They rise.
    ends: Vec<Vec<usize>>,
    /// For each piece that is a fixed word with an exponent, how many copies of it follow at each place.
    copies: Vec<Vec<u32>>,
}

impl Cuts {
    pub fn of(pattern: &[Piece], word: &[Symbol], meter: &mut Meter) -> Result<Cuts, Limit> {
        let mut cuts = Cuts::default();
        if word.len() <= LONGEST_TRIED {
            return Ok(cuts);
        }

        // From the last piece to the first: where one may begin, the one before it may end.
        let mut ends = vec![word.len()];
        let mut bytes = 0;
        for piece in pattern.iter().rev() {
            let mut copies = Vec::new();
            let mut starts = Vec::new();
            match &piece.text {
                Text::Literal(text) if piece.exponent.is_some() && !text.is_empty() => {
                    copies = copies_at_each_place(word, text);
                    starts = starts_of_repeats(&ends, &copies, text.len());
                }
                Text::Literal(text) => {
                    for &end in &ends {
                        if word[..end].ends_with(text) {
                            starts.push(end - text.len());
                        }
                        meter.tick(text.len())?;
                    }
                }
                _ => starts.extend(0..ends.last().map_or(0, |last| last + 1)),
            }

            meter.tick(starts.len() + copies.len())?;
            bytes += size_of_val(&starts[..]) + size_of_val(&copies[..]);
            meter.budget.allow(0, bytes)?;
            cuts.ends.push(std::mem::replace(&mut ends, starts));
            cuts.copies.push(copies);
        }
        cuts.ends.reverse();
        cuts.copies.reverse();
        Ok(cuts)
    }

    /// Those of `places` at which a piece may end.
    pub fn ends_of(&self, piece: usize, places: RangeInclusive<usize>) -> Vec<usize> {
        let Some(ends) = self.ends.get(piece) else { return places.collect() };
        let first = ends.partition_point(|end| end < places.start());
        ends[first..].iter().copied().take_while(|end| end <= places.end()).collect()
    }

    /// How many copies of a piece's word follow at `place`, if that is known.
    pub fn copies(&self, piece: usize, place: usize) -> Option<usize> {
        self.copies.get(piece)?.get(place).map(|&count| count as usize)
    }
}

fn copies_at_each_place(word: &[Symbol], text: &[Symbol]) -> Vec<u32> {
    let mut copies = vec![0; word.len() + 1];
    each_occurrence(word, text, |start| copies[start] = 1);
    for place in (0..word.len()).rev() {
        if copies[place] > 0 {
            copies[place] += copies[place + text.len()];
        }
    }
    copies
}

/// The places from which some copies of a word of this length lead to one of `ends`.
fn starts_of_repeats(ends: &[usize], copies: &[u32], length: usize) -> Vec<usize> {
    let mut is_start = vec![false; copies.len()];
    for &end in ends {
        is_start[end] = true;
    }
    for place in (0..copies.len()).rev() {
        if copies[place] > 0 && is_start[place + length] {
            is_start[place] = true;
        }
    }
    (0..copies.len()).filter(|&place| is_start[place]).collect()
}
