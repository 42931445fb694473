//! Appends short texts and numbers, for writers of millions of lines.
//!
//! Copying a number of bytes that varies is a call and a guess at a branch. Copying a fixed number is one instruction.
//! So everything here is padded, and the padding is cut off again.

const PADDED_LENGTH: usize = 16;

/// A text that is appended very often.
pub struct Padded {
    /// At least [`PADDED_LENGTH`] of them.
    bytes: Vec<u8>,
    length: usize,
}

impl Padded {
    pub fn of(text: &str) -> Self {
        let mut bytes = text.as_bytes().to_vec();
        bytes.resize(text.len().max(PADDED_LENGTH), 0);
        Padded { bytes, length: text.len() }
    }

    #[inline(always)]
    pub fn append_to(&self, out: &mut Vec<u8>) {
        match <[u8; PADDED_LENGTH]>::try_from(&self.bytes[..]) {
            Ok(padded) => append_first(out, padded, self.length),
            Err(_) => out.extend_from_slice(&self.bytes),
        }
    }
}

#[inline(always)]
fn append_first<const N: usize>(out: &mut Vec<u8>, bytes: [u8; N], count: usize) {
    let end = out.len() + count;
    out.extend_from_slice(&bytes);
    out.truncate(end);
}

/// The digits of each number below 10,000, one in a byte, with the first in the lowest.
static FOUR_DIGITS: [u32; 10_000] = {
    let mut table = [0; 10_000];
    let mut n = 0;
    while n < table.len() {
        table[n] = u32::from_le_bytes([(n / 1000) as u8, (n / 100 % 10) as u8, (n / 10 % 10) as u8, (n % 10) as u8]);
        n += 1;
    }
    table
};

/// A number in decimal.
pub enum Number {
    Short { characters: [u8; 8], length: usize },
    Long(u32),
}

impl Number {
    #[inline(always)]
    pub fn of(number: u32) -> Self {
        let Some(&high) = FOUR_DIGITS.get(number as usize / 10_000) else { return Number::Long(number) };
        let low = FOUR_DIGITS[number as usize % 10_000];
        let digits = u64::from(high) | u64::from(low) << 32;

        // The last digit stays, even if it is a zero.
        let leading_zeros = (digits | 1 << 56).trailing_zeros() / 8;
        let characters = (digits | u64::from_le_bytes(*b"00000000")) >> (8 * leading_zeros);
        Number::Short { characters: characters.to_le_bytes(), length: 8 - leading_zeros as usize }
    }

    #[inline(always)]
    pub fn append_to(&self, out: &mut Vec<u8>) {
        match *self {
            Number::Short { characters, length } => append_first(out, characters, length),
            Number::Long(number) => out.extend_from_slice(number.to_string().as_bytes()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::automata::naive;

    #[test]
    fn numbers_and_texts_come_out_as_formatted() {
        naive::for_seeds(2000, |rng| {
            let near_a_power_of_ten = 10u32.pow(rng.u32(..10)) - rng.u32(..2);
            let number = if rng.bool() { near_a_power_of_ten } else { rng.u32(..) >> rng.u32(..32) };
            let text = "é".repeat(rng.usize(..12));

            let mut out = b"x".to_vec();
            Number::of(number).append_to(&mut out);
            Padded::of(&text).append_to(&mut out);
            assert_eq!(out, format!("x{number}{text}").into_bytes());
        });
    }
}
