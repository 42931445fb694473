use super::*;
use crate::automata::compare::ANY_LENGTH;
use crate::automata::compare::search::{Progress, Search};
use crate::automata::naive::{self, Rng};
use crate::automata::{Column, NfaBuilder, State, ops};

/// A random question with its bound, and the answer of the naive product.
struct Case {
    required: Vec<Nfa>,
    forbidden: Nfa,
    longest: usize,
    answer: Option<ColumnWord>,
}

impl Case {
    fn random(rng: &mut Rng) -> Self {
        let width = rng.usize(1..=3);
        let required: Vec<Nfa> = (0..rng.usize(1..=4)).map(|_| random_part(rng, width)).collect();
        let forbidden = if rng.bool() { random_part(rng, width) } else { ops::useful(&ops::nothing(width)) };
        let longest = if rng.u8(..4) == 0 { rng.usize(..6) } else { ANY_LENGTH };

        let mut product: Nfa = ops::everything(width).into();
        for nfa in &required {
            product = ops::intersection(&product, &naive::minimal(nfa), &Budget::default()).unwrap();
        }
        let answer = naive::least_word(&product, &forbidden, |a, b| a && !b).filter(|word| word.len() <= longest);
        Case { required, forbidden, longest, answer }
    }

    /// With no more done to the automata than the searches need, so that they stay nondeterministic.
    fn question(&self) -> Question {
        let plain = |nfa: &Nfa| ops::remove_epsilon(nfa, &Budget::default()).unwrap();
        Question { required: self.required.iter().map(plain).collect(), forbidden: plain(&self.forbidden) }
    }

    /// Runs a search alone, in short turns. Gives `None` if it retires.
    fn run(&self, mut search: impl Search, rng: &mut Rng) -> Option<Option<ColumnWord>> {
        let mut meter = Budget::default().meter();
        loop {
            let until = meter.work() + rng.u64(1..40);
            match search.advance(&mut meter, until, self.longest).unwrap() {
                Progress::Running => {}
                Progress::Done(word) => return Some(word),
                Progress::Retired => return None,
            }
        }
    }
}

/// Most random automata accept a very short word, so half of these have only one accepting state, far from the start.
fn random_part(rng: &mut Rng, width: usize) -> Nfa {
    if rng.bool() {
        return naive::random_over(rng, 5, width);
    }

    let size = rng.usize(2..7);
    let mut builder = NfaBuilder { starts: vec![State::FIRST], ..NfaBuilder::with_states(size) };
    builder.accepting[size - 1] = true;
    for from in State::all(size) {
        for _ in 0..2 * width {
            let to = if rng.bool() { (from.index() + 1) % size } else { rng.usize(..=from.index()) };
            builder.edge(from, naive::random_column(rng, width), State::new(to));
        }
    }
    builder.finish(width)
}

#[test]
fn each_search_alone_finds_the_least_word() {
    naive::for_seeds(700, |rng| {
        let case = Case::random(rng);
        let question = case.question();
        let answer = Some(case.answer.clone());

        for direction in [Direction::Forward, Direction::Backward] {
            assert_eq!(case.run(StateSearch::new(&question, direction), rng), answer);
            assert_eq!(case.run(SubsetSearch::new(&question, direction), rng), answer);
        }
        assert_eq!(case.run(Folding::new(&question), rng), answer);

        // Where the outlines allow words that do not exist, only a bound ends the dives.
        let longest = case.longest.min(case.answer.as_ref().map_or(12, |word| word.len() + 2));
        assert_eq!(Case { longest, ..case }.run(Lengths::new(&question), rng), answer);
    });
}

#[test]
fn outlines_alone_end_only_searches_that_have_no_word() {
    naive::for_seeds(300, |rng| {
        let case = Case::random(rng);
        let mut meter = Budget::default().meter();
        if let Ok(Progress::Done(word)) = Lengths::new(&case.question()).advance(&mut meter, 3000, case.longest) {
            assert_eq!(word, case.answer);
        }
    });
}

