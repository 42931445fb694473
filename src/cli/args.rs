//! The command line.

use std::path::PathBuf;
use std::time::Duration;

use clap::{Args, Parser, Subcommand, ValueEnum};

use super::grade::args::Grade;
use super::link::args::Link;
use crate::explain::{Settings, Topic};
use crate::formats::{AttZero, Format};

const OPERANDS: &str = "\
An operand X is a file with one automaton (hw1.jff), an expression in a spec (spec.aut:A), an expression
alone ('/(a|b)*abb/'), or - for standard input.

Exit codes: 0 all is well, 1 something fails or differs, 2 bad input, 3 a limit was reached.

Example: autc check spec.aut";

/// Checks, explains, grades and draws finite automata and regular expressions
#[derive(Parser)]
#[command(name = "autc", bin_name = "autc", version, after_help = OPERANDS)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub global: Global,
}

#[derive(Args)]
#[command(next_help_heading = "Options of every command")]
pub struct Global {
    /// When to use colour; NO_COLOR turns `auto` off
    #[arg(long, global = true, value_name = "WHEN", default_value = "auto")]
    pub color: clap::ColorChoice,
    /// Draw with ASCII characters only
    #[arg(long, global = true)]
    pub ascii: bool,
    /// Threads to use [default: one for each core]
    #[arg(long, short, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
    /// States or pairs that one construction may create [default: 4000000; grading: 100000]
    #[arg(long, global = true, value_name = "N", value_parser = count)]
    pub max_states: Option<usize>,
    /// Memory that one construction may hold, such as 512M or 8G [default: 2G; grading: 128M]
    #[arg(long, global = true, value_name = "SIZE", value_parser = size)]
    pub max_memory: Option<u64>,
    /// Time for one assertion [default: 60; grading: 5]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Read JFLAP files exactly as JFLAP does
    #[arg(long, global = true)]
    pub jflap_strict: bool,
    /// What the label 0 means in an AT&T file whose labels are all numbers
    #[arg(long, global = true, value_name = "MEANING", hide_short_help = true)]
    pub att_zero: Option<AttZero>,
    /// Print the time taken to standard error
    #[arg(long, global = true)]
    pub timings: bool,
}

