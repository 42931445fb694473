//! A progress line on a terminal, for work that takes over a second.
//!
//! It is drawn here because indicatif links libm, and loading that slows every start.

use std::io::{IsTerminal, Write};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

const PATIENCE: Duration = Duration::from_secs(1);
const BAR_WIDTH: usize = 30;
const TICK: Duration = Duration::from_millis(100);

#[derive(Default)]
pub struct Progress {
    done: AtomicUsize,
    /// 0 while the work has no steps to count.
    total: AtomicUsize,
}

impl Progress {
    pub fn begin(&self, total: usize) {
        self.done.store(0, Relaxed);
        self.total.store(total, Relaxed);
    }

    pub fn step(&self) {
        self.done.fetch_add(1, Relaxed);
    }

    /// The line is gone again before this returns.
    pub fn during<R>(&self, job: impl FnOnce() -> R) -> R {
        if !std::io::stderr().is_terminal() {
            return job();
        }
        let (running, ended) = channel::<()>();
        std::thread::scope(|scope| {
            scope.spawn(move || {
                let (started, mut wait, mut width) = (Instant::now(), PATIENCE, 0);
                while ended.recv_timeout(std::mem::replace(&mut wait, TICK)) == Err(RecvTimeoutError::Timeout) {
                    let line = self.line(started.elapsed());
                    width = line.len().max(width);
                    _ = write!(std::io::stderr(), "\r{line:width$}");
                }
                if width > 0 {
                    _ = write!(std::io::stderr(), "\r{:width$}\r", "");
                }
            });
            let _running = running;
            job()
        })
    }

    fn line(&self, elapsed: Duration) -> String {
        let (done, total, seconds) = (self.done.load(Relaxed), self.total.load(Relaxed), elapsed.as_secs());
        match (BAR_WIDTH * done).checked_div(total) {
            None => format!("working, {seconds} s"),
            Some(filled) => format!("[{:BAR_WIDTH$}] {done}/{total}, {seconds} s", "=".repeat(filled.min(BAR_WIDTH))),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counted_work_gets_a_bar() {
        let (progress, elapsed) = (Progress::default(), Duration::from_millis(2500));
        assert_eq!(progress.line(elapsed), "working, 2 s");
        progress.begin(10);
        progress.step();
        assert_eq!(progress.line(elapsed), "[===                           ] 1/10, 2 s");
    }
}
