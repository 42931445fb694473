//! Makes a declaration say what a changed sketch says. Only the items that differ are written anew, and no comment is lost.

use std::collections::BTreeMap;

use super::super::refusal::Refusal;
use super::declaration::Declaration;
use super::label::{self, Label};
use super::layout;
use super::sketch::Sketch;
use crate::editor::{Analysis, Referent};
use crate::source::{SourceFile, Span, text};
use crate::syntax::ast::{Item, ItemKind};
use crate::syntax::format::format;
use crate::syntax::token::Token;

/// With this few symbols, an arm for each makes the rows a table.
const MOST_TABULATED: usize = 3;

/// The whole document, but for the automaton's keyword.
pub struct Rewritten {
    before: String,
    after: String,
}

impl Rewritten {
    pub fn with_keyword(&self, keyword: &str) -> String {
        format!("{}{keyword}{}", self.before, self.after)
    }
}

pub fn syntax_error() -> Refusal {
    Refusal::new("the text of this automaton has a syntax error").help("mend that first, or undo it")
}

pub fn rewrite(
    analysis: &Analysis,
    declaration: &Declaration,
    before: &Sketch,
    after: &Sketch,
    renaming: Option<(&str, String)>,
) -> Result<Rewritten, Refusal> {
    let mut edits = Edits { declaration, replacements: Vec::new() };
    match renaming {
        Some((old, new)) => edits.rename(analysis, old, &new),
        None => edits.change_items(before, after),
    }
    edits.change_alphabet(before, after)?;
    for comment in layout::comments(declaration) {
        edits.remove(comment);
    }

    let keyword = declaration.automaton.keyword;
    let body = edits.applied_to(Span { start: keyword.end, end: declaration.span.end });
    let places = after.states.iter().filter_map(|state| Some((state.clone(), *after.places.get(state)?)));
    let statement = layout::with_layout(&format!("nfa{body}"), &places.collect::<Vec<_>>());
    let formatted = format(&SourceFile::new("", statement)).map_err(|_| syntax_error())?;

    let whole = &declaration.file.text;
    Ok(Rewritten {
        before: edits.applied_to(Span::new(0, keyword.start as usize)) + &edits.comments_in(keyword, ""),
        after: formatted["nfa".len()..].trim_end().to_string()
            + &edits.applied_to(Span::new(declaration.span.end as usize, whole.len())),
    })
}

struct Edits<'a> {
    declaration: &'a Declaration<'a>,
    replacements: Vec<(Span, String)>,
}