#[test]
fn the_race_finds_the_least_word_with_any_limit_and_threads() {
    naive::for_seeds(300, |rng| {
        let Case { required, forbidden, longest, answer } = Case::random(rng);
        // Each start state leads to a share of the forbidden words.
        let forbidden: Vec<Nfa> = forbidden.starts().iter().map(|&start| forbidden.with_starts(vec![start])).collect();
        assert_eq!(least_word(&required, &forbidden, longest, &Budget::default()), Ok(answer.clone()));

        let tight = Budget::default().capped(rng.usize(1..12));
        let outcome = least_word(&required, &forbidden, longest, &tight);
        assert_eq!(outcome, least_word(&required, &forbidden, longest, &tight.with_threads(true)));
        if let Ok(word) = outcome {
            assert_eq!(word, answer);
        }
    });
}

/// Words of `length` whose columns at two positions are equal. The other positions are free.
fn agreeing_at(first: usize, second: usize, length: usize) -> Nfa {
    let with_column = |column: Column| {
        let mut builder = NfaBuilder { starts: vec![State::FIRST], ..NfaBuilder::with_states(length + 1) };
        builder.accepting[length] = true;
        for from in State::all(length) {
            let is_free = from.index() != first && from.index() != second;
            for read in Column::all(2).filter(|&read| is_free || read == column) {
                builder.edge(from, read, from.plus(1));
            }
        }
        builder.finish(2)
    };
    ops::side_by_side(&[with_column(Column::FIRST), with_column(Column::new(1))])
}

/// Words with `column` at `position` from the start.
fn having_at(position: usize, column: Column) -> Nfa {
    let any = ops::words(Column::all(2).map(|column| [column]), 2);
    let mut pieces: Vec<Nfa> = vec![any.into(); position];
    pieces.push(ops::words([[column]], 2).into());
    pieces.push(ops::everything(2).into());
    ops::concat(&pieces, &Budget::default()).unwrap()
}

#[test]
fn a_conflict_is_found_wherever_it_lies_among_huge_products() {
    let budget = Budget::default().capped(20_000);
    for position in [0, 24, 48] {
        let mut required: Vec<Nfa> = (0..24).map(|first| agreeing_at(first, first + 25, 49)).collect();
        required.extend(Column::all(2).map(|column| having_at(position, column)));
        assert_eq!(least_word(&required, &[], ANY_LENGTH, &budget), Ok(None));
    }
}

#[test]
fn a_dive_finds_the_least_of_many_words_in_a_huge_product() {
    let mut required: Vec<Nfa> = (0..25).map(|first| agreeing_at(first, first + 25, 50)).collect();
    required.push(having_at(30, Column::new(1)));

    let mut least = vec![Column::FIRST; 50];
    least[5] = Column::new(1);
    least[30] = Column::new(1);
    assert_eq!(least_word(&required, &[], ANY_LENGTH, &Budget::default().capped(5000)), Ok(Some(least)));
}

#[test]
fn covered_tuples_are_dropped_from_either_end() {
    // Each part wants the second column at least so far from the end, so a word with the first column is covered.
    let from_end = |distance| ops::reverse(&having_at(distance, Column::new(1)));
    let at_least = |distance| ops::concat(&[from_end(distance), ops::everything(2).into()], &Budget::default());
    let required: Vec<Nfa> = (1..30).map(|part| at_least(2 * part).unwrap()).collect();
    let plain = |nfa: &Nfa| ops::remove_epsilon(nfa, &Budget::default()).unwrap();
    let question = Question { required: required.iter().map(plain).collect(), forbidden: ops::nothing(2).into() };

    let mut least = vec![Column::FIRST; 59];
    least[0] = Column::new(1);
    for direction in [Direction::Forward, Direction::Backward] {
        let mut meter = Budget::default().capped(5000).meter();
        let outcome = SubsetSearch::new(&question, direction).advance(&mut meter, u64::MAX, ANY_LENGTH);
        assert!(matches!(outcome, Ok(Progress::Done(Some(word))) if word == least));
    }
}
