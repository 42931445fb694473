//! Shares work among threads, with results that do not depend on how it was shared.

use std::io::{self, Write};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Condvar, Mutex};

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

/// Adds the piece with some number to a buffer.
type Append<'a> = &'a (dyn Fn(usize, &mut Vec<u8>) + Sync);

/// Writes `count` pieces in order, which two threads make.
///
/// Each thread writes its own pieces. Handing a buffer to the other core would cost as much as filling it.
pub fn write_pieces(out: &mut (dyn Write + Send), count: usize, is_parallel: bool, append: Append) -> io::Result<()> {
    let writing = Mutex::new(Writing { out, done: 0, result: Ok(()) });
    let piece_is_done = Condvar::new();
    let begun = AtomicUsize::new(0);

    let work = || {
        let mut buffer = Vec::new();
        loop {
            let piece = begun.fetch_add(1, Relaxed);
            if piece >= count {
                return;
            }
            buffer.clear();
            append(piece, &mut buffer);

            let is_not_its_turn = |writing: &mut Writing| writing.done < piece;
            piece_is_done
                .wait_while(writing.lock().expect(UNPOISONED), is_not_its_turn)
                .expect(UNPOISONED)
                .add(&buffer);
            piece_is_done.notify_all();
        }
    };
    if is_parallel {
        join(work, work);
    } else {
        work();
    }
    writing.into_inner().expect(UNPOISONED).result
}

const UNPOISONED: &str = "writing does not panic";

struct Writing<'a> {
    out: &'a mut (dyn Write + Send),
    /// How many pieces have had their turn.
    done: usize,
    /// Nothing is written after an error.
    result: io::Result<()>,
}

impl Writing<'_> {
    fn add(&mut self, piece: &[u8]) {
        if self.result.is_ok() {
            self.result = self.out.write_all(piece);
        }
        self.done += 1;
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn pieces_are_written_in_order_until_the_room_runs_out() {
        let mut room = [0; 200];
        let result = super::write_pieces(&mut &mut room[..], 250, true, &|piece, buffer| buffer.push(piece as u8));

        assert!(room.into_iter().eq(0..200));
        assert_eq!(result.unwrap_err().kind(), std::io::ErrorKind::WriteZero);
    }

    #[test]
    fn results_keep_their_order() {
        for count in [0, 1, 2, 77] {
            let doubles = super::map((0..count).collect(), true, &|number: usize| 2 * number);
            assert!(doubles.into_iter().eq((0..2 * count).step_by(2)));
        }
    }
}
