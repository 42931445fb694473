//! The operands of a command: files, `FILE:EXPR`, standard input and bare expressions.
//!
//! Bare expressions and regex files bring no alphabet. Where the command gives none either, they share one: all of
//! Unicode if that is exact and allowed, and otherwise the symbols that the operands mention.

mod mention;
mod split;

use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::context::Context;
use super::load::Loaded;
use super::options::Options;
use super::scope::Scope;
use crate::eval::term::{Op, Term};
use crate::files::Files;
use crate::formats::Format;
use crate::model::Alphabet;
use crate::source::{Code, Diagnostic, LARGEST_FILE, SourceFile, text};
use mention::Mentions;
use split::{EXPRESSION, Operand};

#[derive(Default)]
pub struct Request<'a> {
    pub operands: Vec<&'a str>,
    pub alphabet: Option<Arc<Alphabet>>,
    pub format: Option<Format>,
    /// Words that the command will read. Their characters join an inferred alphabet.
    pub words: Vec<&'a str>,
    pub purpose: Purpose,
}

/// What a command does with its operands, as far as that bears on an alphabet that must be inferred.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Purpose {
    /// It shows states or symbols, so a small alphabet serves best.
    #[default]
    Tables,
    /// It asks only about the given words, so no other character matters.
    Membership,
    /// Its answer holds for every word, so regexes alone are read over Unicode.
    WholeLanguages,
    /// That is not known yet. They are read as for tables, and regexes alone over Unicode as well.
    Undecided,
}

pub struct Operands {
    pub values: Vec<Loaded>,
    /// The alphabet of what the operands mention, if some operand had none of its own.
    pub inferred: Option<Arc<Alphabet>>,
    /// If `values` are over Unicode instead, the same operands over `inferred`.
    pub over_inferred: Option<Vec<Arc<Term>>>,
    /// For [`Purpose::Undecided`], the same operands over Unicode, if they are regexes alone.
    pub over_unicode: Option<Vec<Arc<Term>>>,
    /// Every file that was read.
    pub inputs: Vec<PathBuf>,
}

/// An operand after a first reading.
enum Draft<'a> {
    /// It has its alphabet.
    Settled(Loaded),
    /// With its meaning over its own symbols, and the warnings about its encoding.
    RegexFile {
        file: Arc<SourceFile>,
        format: Format,
        alone: Loaded,
        warnings: Vec<Diagnostic>,
    },
    Bare(&'a str, Mentions),
}

