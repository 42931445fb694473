//! The algorithms, over flat arrays of 32-bit ids.
//!
//! Nothing here knows names, text or files. The edges of an [`Nfa`] read [`Column`]s, and a [`Language`] knows which
//! [`Symbol`]s each column stands for. Whatever needs determinism takes a [`Dfa`], and every construction that can
//! explode takes a [`Budget`].

pub mod analysis;
pub mod bisimulation;
mod budget;
mod builder;
mod clock;
mod columns;
pub mod compare;
pub mod determinize;
mod dfa;
mod empty_moves;
pub mod graph;
mod homomorphism;
mod ids;
pub mod intersection;
pub mod isomorphism;
mod language;
pub mod minimize;
#[cfg(test)]
pub mod naive;
mod nfa;
pub mod ops;
mod paired;
mod partition;
pub mod product;
mod refine;
pub mod run;
mod setbacks;
pub mod subsets;
mod trail;
pub mod words;

pub use budget::{Budget, Limit, Limits, Meter};
pub use builder::NfaBuilder;
pub use clock::Clock;
pub use columns::{Columns, Stretch};
pub use dfa::Dfa;
pub use homomorphism::Homomorphism;
pub use ids::{Column, ColumnWord, EPSILON, NONE, State, Subset, Symbol, Word, shortlex};
pub use language::{DfaLanguage, Language};
pub use nfa::{Edge, Nfa, Rows};
pub use setbacks::Setbacks;

/// Spreads every bit of `value` over the result. Hashes only ever speed up an exact check.
#[inline]
pub fn mix(value: u64) -> u64 {
    let wide = u128::from(value ^ 0x2545_f491_4f6c_dd1d) * 0x9e37_79b9_7f4a_7c15;
    (wide >> 64) as u64 ^ wide as u64
}

/// Two numbers as one, which sorts as the pair does.
#[inline(always)]
fn pack(high: u32, low: u32) -> u64 {
    u64::from(high) << 32 | u64::from(low)
}

/// Reads `values` only to pull their memory into the cache. The reads do not wait for each other, so their misses overlap.
#[inline(always)]
fn prefetch<T: Default + std::ops::BitXor<Output = T>>(values: impl Iterator<Item = T>) {
    std::hint::black_box(values.fold(T::default(), |all, value| all ^ value));
}

/// The positions of the bits that are set, from the lowest.
#[inline]
pub fn ones(mut word: u64) -> impl Iterator<Item = u32> {
    std::iter::from_fn(move || {
        if word == 0 {
            return None;
        }
        let lowest = word.trailing_zeros();
        word &= word - 1;
        Some(lowest)
    })
}
