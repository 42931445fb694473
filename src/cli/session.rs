//! What all commands share: the global flags, the terminal and the threads.

use std::io::{IsTerminal, Write};
use std::path::Path;

use clap::ColorChoice;

use super::args::Global;
use super::output::Output;
use super::progress::Progress;
use super::{files, portable};
use crate::automata::Limits;
use crate::check::Exit;
use crate::lower::Options;
use crate::report::{self, Style};
use crate::source::Diagnostic;
use crate::support::parallel;

/// Recursion is bounded by the nesting limit, but a thread may get too little even for that by default.
pub const STACK_SIZE: usize = 64 << 20;

pub struct Session {
    pub(super) global: Global,
    pub(super) progress: Progress,
}

impl Session {
    pub fn new(global: Global) -> Self {
        let session = Session { global, progress: Progress::default() };
        if session.global.jobs.is_some() {
            session.start_threads();
        }
        session
    }

    /// The exit code, or `None` if nobody reads the report any more.
    pub fn print(&self, output: &Output) -> Option<Exit> {
        self.complain(&output.problems);

        let mut stdout = std::io::stdout().lock();
        match stdout.write_all(output.report.as_bytes()).and_then(|()| stdout.flush()) {
            Ok(()) => Some(output.exit),
            Err(error) if error.kind() == std::io::ErrorKind::BrokenPipe => None,
            Err(error) => {
                self.complain(&[files::unwritable("standard output", &error)]);
                Some(Exit::BadInput)
            }
        }
    }

    fn complain(&self, problems: &[Diagnostic]) {
        let mut stderr = std::io::stderr();
        let rendered = report::diagnostic::render_all(problems, self.style_for(&stderr));
        // If standard error is closed, there is nowhere left to say so.
        _ = stderr.write_all(rendered.as_bytes());
    }

    fn style_for(&self, stream: &impl IsTerminal) -> Style {
        let shows_colour = stream.is_terminal() && portable::enable_escapes();
        let has_colour = match self.global.color {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => shows_colour && !is_colour_unwanted(),
        };
        Style { has_colour, is_ascii: self.global.ascii }
    }

    pub fn style(&self) -> Style {
        self.style_for(&std::io::stdout())
    }

    /// The style of a report that may go to a file.
    pub fn style_in(&self, output: Option<&Path>) -> Style {
        Style { has_colour: self.style().has_colour && output.is_none(), ..self.style() }
    }

    pub fn options(&self) -> Options {
        self.options_within(Limits::default())
    }

    pub fn options_within(&self, defaults: Limits) -> Options {
        let Global { max_states, max_memory, timeout, jflap_strict, att_zero, jobs, .. } = self.global;
        let limits = Limits {
            max_states: max_states.unwrap_or(defaults.max_states),
            max_memory: max_memory.unwrap_or(defaults.max_memory),
            timeout: timeout.unwrap_or(defaults.timeout),
        };
        Options { limits, jflap_strict, att_zero, parallel: jobs != Some(1), ..Options::default() }
    }

    /// Threads cost a small spec more than checking it does, so they are started only when there is work for them.
    fn start_threads(&self) {
        // To rayon, no threads means one for each core.
        let threads = self.global.jobs.map_or(0, usize::from);
        // It fails if they are running already.
        _ = rayon_core::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_SIZE / 4).build_global();
    }

    /// The results in the order of `inputs`, whatever the number of threads.
    pub fn each<T: Sync, R: Send>(&self, inputs: &[T], job: impl Fn(&T) -> R + Sync) -> Vec<R> {
        if let [only] = inputs {
            return vec![job(only)];
        }

        self.start_threads();
        self.progress.begin(inputs.len());
        parallel::map(inputs.iter().collect(), true, &|input| {
            let result = job(input);
            self.progress.step();
            result
        })
    }
}

fn is_colour_unwanted() -> bool {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    is_refused || std::env::var_os("TERM").is_some_and(|name| name == "dumb")
}