#[derive(Subcommand)]
#[command(defer = true)]
pub enum Command {
    /// Run the assertions of specs
    #[command(after_help = "Example: autc check examples/tour.aut --verbose")]
    Check(Check),
    /// Tell whether two languages are equal, with the least word each way
    #[command(after_help = "Example: autc compare '/(a|b)*abb/' 'textbook(\"(a+b)*bb\")'")]
    Compare(Compare),
    /// Print the minimal DFA
    #[command(after_help = "Example: autc minimize '/(a|b)*abb/' --to table")]
    Minimize(Minimize),
    /// Print, convert or draw an automaton
    #[command(after_help = "Example: autc show examples/tour.aut:Even --word 0110 -o even.svg")]
    Show(Show),
    /// Run an automaton on words, step by step
    #[command(after_help = "Example: autc run examples/tour.aut:Even 1001 ''")]
    Run(Run),
    /// Describe an automaton or a language
    #[command(after_help = "Example: autc info '/a*b*/'")]
    Info(Info),
    /// Print a worked solution
    #[command(after_help = "Example: autc explain table examples/minimization.aut:A --format latex")]
    Explain(Explain),
    /// Compare the results of specs with their snapshots
    #[command(after_help = "Example: autc test examples/course")]
    Test(Test),
    /// Score submissions against an exercise, or a folder of exercises
    #[command(after_help = "Example: autc grade examples/course examples/class --feedback feedback")]
    Grade(Grade),
    /// Print a link that sets an exercise in the playground
    #[command(after_help = "Example: autc link examples/course/even-zeros.aut --site https://example.org/autc/")]
    Link(Link),
    /// Rewrite specs in the one layout
    #[command(after_help = "Example: autc fmt --check examples")]
    Fmt(Fmt),
    /// Write a starter exercise, with sample answers and a snapshot
    #[command(after_help = "Example: autc init my-course")]
    Init(Init),
    /// Serve an editor over standard input and output
    #[command(after_help = "Example: autc lsp")]
    Lsp {
        /// Accepted because some editors pass it
        #[arg(long, hide = true)]
        stdio: bool,
        /// Stop when this process, the editor, has ended
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<u32>,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example: autc completions bash")]
    Completions { shell: clap_complete::Shell },
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum PlainFormat {
    Human,
    Json,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum CheckFormat {
    Human,
    Json,
    Junit,
    JunitStrict,
    Github,
    Html,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum ExplainFormat {
    Human,
    Json,
    Markdown,
    Latex,
    Html,
}

#[derive(Args)]
pub struct Reading {
    /// Put an alphabet in force, such as a,b or 0..9, or unicode or ascii
    #[arg(long, value_name = "SYMBOLS", allow_hyphen_values = true)]
    pub alphabet: Option<String>,
    /// The format of the input, where neither its content nor its ending tells
    #[arg(long, value_name = "FORMAT", hide_possible_values = true)]
    pub from: Option<Format>,
}

#[derive(Args)]
pub struct Check {
    /// Specs, or folders of them
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// The form of the report
    #[arg(long, default_value = "human")]
    pub format: CheckFormat,
    /// Give the evidence for passes too
    #[arg(long, short)]
    pub verbose: bool,
    /// Check again whenever a spec or a file that it imports changes
    #[arg(long)]
    pub watch: bool,
    /// The answer to use for the spec's submission
    #[arg(long, value_name = "FILE")]
    pub submit: Option<PathBuf>,
}

#[derive(Args)]
pub struct Compare {
    /// The left operand
    pub x: String,
    /// The right operand
    pub y: String,
    /// Compare only the words up to this length
    #[arg(long, value_name = "N")]
    pub up_to: Option<u32>,
    /// The form of the report
    #[arg(long, default_value = "human")]
    pub format: PlainFormat,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Show {
    /// A file, FILE:EXPR, an expression, or -
    pub x: String,
    /// The format to write [default: by the ending of --output, or else aut]
    #[arg(long, alias = "format", value_name = "FORMAT")]
    pub to: Option<Format>,
    /// Write to this file
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// In a picture, highlight the run on this word
    #[arg(long)]
    pub word: Option<String>,
    /// In a picture, colour equivalent states alike
    #[arg(long)]
    pub classes: bool,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Minimize {
    /// Drop the sink
    #[arg(long)]
    pub trim: bool,
    #[command(flatten)]
    pub show: Show,
}

#[derive(Args)]
pub struct Run {
    /// A file, FILE:EXPR, an expression, or -
    pub x: String,
    /// '' or ε is the empty word; spaces separate long symbols
    #[arg(required = true, value_name = "WORD", allow_negative_numbers = true)]
    pub words: Vec<String>,
    /// The form of the report
    #[arg(long, default_value = "human")]
    pub format: PlainFormat,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Info {
    /// A file, FILE:EXPR, an expression, or -
    pub x: String,
    /// The form of the report
    #[arg(long, default_value = "human")]
    pub format: PlainFormat,
    #[command(flatten)]
    pub reading: Reading,
}

#[derive(Args)]
pub struct Explain {
    /// What to work out
    pub topic: Topic,
    /// A file, FILE:EXPR, an expression, or -
    pub x: String,
    /// A second one, for equivalence and bisimulation
    pub y: Option<String>,
    /// The form of the solution [default: by the ending of --output, or else human]
    #[arg(long)]
    format: Option<ExplainFormat>,
    /// Write to this file
    #[arg(long, short, value_name = "FILE")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub settings: Settings,
    #[command(flatten)]
    pub reading: Reading,
}

impl Explain {
    pub fn format(&self) -> ExplainFormat {
        self.format.unwrap_or(match ending(&self.output).as_str() {
            "html" | "htm" => ExplainFormat::Html,
            "tex" => ExplainFormat::Latex,
            "md" => ExplainFormat::Markdown,
            "json" => ExplainFormat::Json,
            _ => ExplainFormat::Human,
        })
    }
}

#[derive(Args)]
pub struct Test {
    /// Specs, or folders of them
    #[arg(default_value = ".", value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Accept the results, and write the snapshots
    #[arg(long)]
    pub update: bool,
    /// The form of the report
    #[arg(long, default_value = "human")]
    pub format: PlainFormat,
}

#[derive(Args)]
pub struct Fmt {
    /// Specs, folders of them, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Only report the files whose layout is out of date
    #[arg(long)]
    pub check: bool,
}

#[derive(Args)]
pub struct Init {
    /// The folder to write into
    pub dir: PathBuf,
    /// Add the scripts of a Gradescope autograder, and pack it
    #[arg(long)]
    pub gradescope: bool,
}

fn ending(output: &Option<PathBuf>) -> String {
    output.as_ref().and_then(|path| path.extension()).unwrap_or_default().to_string_lossy().to_lowercase()
}

fn count(written: &str) -> Result<usize, &'static str> {
    written
        .replace([',', '_'], "")
        .parse()
        .ok()
        .filter(|&count| count > 0)
        .ok_or("write a positive number, such as 10000000")
}

fn size(written: &str) -> Result<u64, &'static str> {
    let lower = written.to_lowercase();
    let bare = lower.trim_end_matches('b').trim_end_matches('i');
    let shift = ["k", "m", "g", "t"].iter().position(|unit| bare.ends_with(unit)).map_or(0, |index| 10 * (index + 1));
    let number = bare[..bare.len() - usize::from(shift > 0)].trim().parse::<f64>().ok().filter(|&number| number > 0.0);
    number.map(|number| (number * (1u64 << shift) as f64) as u64).ok_or("write bytes, or a size such as 512M or 8G")
}

fn seconds(written: &str) -> Result<Duration, &'static str> {
    let number = written.trim_end_matches('s').parse().ok().filter(|&number: &f64| number > 0.0);
    number
        .and_then(|number| Duration::try_from_secs_f64(number).ok())
        .ok_or("write a positive number of seconds, such as 0.5 or 600")
}
