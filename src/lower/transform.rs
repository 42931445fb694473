//! The functions whose arguments are more than plain values: a word or a language, a state, or a map of symbols.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::function::{self, Wanted};
use super::scope::Evaluator;
use crate::automata::{Homomorphism, Word};
use crate::eval::term::{Map, Op, Term, Transform};
use crate::model::Alphabet;
use crate::source::{Code, Diagnostic, Span, text};
use crate::syntax::ast::{Expr, ExprId};

const USUAL_MARKER: &str = "$";

/// One `a -> "word"`.
struct Rule {
    symbol: String,
    /// A term that is one word.
    image: Arc<Term>,
}

impl Evaluator<'_> {
    /// `after(A, B)` or `before(A, B)`. Where `B` is one word, `A` may be opaque.
    pub(super) fn quotient(&mut self, transform: Transform, whole_id: ExprId, part_id: ExprId) -> Option<Arc<Term>> {
        let whole = self.language(whole_id)?;
        let part = if self.is_written_word(part_id) {
            self.word_for(part_id, &whole)?
        } else {
            self.typed(part_id, Wanted::Regular)?
        };

        match (&transform, part.single_word()) {
            (Transform::AfterAny, Some(_)) => Some(function::apply(Op::After, vec![whole, part])),
            (Transform::BeforeAny, Some(word)) if whole.opaque.is_some() => {
                let mirrored_word = Term::of_word(&part.alphabet, word.iter().rev().copied().collect());
                let mirrored = function::apply(Op::After, vec![Term::new(Op::Reverse, vec![whole]), mirrored_word]);
                Some(Term::new(Op::Reverse, vec![mirrored]))
            }
            _ => {
                let whole = self.check_type(whole, self.ast.expr(whole_id).span, Wanted::Regular)?;
                Some(Term::over(whole.alphabet.clone(), Op::Transform(transform), vec![whole, part]))
            }
        }
    }

    /// `reaching(A.q)`.
    pub(super) fn reaching(&mut self, automaton: ExprId, state: Span) -> Option<Arc<Term>> {
        let (automaton, name) = self.state_of(automaton, state)?;
        Some(Term::new(Op::Transform(Transform::Reaching(name, self.place(state))), vec![automaton]))
    }

    /// `with_endmarker(A)` or `with_endmarker(A, "#")`.
    pub(super) fn with_endmarker(&mut self, automaton: ExprId, marker: Option<Span>) -> Option<Arc<Term>> {
        let automaton = self.typed(automaton, Wanted::Automaton)?;
        let mut symbol = USUAL_MARKER.to_string();
        if let Some(span) = marker {
            symbol = self.text(span)?.into_owned();
            if symbol.is_empty() {
                let error = Diagnostic::error(Code::WrongArguments, "an endmarker cannot be the empty word");
                return self.report(error.label(self.place(span), "here").help("write one symbol, such as `\"$\"`"));
            }
        }

        let alphabet = automaton.alphabet.union(&Arc::new(Alphabet::sorted([&symbol])));
        Some(Term::over(alphabet, Op::WithEndmarker(symbol), vec![automaton]))
    }

    /// `image(L, a -> "01", …)`: from the symbols of `L` to words over the alphabet in force.
    pub(super) fn image(&mut self, language: ExprId, rules: &[(Span, ExprId)]) -> Option<Arc<Term>> {
        let language = self.typed(language, Wanted::Regular)?;
        let source = language.alphabet.clone();
        let mut target = self.scope.alphabet.clone().unwrap_or_else(|| source.clone());
        let rules = self.rules(rules, &source, &Term::leaf(&target, Op::Everything), &language)?;

        // The result also needs the symbols that stay as they are, and those of images that only `L` can spell.
        let replaced: FxHashSet<&str> = rules.iter().map(|rule| &*rule.symbol).collect();
        let is_covered = |symbol: &str| replaced.contains(symbol) || target.find(symbol).is_some();
        let has_all_symbols = Arc::ptr_eq(&source, &target) || source.is_listed() && source.listed().all(is_covered);
        if !has_all_symbols {
            target = target.union(&source);
        }
        for rule in &rules {
            target = target.union(&rule.image.alphabet);
        }

        let map = map_of(&rules, source.union(&target));
        Some(Term::over(target, Op::Transform(Transform::Image(map)), vec![language]))
    }

    /// `preimage(L, a -> "01", …)`: from the symbols in force to words over the alphabet of `L`.
    pub(super) fn preimage(&mut self, language: ExprId, rules: &[(Span, ExprId)]) -> Option<Arc<Term>> {
        let language = self.language(language)?;
        let source = self.scope.alphabet.clone().unwrap_or_else(|| language.alphabet.clone());
        let rules = self.rules(rules, &source, &language, &language)?;

        let mut both = source.union(&language.alphabet);
        for rule in &rules {
            both = both.union(&rule.image.alphabet);
        }
        Some(Term::over(source, Op::Transform(Transform::Preimage(map_of(&rules, both))), vec![language]))
    }

    /// Each symbol is one of `source`. An image is read with the symbols of `target`, or failing that of `language`.
    fn rules(
        &mut self,
        written: &[(Span, ExprId)],
        source: &Alphabet,
        target: &Term,
        language: &Term,
    ) -> Option<Vec<Rule>> {
        let mut rules = Vec::new();
        let mut places = FxHashMap::default();
        for &(span, image) in written {
            let symbol = self.text(span)?.into_owned();
            if source.find(&symbol).is_none() {
                let note = "`image` replaces symbols of its language, and `preimage` those of the alphabet in force";
                return self.report(source.unknown_symbol(&symbol, Some(self.place(span))).note(note));
            }
            if let Some(earlier) = places.insert(symbol.clone(), span) {
                let error = Diagnostic::error(Code::WrongArguments, format!("{} has two images", text::code(&symbol)))
                    .label(self.place(span), "the second")
                    .label(self.place(earlier), "the first");
                return self.report(error.help("keep one: a homomorphism gives each symbol one word"));
            }

            let image = self.image_word(image, target, language)?;
            rules.push(Rule { symbol, image });
        }
        Some(rules)
    }

    /// A word after `->`. Unless it is a declared name, it needs no quotes.
    fn image_word(&mut self, id: ExprId, target: &Term, language: &Term) -> Option<Arc<Term>> {
        let node = self.ast.expr(id);
        let written = self.file.slice(node.span);
        let is_bare =
            matches!(node.kind, Expr::Name) && self.scope.get(written).is_none() && !text::is_epsilon(written);
        if !is_bare && !matches!(node.kind, Expr::Word) {
            return self.word_for(id, target);
        }

        let spelled = self.text(node.span)?;
        let in_force = self.scope.alphabet.as_ref().unwrap_or(&target.alphabet);
        let readers = [&target.alphabet, &language.alphabet, in_force];
        let reader = readers.into_iter().find(|alphabet| alphabet.read_word(&spelled).is_ok());
        let alphabet = reader.unwrap_or(&target.alphabet).clone();
        Some(Term::of_word(&alphabet, self.word(node.span, &alphabet)?))
    }
}

/// `alphabet` has all the symbols that `rules` mention.
fn map_of(rules: &[Rule], alphabet: Arc<Alphabet>) -> Arc<Map> {
    let mut homomorphism = Homomorphism::default();
    for Rule { symbol, image } in rules {
        let word: &Word = image.single_word().expect("an image has been checked to be one word");
        let word = image.alphabet.translate(word, &alphabet).expect("the alphabet has the symbols of each image");
        homomorphism.images.insert(alphabet.find(symbol).expect("the alphabet has each replaced symbol"), word);
    }
    Arc::new(Map { alphabet, homomorphism })
}