/// A file, or for `-` standard input.
pub fn read(
    path: &str,
    files: &(dyn Files + 'static),
    warnings: &mut Vec<Diagnostic>,
) -> Result<Arc<SourceFile>, Diagnostic> {
    if path != "-" {
        return files.source(Path::new(path), warnings);
    }
    let mut bytes = Vec::new();
    std::io::stdin().take(LARGEST_FILE + 1).read_to_end(&mut bytes).map_err(|error| {
        Diagnostic::error(Code::Unreadable, format!("cannot read standard input: {error}"))
            .help("give a file instead of `-`")
    })?;
    if bytes.len() as u64 > LARGEST_FILE {
        return Err(Diagnostic::file_too_large("<stdin>", LARGEST_FILE));
    }
    SourceFile::decode(Path::new("<stdin>"), bytes, warnings)
}

impl Context<'_> {
    pub fn operands(&mut self, request: &Request) -> Result<Operands, Vec<Diagnostic>> {
        let operands: Vec<Operand> =
            request.operands.iter().map(|written| Operand::of(written, &*self.options.files)).collect();
        let paths: Vec<&str> = operands.iter().filter_map(|operand| operand.path()).collect();
        if paths.iter().filter(|&&path| path == "-").count() > 1 {
            let error = Diagnostic::error(Code::Usage, "standard input can be read only once");
            return Err(vec![error.help("save one operand as a file")]);
        }

        let mut drafts = Vec::new();
        let mut errors = Vec::new();
        for operand in operands {
            match self.draft(operand, request) {
                Ok(draft) => drafts.push(draft),
                Err(found) => errors.extend(found),
            }
        }
        if !errors.is_empty() {
            return Err(errors);
        }

        let mut operands = self.settle(&drafts, request)?;
        if request.purpose == Purpose::Undecided && drafts.iter().all(Draft::has_only_regexes) {
            let values = self.values_over_unicode(&drafts)?;
            operands.over_unicode = Some(values.into_iter().map(|value| value.term).collect());
        }
        operands.inputs = paths.into_iter().map(PathBuf::from).chain(self.imports.iter().cloned()).collect();
        Ok(operands)
    }

    fn draft<'a>(&mut self, operand: Operand<'a>, request: &Request) -> Result<Draft<'a>, Vec<Diagnostic>> {
        match operand {
            Operand::Bare(expression) if request.alphabet.is_some() => {
                let scope = Scope::over(request.alphabet.clone(), None);
                evaluate(&scope, expression, Vec::new()).map(Draft::Settled)
            }
            Operand::Bare(expression) => {
                let mentions = Mentions::of(&SourceFile::new(EXPRESSION, expression.into()));
                Ok(Draft::Bare(expression, mentions.map_err(|error| vec![error])?))
            }
            Operand::InFile { path, expression } => {
                let (file, format, mut warnings) = open(path, request, self.options).map_err(|error| vec![error])?;
                let (scope, about_file) = self.declarations(&file, format, request.alphabet.as_ref())?;
                let is_relevant = |warning: &Diagnostic| format != Format::Aut || concerns(warning, expression);
                warnings.extend(about_file.into_iter().filter(is_relevant));
                evaluate(&scope, expression, warnings).map(Draft::Settled)
            }
            Operand::File(path) => {
                let (file, format, warnings) = open(path, request, self.options).map_err(|error| vec![error])?;
                let alone = self.whole_file(&file, format, request.alphabet.as_ref(), &warnings)?;
                let is_regex_file = matches!(format, Format::Regex | Format::Textbook);
                if is_regex_file && request.alphabet.is_none() {
                    return Ok(Draft::RegexFile { file, format, alone, warnings });
                }
                Ok(Draft::Settled(alone))
            }
        }
    }

    fn whole_file(
        &mut self,
        file: &Arc<SourceFile>,
        format: Format,
        alphabet: Option<&Arc<Alphabet>>,
        warnings: &[Diagnostic],
    ) -> Result<Loaded, Vec<Diagnostic>> {
        let loaded = self.load(file, format, alphabet)?;
        let name = if format == Format::Aut { loaded.name } else { file.name.clone() };
        Ok(Loaded { name, term: loaded.term, warnings: [warnings, &loaded.warnings].concat() })
    }

    /// Gives an alphabet to the operands that lack one.
    fn settle(&mut self, drafts: &[Draft], request: &Request) -> Result<Operands, Vec<Diagnostic>> {
        let is_exact = request.purpose == Purpose::WholeLanguages && drafts.iter().all(Draft::has_only_regexes);
        if !is_exact && !drafts.iter().any(Draft::needs_alphabet) {
            let values = self.values(drafts, &Scope::default(), false)?;
            return Ok(Operands {
                values,
                inferred: None,
                over_inferred: None,
                over_unicode: None,
                inputs: Vec::new(),
            });
        }

        // The words have no say in how a set is read, or running `tuut` would make `u` a symbol.
        let inferred = mentioned_alphabet(drafts, &request.words);
        let spelling = mentioned_alphabet(drafts, &[]);
        let mut values = self.values(drafts, &Scope::over(Some(inferred.clone()), Some(spelling)), is_exact)?;

        let mut over_inferred = None;
        let is_beside_automaton = drafts.iter().any(|draft| matches!(draft, Draft::Settled(_)));
        if is_exact {
            over_inferred = Some(values.iter().map(|value| value.term.clone()).collect());
            values = self.values_over_unicode(drafts)?;
        } else if !is_beside_automaton && request.purpose != Purpose::Membership {
            for value in &mut values {
                value.warnings.extend(narrowing_in(&value.term));
            }
        }
        Ok(Operands { values, inferred: Some(inferred), over_inferred, over_unicode: None, inputs: Vec::new() })
    }

    fn values_over_unicode(&mut self, drafts: &[Draft]) -> Result<Vec<Loaded>, Vec<Diagnostic>> {
        self.values(drafts, &Scope::over(Some(Arc::new(Alphabet::unicode())), None), true)
    }

    /// The operands under the alphabet of `scope`. A regex file is read again if that matters to it, or if `rereads`.
    fn values(&mut self, drafts: &[Draft], scope: &Scope, rereads: bool) -> Result<Vec<Loaded>, Vec<Diagnostic>> {
        let value = |draft: &Draft| match draft {
            Draft::RegexFile { file, format, warnings, .. } if rereads || draft.needs_alphabet() => {
                self.whole_file(file, *format, scope.alphabet.as_ref(), warnings)
            }
            Draft::Settled(loaded) | Draft::RegexFile { alone: loaded, .. } => Ok(loaded.clone()),
            Draft::Bare(expression, _) => evaluate(scope, expression, Vec::new()),
        };
        drafts.iter().map(value).collect()
    }
}

