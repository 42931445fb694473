//! Turns a tree over characters into one over the columns of an alphabet, with a marker for each assertion.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind, Look, Repetition};

use super::tree::LookAround;
use crate::automata::{Column, Columns};
use crate::model::{Alphabet, class};
use crate::regex::Regex;
use crate::regex::assertions::Assertion;
use crate::regex::thompson::{self, one_of};
use crate::support::Ordered;

pub fn to_alphabet(hir: &Hir, look_arounds: &[LookAround], alphabet: &Arc<Alphabet>) -> Regex {
    let mut classes = classes_in(hir);
    classes.extend(hir.properties().look_set().iter().flat_map(classes_seen_by).map(Cow::Owned));
    let sets: Vec<_> = classes.iter().map(|class| symbols_of(class, alphabet)).collect();
    let columns = Arc::new(Columns::separating(alphabet.len(), &sets));

    let mut known = BTreeMap::new();
    for (class, set) in classes.iter().zip(&sets) {
        known.insert(key_of(class), one_of(columns.meeting(set)));
    }

    let mut narrower = Narrower { alphabet, columns: &columns, known, look_arounds, assertions: Vec::new() };
    let narrowed = narrower.whole(hir);
    Regex { assertions: narrower.assertions, ..Regex::new(alphabet.clone(), columns.clone(), narrowed) }
}

/// Whether `.` or a class would match characters that the alphabet lacks.
pub fn loses_characters(hir: &Hir, alphabet: &Alphabet) -> bool {
    let characters = alphabet.characters();
    if characters == class::everything() {
        return false;
    }
    classes_in(hir).iter().any(|members| !class::minus(members, &characters).ranges().is_empty())
}

/// Each class once, with a class of one for each character of a literal.
pub fn classes_in(hir: &Hir) -> Vec<Cow<'_, ClassUnicode>> {
    let mut found = Vec::new();
    let mut pending = vec![hir];
    while let Some(part) = pending.pop() {
        match part.kind() {
            HirKind::Literal(literal) => {
                found.extend(characters_of(&literal.0).into_iter().map(|c| Cow::Owned(class::between(c, c))));
            }
            HirKind::Class(members) => found.push(as_characters(members)),
            other => pending.extend(other.subs()),
        }
    }

    found.order_by(|a, b| key_of(a).cmp(&key_of(b)));
    found.dedup();
    found
}

/// Orders classes. The count comes first, so that large classes are seldom read far.
type Key<'a> = (usize, &'a [ClassUnicodeRange]);

fn key_of(members: &ClassUnicode) -> Key<'_> {
    (members.ranges().len(), members.ranges())
}

fn characters_of(literal: &[u8]) -> Vec<char> {
    String::from_utf8_lossy(literal).chars().collect()
}

fn as_characters(members: &Class) -> Cow<'_, ClassUnicode> {
    match members {
        Class::Unicode(members) => Cow::Borrowed(members),
        Class::Bytes(members) => {
            Cow::Owned(members.to_unicode_class().expect("the translator allows only ASCII bytes"))
        }
    }
}

fn symbols_of(members: &ClassUnicode, alphabet: &Alphabet) -> Vec<crate::automata::Stretch> {
    match members.ranges() {
        // One look-up is quicker than a pass over a long list.
        [only] if only.len() == 1 => {
            let symbol = alphabet.find_character(only.start());
            symbol.map(|symbol| symbol..symbol.plus(1)).into_iter().collect()
        }
        _ => alphabet.matching(members),
    }
}

/// The sets of characters that an assertion tells from the rest.
fn classes_seen_by(look: Look) -> Vec<ClassUnicode> {
    use Look::*;
    match look {
        Start | End => Vec::new(),
        StartLF | EndLF | StartCRLF | EndCRLF => vec![class::between('\n', '\n'), class::between('\r', '\r')],
        WordAscii | WordAsciiNegate | WordStartAscii | WordEndAscii | WordStartHalfAscii | WordEndHalfAscii => {
            vec![class::named("[0-9A-Za-z_]")]
        }
        _ => vec![class::named(r"\w")],
    }
}

struct Narrower<'a> {
    alphabet: &'a Alphabet,
    columns: &'a Columns,
    /// The tree for each class that the regex names, since one such as `\w` is large and tends to come often.
    known: BTreeMap<Key<'a>, Hir>,
    look_arounds: &'a [LookAround],
    assertions: Vec<Assertion>,
}

