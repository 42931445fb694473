//! Long chains of terms, against the same links computed one at a time.

use std::sync::Arc;

use super::{Op, Term};
use crate::automata::naive::{self, Rng};
use crate::automata::{Budget, Language, Limit};
use crate::model::{Alphabet, Machine, Reached, Stop};

fn leaf(rng: &mut Rng, alphabet: &Arc<Alphabet>) -> Arc<Term> {
    let language = Language::of(naive::random_over(rng, 3, alphabet.len()));
    Term::of_machine(Machine::numbered(alphabet.clone(), &language, &Budget::default()).unwrap())
}

/// Each link is shown to `on_link` as soon as it is made.
fn chain(rng: &mut Rng, mut on_link: impl FnMut(&Arc<Term>)) -> Vec<Arc<Term>> {
    let alphabet = Arc::new(Alphabet::sorted(["a", "b"]));
    let all_ops = [Op::Union, Op::Union, Op::Concat, Op::Star, Op::Reverse, Op::Intersection, Op::Complement];
    // Few operations make long runs of the same.
    let ops: Vec<&Op> = (0..rng.usize(1..5)).map(|_| rng.choice(&all_ops).unwrap()).collect();

    let mut links = vec![leaf(rng, &alphabet)];
    for _ in 0..rng.usize(1..12) {
        let op = (*rng.choice(&ops).unwrap()).clone();
        let mut operands = vec![links[links.len() - 1].clone()];
        if matches!(op, Op::Union | Op::Concat | Op::Intersection) {
            operands.push(if rng.u8(..8) == 0 { rng.choice(&links).unwrap().clone() } else { leaf(rng, &alphabet) });
            rng.shuffle(&mut operands);
        }
        links.push(Term::new(op, operands));
        on_link(&links[links.len() - 1]);
    }
    links
}

#[test]
fn a_chain_has_the_same_words_however_it_is_computed() {
    naive::for_seeds(300, |rng| {
        let budget = &Budget::default();
        let one_by_one = chain(&mut rng.clone(), |link| _ = link.language(budget).unwrap());
        let at_once = chain(&mut rng.clone(), |_| {});
        let asked = chain(&mut rng.clone(), |_| {});

        for word in naive::symbol_words(2, 3) {
            for (link, expected) in asked.iter().zip(&one_by_one) {
                let has = |term: &Arc<Term>| term.contains(&word, &term.alphabet, budget).unwrap();
                assert_eq!(has(link), has(expected));
            }
        }
        for (link, expected) in at_once.iter().zip(&one_by_one).rev() {
            assert_eq!(Term::least_difference(link, expected, usize::MAX, budget).unwrap(), None);
            assert_eq!(link.minimal(budget).unwrap().dfa, expected.minimal(budget).unwrap().dfa);
        }
    });
}

#[test]
fn a_failed_construction_is_tried_again_only_with_a_higher_limit() {
    let alphabet = Arc::new(Alphabet::sorted(["a", "b"]));
    let exploding = Machine::numbered(alphabet, &Language::of(naive::nth_from_end(10)), &Budget::default()).unwrap();
    let term = Term::new(Op::Complement, vec![Term::of_machine(exploding)]);
    let limit_with = |budget: Budget| match term.language(&budget) {
        Err(Stop::Limit(Reached::Budget(limit))) => Some(limit),
        _ => None,
    };

    assert_eq!(limit_with(Budget::default().capped(100)), Some(Limit::States(100)));
    // Any work would have met the limit on steps first.
    assert_eq!(limit_with(Budget::default().optional(100, 0)), Some(Limit::States(100)));
    assert_eq!(limit_with(Budget::default()), None);
}
