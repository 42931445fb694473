//! Arguments, files and terminals. Each command returns its report as text, and the exit code.

mod args;
mod autograder;
mod check;
mod explain;
mod files;
mod fmt;
mod grade;
mod init;
mod inspect;
mod link;
mod narrower;
mod operands;
mod output;
mod portable;
mod progress;
mod session;
mod show;
mod test;
mod wildcards;

use std::ffi::OsString;
use std::io::Write;
use std::path::Path;
use std::process::ExitCode;
use std::time::Instant;

use clap::error::{ContextKind, ContextValue};
use clap::{CommandFactory, Parser};

use crate::check::Exit;
use crate::report::json::{self, Unfinished};
use crate::source::{Code, Diagnostic};
use args::{Cli, Command};
use operands::inferred_line;
use output::{Failure, Outcome, Output};
use session::{STACK_SIZE, Session};

/// Runs the `autc` command on this process's arguments. It needs the feature `cli`, which is on by default.
///
/// ```no_run
/// let exit_code = autc::run_command();
/// ```
pub fn main() -> ExitCode {
    let work = || run(std::env::args_os().collect()).code().into();
    // A thread costs a small spec a fifth of its time, and elsewhere the main one has stack enough.
    if !cfg!(any(windows, unoptimized)) {
        return work();
    }
    match std::thread::Builder::new().stack_size(STACK_SIZE).spawn(work) {
        Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => work(),
    }
}

fn run(arguments: Vec<OsString>) -> Exit {
    // This must be known even if the arguments cannot be parsed.
    let wants_json = arguments.windows(2).any(|pair| pair[0] == "--format" && pair[1] == "json")
        || arguments.iter().any(|argument| argument == "--format=json");
    let Cli { command, global } = match Cli::try_parse_from(arguments) {
        Ok(cli) => cli,
        Err(error) => return usage_error(&error, wants_json),
    };

    let started = Instant::now();
    let session = Session::new(global);
    let unfinished = match command {
        Command::Check(_) | Command::Test(_) => Unfinished::CHECKING,
        Command::Grade(_) => Unfinished::GRADING,
        _ => Unfinished::default(),
    };
    let output = match session.dispatch(command) {
        Ok(output) => output,
        Err(Failure(problems)) if wants_json => Output::json(unfinished, &problems, Exit::of(&problems)),
        Err(Failure(problems)) => Output { report: String::new(), exit: Exit::of(&problems), problems },
    };

    let exit = session.print(&output).unwrap_or(output.exit);
    if session.global.timings {
        _ = writeln!(std::io::stderr(), "took {:.3} s", started.elapsed().as_secs_f64());
    }
    exit
}

/// To clap, a request for help or the version is an error too, but one that does not go to standard error.
fn usage_error(error: &clap::Error, wants_json: bool) -> Exit {
    _ = error.print();
    if let Some(ContextValue::String(word)) = error.get(ContextKind::InvalidSubcommand)
        && Path::new(word).exists()
    {
        _ = writeln!(std::io::stderr(), "To check that file, put `check` before it.");
    }
    if wants_json && error.use_stderr() {
        let rendered = error.to_string();
        let message = rendered.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        let problem = Diagnostic::error(Code::Usage, message).help("see `autc --help`");
        _ = std::io::stdout().write_all(json::report(Unfinished::default(), &[problem]).as_bytes());
    }
    if error.use_stderr() { Exit::BadInput } else { Exit::Success }
}

impl Session {
    fn dispatch(&self, mut command: Command) -> Outcome {
        wildcards::expand_in(&mut command)?;

        let working = |job: &dyn Fn() -> Outcome| self.progress.during(job);
        match &command {
            Command::Check(args) if args.watch => self.watch(args),
            Command::Check(args) => working(&|| Ok(self.check(args)?.0)),
            Command::Compare(args) => working(&|| self.compare(args)),
            Command::Minimize(args) => working(&|| self.show(&args.show, Some(args.trim))),
            Command::Show(args) => working(&|| self.show(args, None)),
            Command::Run(args) => working(&|| self.run(args)),
            Command::Info(args) => working(&|| self.info(args)),
            Command::Explain(args) => working(&|| self.explain(args)),
            Command::Test(args) => working(&|| self.test(args)),
            Command::Grade(args) => working(&|| self.grade(args)),
            Command::Link(args) => working(&|| self.link(args)),
            Command::Fmt(args) => working(&|| self.fmt(args)),
            Command::Init(args) => self.init(args),
            Command::Lsp { client_process_id, .. } => {
                let is_orderly = crate::lsp::serve(self.options(), *client_process_id);
                Ok(Output::new(String::new(), if is_orderly { Exit::Success } else { Exit::Failure }))
            }
            Command::Completions { shell } => {
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Cli::command(), "autc", &mut script);
                Ok(Output::new(String::from_utf8_lossy(&script).into_owned(), Exit::Success))
            }
        }
    }
}