impl Narrower<'_> {
    fn whole(&mut self, hir: &Hir) -> Hir {
        // The whole word is matched, so anchors at its ends always hold. Most regexes have no other assertion.
        let HirKind::Concat(parts) = hir.kind() else { return self.part(hir) };
        let is_look = |part: &&Hir, look| *part.kind() == HirKind::Look(look);
        let first = parts.iter().take_while(|part| is_look(part, Look::Start)).count();
        let trailing = parts.iter().rev().take_while(|part| is_look(part, Look::End)).count();
        Hir::concat(self.parts(&parts[first..parts.len() - trailing]))
    }

    fn parts(&mut self, parts: &[Hir]) -> Vec<Hir> {
        parts.iter().map(|part| self.part(part)).collect()
    }

    fn part(&mut self, hir: &Hir) -> Hir {
        match hir.kind() {
            HirKind::Empty => Hir::empty(),
            HirKind::Literal(literal) => {
                Hir::concat(characters_of(&literal.0).into_iter().map(|c| self.class(&class::between(c, c))).collect())
            }
            HirKind::Class(members) => self.class(&as_characters(members)),
            HirKind::Repetition(repeat) => thompson::repeated(self.part(&repeat.sub), repeat.min, repeat.max),
            HirKind::Concat(parts) => Hir::concat(self.parts(parts)),
            HirKind::Alternation(parts) => Hir::alternation(self.parts(parts)),
            HirKind::Look(look) => self.look(*look),
            HirKind::Capture(capture) => {
                let LookAround { is_behind, is_negated, .. } = self.look_arounds[capture.index as usize];
                let inner = self.part(&capture.sub);
                let context = if is_behind {
                    [self.ending_in(inner), self.anything()]
                } else {
                    [self.anything(), self.beginning_with(inner)]
                };
                self.marker(vec![context], is_negated)
            }
        }
    }

    fn class(&self, members: &ClassUnicode) -> Hir {
        match self.known.get(&key_of(members)) {
            Some(tree) => tree.clone(),
            None => one_of(self.columns.meeting(&symbols_of(members, self.alphabet))),
        }
    }

    fn anything(&self) -> Hir {
        Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub: Box::new(one_of(self.columns.all())) })
    }

    fn ending_in(&self, end: Hir) -> Hir {
        Hir::concat(vec![self.anything(), end])
    }

    fn beginning_with(&self, beginning: Hir) -> Hir {
        Hir::concat(vec![beginning, self.anything()])
    }

    /// An anchor or a word boundary, by what may stand before it and after it.
    fn look(&mut self, look: Look) -> Hir {
        use Look::*;
        let seen = classes_seen_by(look);
        let outside = |members: &ClassUnicode| class::minus(&class::everything(), members);
        let after = |members: &ClassUnicode| self.ending_in(self.class(members));
        let before = |members: &ClassUnicode| self.beginning_with(self.class(members));
        // At an end of the word there is no character, so none of the class either.
        let not_after = |members: &ClassUnicode| Hir::alternation(vec![Hir::empty(), after(&outside(members))]);
        let not_before = |members: &ClassUnicode| Hir::alternation(vec![Hir::empty(), before(&outside(members))]);

        let contexts = match (look, &seen[..]) {
            (Start, _) => vec![[Hir::empty(), self.anything()]],
            (End, _) => vec![[self.anything(), Hir::empty()]],
            (StartLF, [feed, _]) => vec![[not_after(&outside(feed)), self.anything()]],
            (EndLF, [feed, _]) => vec![[self.anything(), not_before(&outside(feed))]],
            // Neither holds between `\r` and `\n`.
            (StartCRLF, [feed, carriage_return]) => {
                vec![[not_after(&outside(feed)), self.anything()], [after(carriage_return), not_before(feed)]]
            }
            (EndCRLF, [feed, carriage_return]) => {
                vec![
                    [self.anything(), not_before(&outside(carriage_return))],
                    [not_after(carriage_return), before(feed)],
                ]
            }
            (WordStartAscii | WordStartUnicode, [word]) => vec![[not_after(word), before(word)]],
            (WordEndAscii | WordEndUnicode, [word]) => vec![[after(word), not_before(word)]],
            (WordStartHalfAscii | WordStartHalfUnicode, [word]) => vec![[not_after(word), self.anything()]],
            (WordEndHalfAscii | WordEndHalfUnicode, [word]) => vec![[self.anything(), not_before(word)]],
            (_, [word]) => vec![[not_after(word), before(word)], [after(word), not_before(word)]],
            _ => unreachable!("each look sees the classes that its arm names"),
        };
        self.marker(contexts, matches!(look, WordAsciiNegate | WordUnicodeNegate))
    }

    /// The marker of an assertion. Equal assertions share one.
    fn marker(&mut self, contexts: Vec<[Hir; 2]>, is_negated: bool) -> Hir {
        let assertion = Assertion { contexts, is_negated };
        let index = self.assertions.iter().position(|known| *known == assertion).unwrap_or_else(|| {
            self.assertions.push(assertion);
            self.assertions.len() - 1
        });
        one_of([Column::new(self.columns.count() + index)])
    }
}
