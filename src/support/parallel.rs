//! Shares work among threads, with results that do not depend on how it was shared.

pub use rayon_core::join;

/// The result of `job` for each of `items`, in their order.
pub fn map<T: Send, R: Send>(mut items: Vec<T>, is_parallel: bool, job: &(dyn Fn(T) -> R + Sync)) -> Vec<R> {
    if !is_parallel || items.len() <= 1 {
        return items.into_iter().map(job).collect();
    }

    // An idle thread takes over the later half, and halves that in turn.
    let later_items = items.split_off(items.len() / 2);
    let (mut results, later_results) = join(|| map(items, true, job), || map(later_items, true, job));
    results.extend(later_results);
    results
}

#[cfg(test)]
mod tests {
    #[test]
    fn results_keep_their_order() {
        for count in [0, 1, 2, 77] {
            let doubles = super::map((0..count).collect(), true, &|number: usize| 2 * number);
            assert!(doubles.into_iter().eq((0..2 * count).step_by(2)));
        }
    }
}
