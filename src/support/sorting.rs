//! A stable sort for everything off the hot paths.
//!
//! The standard sorts are compiled anew for each type and each closure, several kilobytes at a time. This one sorts
//! positions, so that a single copy serves all.

use std::cmp::Ordering;

/// As `sort`, `sort_by` and `sort_by_key`.
pub trait Ordered<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|left, right| key(left).cmp(&key(right)));
    }
}

impl<T> Ordered<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        let sources = sorted_positions(self.len(), &mut |left, right| compare(&self[left], &self[right]));
        rearrange(sources, &mut |left, right| self.swap(left, right));
    }
}

#[inline(never)]
fn sorted_positions(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut positions: Vec<usize> = (0..count).collect();
    positions.sort_by(|&left, &right| compare(left, right));
    positions
}

/// Brings to each position what is now at its source, cycle by cycle.
#[inline(never)]
fn rearrange(mut sources: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for first in 0..sources.len() {
        let mut position = first;
        loop {
            // A position that is done becomes its own source.
            let source = std::mem::replace(&mut sources[position], position);
            if source == first {
                break;
            }
            swap(position, source);
            position = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::Ordered;

    #[test]
    fn it_is_the_standard_stable_sort() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut ours: Vec<(u8, usize)> = (0..rng.usize(..40)).map(|position| (rng.u8(..6), position)).collect();
            let mut expected = ours.clone();

            ours.order_by_key(|&(key, _)| key);
            expected.sort_by_key(|&(key, _)| key);
            assert_eq!(ours, expected);
        }
    }
}
