//! Lowers a whole spec, statement by statement, and with it the specs that it imports.

use std::path::Path;
use std::sync::Arc;

use super::context::Context;
use super::lint;
use super::scope::{Evaluator, Scope};
use super::spec::{Slot, SlotKind, Spec};
use crate::eval::term::{Op, Term, Type};
use crate::formats::Format;
use crate::model::Alphabet;
use crate::source::{Code, Diagnostic, SourceFile, Span, text};
use crate::support::Ordered;
use crate::syntax::ast::{Imported, Statement, StatementKind};
use crate::syntax::{parse, parse_expression};

impl Scope {
    /// The value of a file that is one expression.
    pub fn evaluate(&self, file: &Arc<SourceFile>, diagnostics: &mut Vec<Diagnostic>) -> Option<Arc<Term>> {
        match parse_expression(file) {
            Ok((ast, root)) => {
                Evaluator { file, ast: &Arc::new(ast), scope: &mut self.clone(), diagnostics }.language(root)
            }
            Err(error) => {
                diagnostics.push(error);
                None
            }
        }
    }
}

impl Context<'_> {
    /// `alphabet` is in force until the file sets its own.
    pub fn spec(&mut self, file: &Arc<SourceFile>, alphabet: Option<&Arc<Alphabet>>) -> Spec {
        let mut scope = Scope::default();
        scope.alphabet = alphabet.cloned();
        if self.reads_submission {
            scope.inherited = alphabet.cloned();
        }
        self.spec_under(file, scope)
    }

    /// A spec that can use the names and the alphabet of `scope`.
    pub fn spec_under(&mut self, file: &Arc<SourceFile>, mut scope: Scope) -> Spec {
        let (ast, mut diagnostics) = parse(file);
        let ast = Arc::new(ast);

        let mut assertions = Vec::new();
        let mut slot = None;
        let mut evaluator = Evaluator { file, ast: &ast, scope: &mut scope, diagnostics: &mut diagnostics };
        self.open_specs.push(file.clone());
        for statement in &ast.statements {
            match &statement.kind {
                StatementKind::Assert(assertion) => assertions.push(evaluator.assertion(assertion, statement.span)),
                StatementKind::Submission { kind, names } => evaluator.submission(*kind, names, &mut slot),
                _ => evaluator.declaration(statement, self),
            }
        }
        self.open_specs.pop();

        // Syntax errors were found first, but are best read in their place. Other files' errors keep to the front.
        diagnostics.order_by_key(|found| match found.place() {
            Some(place) if Arc::ptr_eq(&place.file, file) => Some(place.span.start),
            _ => None,
        });
        Spec { file: file.clone(), ast, scope, assertions, slot, diagnostics }
    }

    /// An imported spec. It is lowered, and its errors are reported, only the first time.
    fn library(&mut self, file: &Arc<SourceFile>, diagnostics: &mut Vec<Diagnostic>) -> Arc<Spec> {
        let identity = self.options.files.identity(&file.path);
        if let Some(library) = self.libraries.get(&identity) {
            return library.clone();
        }

        let library = Arc::new(self.spec(file, None));
        for found in &library.diagnostics {
            // A library may well offer an automaton for the empty language.
            if found.is_error() || found.code != Code::AcceptsNothing {
                diagnostics.push(found.clone());
            }
        }
        self.libraries.insert(identity, library.clone());
        library
    }
}

