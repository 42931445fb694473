//! A progress line on a terminal, for work that takes over a second.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

const PATIENCE: Duration = Duration::from_secs(1);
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
                let (started, mut wait, mut bar) = (Instant::now(), PATIENCE, None);
                while ended.recv_timeout(std::mem::replace(&mut wait, TICK)) == Err(RecvTimeoutError::Timeout) {
                    self.draw(bar.get_or_insert_with(|| ProgressBar::new(0).with_elapsed(started.elapsed())));
                }
                bar.iter().for_each(ProgressBar::finish_and_clear);
            });
            let _running = running;
            job()
        })
    }

    fn draw(&self, bar: &ProgressBar) {
        let total = self.total.load(Relaxed);
        let template = if total == 0 { "{spinner} working, {elapsed}" } else { "[{bar:30}] {pos}/{len}, {elapsed}" };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style.tick_chars("-\\|/ ").progress_chars("=> "));
        }
        bar.set_length(total as u64);
        bar.set_position(self.done.load(Relaxed) as u64);
        bar.tick();
    }
}
