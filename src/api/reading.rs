//! The ways to get a language from text or from a file.

use std::path::Path;

use super::alphabet::Alphabet;
use super::language::Language;
use super::problem::Error;
use crate::eval::term::{Op, Term};
use crate::formats::Format;
use crate::lower::operands::{self, Purpose, Request};
use crate::lower::{Context, Loaded, Options, Scope};
use crate::regex::{Dialect, Regex, Snippet};
use crate::source::{Diagnostic, SourceFile, Span};

impl Language {
    /// The words that a regex in Rust's syntax matches whole. It has no slashes round it; flags go inside, as in `(?i)`.
    ///
    /// ```
    /// # use autc::*;
    /// let digits = Language::from_regex("0|[1-9][0-9]*", &Alphabet::ascii())?;
    /// assert!(digits.accepts_text("2048")? && !digits.accepts_text("007")?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_regex(pattern: &str, alphabet: &Alphabet) -> Result<Language, Error> {
        Language::from_dialect(pattern, Dialect::Rust, alphabet)
    }

    /// The words of a regex as textbooks write it, with `+` for union.
    ///
    /// ```
    /// # use autc::*;
    /// let ab = Alphabet::of_chars("ab");
    /// assert!(Language::from_textbook("(a + b)* a + ε", &ab)?.accepts_text("bba")?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_textbook(pattern: &str, alphabet: &Alphabet) -> Result<Language, Error> {
        Language::from_dialect(pattern, Dialect::Textbook, alphabet)
    }

    fn from_dialect(pattern: &str, dialect: Dialect, alphabet: &Alphabet) -> Result<Language, Error> {
        let file = SourceFile::new("<regex>", pattern.into());
        let snippet = Snippet { text: pattern, place: file.place(Span::new(0, file.text.len())) };
        let regex = Regex::parse(&snippet, dialect, &alphabet.0).map_err(Error::one)?;

        let warnings = regex.warnings.clone();
        Ok(Language::new(Term::of_regex(regex, None), &warnings, &Options::default()))
    }

    /// Just these words, each written as [`Alphabet::split`] reads it.
    ///
    /// ```
    /// # use autc::*;
    /// let ab = Alphabet::of_chars("ab");
    /// assert_eq!(Language::from_words(["", "ab", "ba"], &ab)?.count(2)?, 2);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_words(
        words: impl IntoIterator<Item = impl AsRef<str>>,
        alphabet: &Alphabet,
    ) -> Result<Language, Error> {
        let words = words.into_iter().map(|word| alphabet.read(word.as_ref())).collect::<Result<_, _>>()?;
        Ok(Language::new(Term::leaf(&alphabet.0, Op::Words(words)), &[], &Options::default()))
    }

    /// The value of an expression of the `.aut` language, such as a set. It is never taken for a path.
    ///
    /// ```
    /// # use autc::*;
    /// let ab = Alphabet::of_chars("ab");
    /// let balanced = Language::from_expression("{ a^n b^n }", &ab)?;
    /// assert!(balanced.accepts_text("aabb")?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_expression(expression: &str, alphabet: &Alphabet) -> Result<Language, Error> {
        let mut scope = Scope::default();
        scope.alphabet = Some(alphabet.0.clone());
        Language::loaded(operands::evaluate(&scope, expression, Vec::new()), &Options::default())
    }

    /// The one automaton or language of a file in any format that autc reads.
    ///
    /// ```
    /// # use autc::*;
    /// let answer = Language::from_file("examples/course/even-zeros.answers/right.jff", &Options::default())?;
    /// assert!(answer.accepts_text("0110")?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_file(path: impl AsRef<Path>, options: &Options) -> Result<Language, Error> {
        let mut warnings = Vec::new();
        let file = options.files.source(path.as_ref(), &mut warnings).map_err(Error::one)?;
        let format = Context::format_of(&file, None).map_err(Error::one)?;

        let loaded = Context::new(options).load(&file, format, None).map_err(Error::all)?;
        warnings.extend(loaded.warnings);
        Ok(Language::new(loaded.term, &warnings, options))
    }

    /// The value of a name, or of any expression, among the declarations of a spec. Its assertions are not run.
    ///
    /// ```
    /// # use autc::*;
    /// let mine = Language::from_spec("examples/homework.aut", "Mine", &Options::default())?;
    /// assert!(mine.accepts_text("abb")?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn from_spec(path: impl AsRef<Path>, expression: &str, options: &Options) -> Result<Language, Error> {
        let mut warnings = Vec::new();
        let file = options.files.source(path.as_ref(), &mut warnings).map_err(Error::one)?;

        let (scope, about_spec) = Context::new(options).declarations(&file, Format::Aut, None).map_err(Error::all)?;
        warnings.extend(about_spec);
        Language::loaded(operands::evaluate(&scope, expression, warnings), options)
    }

    /// Reads the one automaton or language in a file's text. `path` names it in messages, and its imports start there.
    ///
    /// ```
    /// # use autc::*;
    /// let text = "0 1 a\n1 0 a\n0\n";
    /// let even = Language::parse("even.att", text, Format::Att, &Options::default())?;
    /// assert!(even.accepts_text("aa")?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn parse(path: impl AsRef<Path>, text: &str, format: Format, options: &Options) -> Result<Language, Error> {
        let file = SourceFile::new(path.as_ref(), text.into());
        Language::loaded(Context::new(options).load(&file, format, None), options)
    }

    /// Opens an operand as the command line has them: a file, `FILE:EXPR`, or an expression over the characters it mentions.
    ///
    /// It guesses which, so it is for what a person has typed. The other constructors do not guess.
    ///
    /// ```
    /// # use autc::*;
    /// let even = Language::open("examples/tour.aut:Even", &Options::default())?;
    /// assert!(even.accepts_text("00")?);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn open(operand: &str, options: &Options) -> Result<Language, Error> {
        // Only a later comparison tells which alphabet a regex needs.
        let request = Request { operands: vec![operand], purpose: Purpose::Undecided, ..Request::default() };
        let mut operands = Context::new(options).operands(&request).map_err(Error::all)?;
        let mut language = Language::loaded(Ok(operands.values.swap_remove(0)), options)?;
        language.over_unicode = operands.over_unicode.and_then(|mut terms| terms.pop());
        Ok(language)
    }

    fn loaded(result: Result<Loaded, Vec<Diagnostic>>, options: &Options) -> Result<Language, Error> {
        let loaded = result.map_err(Error::all)?;
        Ok(Language::new(loaded.term, &loaded.warnings, options))
    }
}