impl Draft<'_> {
    fn has_only_regexes(&self) -> bool {
        match self {
            Draft::Settled(_) => false,
            Draft::RegexFile { format, .. } => *format == Format::Regex,
            Draft::Bare(_, mentions) => mentions.has_only_regexes,
        }
    }

    fn needs_alphabet(&self) -> bool {
        match self {
            Draft::Settled(_) => false,
            Draft::RegexFile { alone, .. } => narrowing_in(&alone.term).is_some(),
            Draft::Bare(..) => true,
        }
    }
}

impl Scope {
    fn over(alphabet: Option<Arc<Alphabet>>, spelling: Option<Arc<Alphabet>>) -> Scope {
        let mut scope = Scope::default();
        scope.alphabet = alphabet;
        scope.spelling = spelling;
        scope
    }
}

/// An operand's file, its format, and the warnings about its encoding.
fn open(
    path: &str,
    request: &Request,
    options: &Options,
) -> Result<(Arc<SourceFile>, Format, Vec<Diagnostic>), Diagnostic> {
    let mut warnings = Vec::new();
    let file = read(path, &*options.files, &mut warnings).map_err(|error| {
        let is_spec = |operand: &&&str| Format::of_ending(Path::new(operand)) == Some(Format::Aut);
        match request.operands.iter().find(is_spec) {
            Some(spec) if text::name(path) == path => {
                error.help(format!("for a name in a spec, write `{spec}:{path}`"))
            }
            _ => error,
        }
    })?;

    let format = match Context::format_of(&file, request.format) {
        Ok(format) => format,
        Err(_) if path == "-" => Format::Aut,
        Err(error) => return Err(error.help("or name the format with `--from`")),
    };
    Ok((file, format, warnings))
}

/// That some automaton of a spec accepts nothing is no concern of an expression that does not name it.
fn concerns(warning: &Diagnostic, expression: &str) -> bool {
    if warning.code != Code::AcceptsNothing {
        return true;
    }
    let mut names = expression.split(|c| !text::is_name_char(c));
    warning.place().is_none_or(|place| names.any(|name| name == place.text()))
}

fn mentioned_alphabet(drafts: &[Draft], words: &[&str]) -> Arc<Alphabet> {
    let mut symbols = Vec::new();
    for word in words.iter().filter(|word| !text::is_epsilon(word)) {
        symbols.extend(text::nfc(word).chars().map(String::from));
    }

    let mut unlisted = Vec::new();
    for draft in drafts {
        match draft {
            Draft::Bare(_, mentions) => symbols.extend_from_slice(&mentions.symbols),
            Draft::Settled(loaded) | Draft::RegexFile { alone: loaded, .. } => {
                let alphabet = &loaded.term.alphabet;
                symbols.extend(alphabet.listed().map(String::from));
                if !alphabet.is_listed() {
                    unlisted.push(alphabet);
                }
            }
        }
    }
    unlisted.into_iter().fold(Arc::new(Alphabet::sorted(symbols)), |so_far, alphabet| alphabet.union(&so_far))
}

/// The warning about the first regex in a term that its alphabet narrows.
fn narrowing_in(term: &Arc<Term>) -> Option<Diagnostic> {
    term.post_order(|_| true).into_iter().find_map(|part| match &part.op {
        Op::Regex(regex, _) => regex.narrowing(),
        _ => None,
    })
}

pub fn evaluate(scope: &Scope, expression: &str, mut diagnostics: Vec<Diagnostic>) -> Result<Loaded, Vec<Diagnostic>> {
    match scope.evaluate(&SourceFile::new(EXPRESSION, expression.into()), &mut diagnostics) {
        Some(term) if !diagnostics.iter().any(Diagnostic::is_error) => {
            Ok(Loaded { name: expression.trim().into(), term, warnings: diagnostics })
        }
        _ => Err(diagnostics),
    }
}