impl Evaluator<'_> {
    fn declaration(&mut self, statement: &Statement, context: &mut Context) {
        match &statement.kind {
            StatementKind::Alphabet(symbols) => {
                let alphabet = self.alphabet_of(*symbols);
                self.set_alphabet(alphabet);
            }
            StatementKind::NamedAlphabet(name) => {
                let alphabet = self.named_alphabet(*name);
                self.set_alphabet(alphabet);
            }
            StatementKind::Automaton(automaton) => {
                let machine = self.automaton(automaton, statement.span, &context.options.budget());
                let term = machine.map(Term::of_machine);
                if let Some(term) = &term {
                    self.warn_if_empty(term, automaton.name);
                }
                self.declare(automaton.name, term);
            }
            StatementKind::Let { name, value } => {
                let term = self.expression(*value);
                self.declare(*name, term);
            }
            StatementKind::Import { names, path } => {
                let terms = self.import(names, *path, context).unwrap_or_else(|| vec![None; names.len()]);
                for (name, term) in statement.kind.declared().into_iter().zip(terms) {
                    self.declare(name, term);
                }
            }
            StatementKind::Broken { names, is_alphabet } => {
                for &name in names {
                    self.scope.doubtful.insert(text::normalized(self.file.slice(name)));
                }
                if *is_alphabet {
                    self.set_alphabet(None);
                }
            }
            StatementKind::Assert(_) | StatementKind::Submission { .. } => {}
        }
    }

    /// `None` stands for an alphabet that has an error.
    fn set_alphabet(&mut self, alphabet: Option<Arc<Alphabet>>) {
        self.scope.is_alphabet_broken = alphabet.is_none();
        self.scope.alphabet = alphabet;
    }

    fn warn_if_empty(&mut self, term: &Term, name: Span) {
        if let Some(machine) = term.written_machine()
            && let Some(warning) = lint::accepts_nothing(machine, self.place(name))
        {
            self.diagnostics.push(warning);
        }
    }

    fn submission(&mut self, kind: Span, names: &[Span], slot: &mut Option<Slot>) {
        let Some(new) = self.new_slot(kind, names, slot.as_ref()) else {
            for &name in names {
                self.declare(name, None);
            }
            return;
        };

        let value_type =
            if matches!(new.kind, SlotKind::Dfa | SlotKind::Nfa) { Type::Automaton } else { Type::Language };
        for (position, &name) in names.iter().enumerate() {
            self.declare(name, Some(Term::leaf(&new.alphabet, Op::Submission(value_type, position))));
        }
        *slot = Some(new);
    }

    fn new_slot(&mut self, kind: Span, names: &[Span], earlier: Option<&Slot>) -> Option<Slot> {
        let name = names[0];
        let kind = match self.file.slice(kind) {
            "dfa" => SlotKind::Dfa,
            "nfa" => SlotKind::Nfa,
            "regex" => SlotKind::Regex,
            "set" => SlotKind::Set,
            other => {
                let message = format!("a submission cannot be of the kind {}", text::code(other));
                let error = Diagnostic::error(Code::Syntax, message).label(self.place(kind), "here").help(
                    "write `submission dfa S`, `submission nfa S`, `submission regex S` or `submission set P, S`",
                );
                return self.report(error);
            }
        };
        if kind != SlotKind::Set
            && let Some(&second) = names.get(1)
        {
            let error = Diagnostic::error(Code::Duplicate, "only a submission of sets has several names")
                .label(self.place(second), "the second")
                .help("put each exercise in a file of its own");
            return self.report(error);
        }
        if let Some(earlier) = earlier {
            let error = Diagnostic::error(Code::Duplicate, "an exercise has one submission")
                .label(self.place(name), "the second")
                .label(earlier.place.clone(), "the first")
                .help("put each exercise in a file of its own");
            return self.report(error);
        }

        let spelled = names.iter().map(|&name| self.text(name).map(String::from)).collect::<Option<_>>()?;
        let alphabet = self.alphabet(name)?;
        Some(Slot { kind, names: spelled, alphabet, place: self.place(name) })
    }

    /// A term for each name.
    fn import(&mut self, names: &[Imported], path_span: Span, context: &mut Context) -> Option<Vec<Option<Arc<Term>>>> {
        let written = self.text(path_span)?;
        let folder = self.file.path.parent().unwrap_or(Path::new(""));
        let opened = context.open(&folder.join(&*written), self.diagnostics);
        let file = self.or_report_at_import(opened, path_span)?;

        let format = self.or_report_at_import(Context::format_of(&file, None), path_span)?;
        if format == Format::Aut {
            let library = context.library(&file, self.diagnostics);
            return Some(names.iter().map(|imported| self.imported(imported.name, &library)).collect());
        }

        if let Some(second) = names.get(1) {
            let error = Diagnostic::error(Code::BadImport, format!("`{written}` holds only one automaton or regex"))
                .label(self.place(second.name), "nothing is left for this name")
                .help("import one name from it");
            return self.report(error);
        }
        if self.scope.alphabet.is_none() && self.scope.is_alphabet_broken {
            return None;
        }

        let foreign = context.foreign(&file, format, self.scope.alphabet.as_ref(), self.diagnostics);
        let term = self.or_report_at_import(foreign, path_span)?;
        self.warn_if_empty(&term, names[0].alias.unwrap_or(names[0].name));
        Some(vec![Some(term)])
    }

    /// An error that has no place of its own is shown at the import's path.
    fn or_report_at_import<T>(&mut self, result: Result<T, Diagnostic>, path: Span) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(error) if error.labels.is_empty() => self.report(error.label(self.place(path), "imported here")),
            Err(error) => self.report(error),
        }
    }

    /// The value that a library has for the name at `span`.
    fn imported(&mut self, span: Span, library: &Spec) -> Option<Arc<Term>> {
        let name = self.text(span)?;
        let bad_import = |problem: &str| {
            let message = format!("`{}` {problem} {}", library.file.name, text::code(&name));
            Diagnostic::error(Code::BadImport, message).label(self.place(span), "here")
        };

        let Some(binding) = library.scope.get(&name) else {
            if library.scope.doubtful.contains(&*name) {
                return None;
            }
            let similar = text::closest(&name, library.scope.names());
            let declared = format!("it declares {{{}}}", text::listed(library.scope.names(), 10));
            return self.report(bad_import("does not declare").suggest(similar, declared));
        };

        let term = binding.term.clone()?;
        if term.needs_submission {
            return self.report(bad_import("needs a submission for").help("import only what does not depend on it"));
        }
        Some(term)
    }
}