impl Edits<'_> {
    /// Assertions may name the state too.
    fn rename(&mut self, analysis: &Analysis, old: &str, new: &str) {
        let state = Referent::State { automaton: self.declaration.name.clone(), name: old.into() };
        for span in analysis.occurrences.spans_of(&state) {
            self.replacements.push((span, text::name(new).into_owned()));
        }
    }

    fn change_alphabet(&mut self, before: &Sketch, after: &Sketch) -> Result<(), Refusal> {
        let Some(new) = &after.alphabet else { return Ok(()) };
        if before.alphabet == after.alphabet {
            return Ok(());
        }
        let Some(entries) = self.declaration.alphabet_entries() else {
            return Err(Refusal::new("the alphabet is empty").help("list its symbols in the text"));
        };

        self.replacements.push((entries, self.comments_in(entries, "  ") + &label::all_of(new)));
        Ok(())
    }

    fn change_items(&mut self, before: &Sketch, after: &Sketch) {
        // A state that nothing else mentions exists only by being listed.
        let has_list = self.declaration.items().iter().any(|item| item.kind == ItemKind::States);
        let needs_list = after.states.iter().any(|state| !is_mentioned(after, state));
        if has_list && before.states != after.states || !has_list && needs_list {
            self.set(ItemKind::States, None, &list("states", &after.states));
        }

        if before.starts != after.starts {
            self.set(ItemKind::Start, None, &list("start", &after.starts));
        }
        if before.accepting != after.accepting {
            self.set(ItemKind::Accept, None, &list("accept", &after.accepting));
        }

        // What `_` means depends on the alphabet.
        let has_new_alphabet = before.alphabet != after.alphabet;
        for state in &before.states {
            if has_new_alphabet || before.row(state) != after.row(state) || self.row_names_a_deleted(state, after) {
                self.set(ItemKind::Row, Some(state), &row(after, state));
            }
        }
    }

    /// A row can name a state without an edge to it: as its head, or after a `_` that stands for nothing.
    fn row_names_a_deleted(&self, state: &str, after: &Sketch) -> bool {
        let declaration = self.declaration;
        let is_its_row = |item: &&Item| item.kind == ItemKind::Row && declaration.spelled(item.head) == state;
        let mut mentions = declaration.items().iter().filter(is_its_row).flat_map(|row| declaration.ast.mentions(row));
        mentions.any(|span| !after.states.contains(&declaration.spelled(span)))
    }

    /// The first of the old items gets the new text, and the others go. If there is none, the text is added.
    fn set(&mut self, kind: ItemKind, state: Option<&str>, mut new: &str) {
        let declaration = self.declaration;
        for item in declaration.items() {
            if item.kind != kind || state.is_some_and(|state| declaration.spelled(item.head) != state) {
                continue;
            }

            let replacement = self.comments_in(item.span(), "  ") + std::mem::take(&mut new);
            if replacement.is_empty() {
                self.remove(item.span());
            } else {
                self.replacements.push((item.span(), replacement));
            }
        }

        if !new.is_empty() {
            self.replacements.push((self.place_for(kind), format!("\n  {new}")));
        }
    }

    /// The author's comments within a span, each with a line break.
    fn comments_in(&self, span: Span, indentation: &str) -> String {
        let mut lines = String::new();
        for comment in self.declaration.tokens(Token::Comment, span) {
            let written = self.declaration.file.slice(comment);
            if layout::entries(written).is_none() {
                lines += &format!("{written}\n{indentation}");
            }
        }
        lines
    }

    /// With its line, if nothing else stands on that.
    fn remove(&mut self, span: Span) {
        let whole = &self.declaration.file.text;
        let before = whole[..span.start as usize].trim_end_matches([' ', '\t']);
        let after = whole[span.end as usize..].trim_start_matches([' ', '\t']);

        let is_alone = before.ends_with('\n') && after.starts_with('\n');
        let removed = if is_alone { Span::new(before.len() - 1, span.end as usize) } else { span };
        self.replacements.push((removed, String::new()));
    }

    /// Where a new item goes: after those that usually come before it, and after any comment on that line.
    fn place_for(&self, kind: ItemKind) -> Span {
        const USUAL_ORDER: [ItemKind; 4] = [ItemKind::States, ItemKind::Start, ItemKind::Accept, ItemKind::Row];
        let rank = |kind| USUAL_ORDER.iter().position(|&other| other == kind);

        let items = self.declaration.items();
        let earlier = items.iter().rfind(|item| rank(item.kind) <= rank(kind));
        let end = earlier.map_or_else(|| self.opening_brace(), Item::span).end as usize;

        let rest_of_line = self.declaration.file.text[end..].lines().next().unwrap_or_default();
        let passed = if rest_of_line.trim_start().starts_with("//") { rest_of_line.len() } else { 0 };
        Span::new(end + passed, end + passed)
    }

    fn opening_brace(&self) -> Span {
        let span = self.declaration.span;
        let first_item = self.declaration.items().first().map_or(span.end, |item| item.head.start);
        let braces = self.declaration.tokens(Token::OpenBrace, Span { start: span.start, end: first_item });
        *braces.last().expect("a whole automaton has its braces")
    }

    /// A part of the document after the replacements within it.
    fn applied_to(&self, part: Span) -> String {
        let mut replacements: Vec<_> = self.replacements.iter().collect();
        replacements.sort_by_key(|(span, _)| (span.start, span.end));

        let file = self.declaration.file;
        let mut edited = String::new();
        let mut done = part.start;
        for (span, new) in replacements {
            // One that lies within another has gone with it.
            if span.start >= done && span.end <= part.end {
                edited += file.slice(Span { start: done, end: span.start });
                edited += new;
                done = span.end;
            }
        }
        edited + file.slice(Span { start: done, end: part.end })
    }
}

fn is_mentioned(sketch: &Sketch, state: &String) -> bool {
    sketch.starts.contains(state)
        || sketch.accepting.contains(state)
        || sketch.edges.iter().any(|edge| edge.from == *state || edge.to.as_ref() == Some(state))
}

/// An item such as `accept p, q`, or nothing if there is no state to list.
fn list(keyword: &str, states: &[String]) -> String {
    if states.is_empty() {
        return String::new();
    }
    format!("{keyword} {}", states.iter().map(|state| text::name(state)).collect::<Vec<_>>().join(", "))
}

/// A state's row, or nothing if it has no edge.
fn row(sketch: &Sketch, state: &str) -> String {
    let alphabet = sketch.alphabet.as_ref();

    let mut targets_of: BTreeMap<&Label, Vec<&String>> = BTreeMap::new();
    for edge in sketch.row(state) {
        targets_of.entry(&edge.label).or_default().extend(&edge.to);
    }
    let mut entries: Vec<_> = targets_of.into_iter().collect();
    entries.sort_by_key(|(label, _)| match (label, alphabet) {
        (Label::Symbol(symbol), Some(alphabet)) => alphabet.find(symbol).map_or(usize::MAX, |symbol| symbol.index()),
        _ => usize::MAX,
    });

    let is_table = alphabet.is_some_and(|alphabet| alphabet.len() <= MOST_TABULATED);
    let mut arms: Vec<(Vec<&Label>, Vec<&String>)> = Vec::new();
    for (label, targets) in entries {
        match arms.iter_mut().find(|arm| arm.1 == targets) {
            Some(arm) if !is_table => arm.0.push(label),
            _ => arms.push((vec![label], targets)),
        }
    }

    let mut written = Vec::new();
    for (labels, targets) in arms {
        let names: Vec<_> = targets.iter().map(|target| text::name(target)).collect();
        let targets = if let [only] = &names[..] { only.to_string() } else { format!("{{{}}}", names.join(", ")) };
        written.push(format!("{} -> {targets}", label::written(&labels, alphabet).join(", ")));
    }
    if written.is_empty() { String::new() } else { format!("{}: {}", text::name(state), written.join(", ")) }
}
