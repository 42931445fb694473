//! State equations, solved to a regular expression.

use super::lesson::{Done, Lesson};
use crate::automata::{Limit, State};
use crate::lower::Loaded;
use crate::model::{Machine, Measure, Stop};
use crate::regex::{self, Dialect, Printer};
use crate::theory::equations::{self, Equation, Rewrite, Strategy, Unsolved};
use crate::theory::expression::{EMPTY_WORD, Expression, Expressions, NOTHING};

/// The symbols that an equation may have, for each state that the limit on reading allows.
const SYMBOLS_FOR_A_STATE: usize = 25;

/// One line of the working: how the equation of a state came to be as it is.
struct Line {
    rewrite: Rewrite,
    state: State,
    equation: Equation,
}

impl Lesson<'_> {
    pub(super) fn equations(&mut self, subject: &Loaded) -> Done {
        let machine = self.plain_automaton(subject)?;
        let mut all = Expressions::default();
        let (lines, solution) = self.solve(&machine, &mut all)?;
        let writer = Writer {
            machine: &machine,
            all: &all,
            printer: Printer::new(&machine.alphabet, &machine.columns, Dialect::Textbook),
        };

        let (given, working) = lines.split_at(machine.nfa.state_count());
        self.document.heading("The equations");
        self.document.say(
            "L(q) is the language accepted from q. It has a term for each transition out of q, and ε if q accepts.",
        );
        self.document.list(given.iter().map(|line| writer.equation(line)));

        let mut outline = Vec::new();
        for line in working {
            let variable = writer.variable(line.state);
            let how = match line.rewrite {
                Rewrite::Substitute(other) => format!("Put {} into {variable}:", writer.variable(other)),
                Rewrite::Given | Rewrite::Arden => format!("Apply Arden's lemma to {variable}:"),
            };
            outline.push((0, how));
            outline.push((1, writer.equation(line)));
        }
        self.document.heading("Solving them");
        self.document.say("Arden's lemma: if X = AX + B and ε is not in A, then X = A*B.");
        self.document.outline(outline);

        let result = writer.printer.print(&all, solution);
        self.document.heading("The result");
        self.document.say(format!("The language is {} = {result}", writer.variable(machine.nfa.starts()[0])));

        self.record("equations", lines.iter().map(|line| writer.equation(line)).collect::<Vec<_>>());
        self.record("regex", &result);

        let shortest = self.short_regex(&machine)?.filter(|shortest| shortest.chars().count() < result.chars().count());
        if let Some(shortest) = &shortest {
            self.document.say(format!("Another route gives a shorter regex for the same language: {shortest}"));
        }
        self.record("shorter_regex", shortest);
        Ok(())
    }

    /// The subject with one start state, no empty move and no useless state, and a line for each step that takes.
    fn plain_automaton(&mut self, subject: &Loaded) -> Result<Machine, Stop> {
        let given = self.automaton(subject)?;
        self.show(&given);
        if given.nfa.starts().len() != 1 {
            self.document.say("A new start state leads to the old ones.");
        }
        if given.nfa.has_epsilon() {
            self.document.say("Empty moves are removed first.");
        }

        let plain = given.with_one_start().without_epsilon(self.budget)?;
        let trimmed = plain.trimmed();
        if trimmed.nfa.state_count() < plain.nfa.state_count() {
            self.document.say("Unreachable and dead states add no word, and are left out.");
        }
        Ok(trimmed)
    }

    fn solve(&self, machine: &Machine, all: &mut Expressions) -> Result<(Vec<Line>, Expression), Stop> {
        let most_symbols = self.settings.max_explain.saturating_mul(SYMBOLS_FOR_A_STATE);
        let mut lines = Vec::new();
        let keep =
            |rewrite, state, equation: &Equation| lines.push(Line { rewrite, state, equation: equation.clone() });

        match equations::solve(&machine.nfa, Strategy::Cheapest, all, &self.budget.capped(most_symbols), keep) {
            Ok(solution) => {
                for line in &mut lines {
                    line.equation.settle(all);
                }
                Ok((lines, solution))
            }
            Err(Unsolved::Limit(Limit::States(reached))) if reached == most_symbols => {
                Err(self.too_large(Measure::SymbolsOfEquation { for_a_state: SYMBOLS_FOR_A_STATE }))
            }
            Err(other) => Err(regex::unsolved(other)),
        }
    }
}

struct Writer<'a> {
    machine: &'a Machine,
    all: &'a Expressions,
    printer: Printer<'a>,
}

impl Writer<'_> {
    fn variable(&self, state: State) -> String {
        format!("L({})", self.machine.state(state))
    }

    /// `L(p) = a L(p) + b L(q) + ε`.
    fn equation(&self, Line { state, equation, .. }: &Line) -> String {
        let mut summands = Vec::new();
        for (&target, &coefficient) in &equation.terms {
            let variable = self.variable(target);
            if coefficient == EMPTY_WORD {
                summands.push(variable);
            } else {
                summands.push(format!("{} {variable}", self.printer.print_factor(self.all, coefficient)));
            }
        }
        if equation.constant != NOTHING || summands.is_empty() {
            summands.push(self.printer.print(self.all, equation.constant));
        }

        format!("{} = {}", self.variable(*state), summands.join(self.printer.union()))
    }
}
