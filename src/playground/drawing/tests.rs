//! Random gestures on untidy texts, against a model that knows nothing of text.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::super::placing::{Placer, Point};
use super::{Declaration, Gesture, Sketch, draw, layout, written_machine};
use crate::editor::Analysis;
use crate::lower::Options;
use crate::source::{Code, text};
use crate::syntax::lexer::raw_tokens;
use crate::syntax::token::Token;

const NAMES: [&str; 14] =
    ["q0", "q1", "p'", "start", "accept", "states", "dfa", "_", "ε", "1", "état", "a b", "x\") // y", "<b>\n"];
const SYMBOLS: [&str; 6] = ["a", "b", "c", "d", "e", ","];

/// The empty string is an empty move.
#[derive(Debug, Default, PartialEq)]
struct Model {
    states: BTreeSet<String>,
    starts: BTreeSet<String>,
    accepting: BTreeSet<String>,
    edges: BTreeSet<[String; 3]>,
}

fn analysed(text: &str) -> Analysis {
    Analysis::unchecked("test.aut", text, Options::default())
}

fn after(text: &str, gesture: Gesture) -> String {
    draw(&analysed(text), Some("M"), &gesture, &mut Placer::default()).unwrap().text
}

fn arrow(from: &str, to: &str, label: &str) -> Gesture {
    Gesture::SetArrow { from: from.into(), to: to.into(), label: label.into(), extends_alphabet: false }
}

/// What the language takes the text to mean. `None` if it has an error.
fn meaning(text: &str) -> Option<Model> {
    let machine = written_machine(&analysed(text).spec, "M")?;
    let name = |state| machine.names.get(state).into_owned();

    let mut model = Model {
        states: machine.nfa.states().map(name).collect(),
        starts: machine.nfa.starts().iter().copied().map(name).collect(),
        accepting: machine.nfa.accepting_states().map(name).collect(),
        edges: BTreeSet::new(),
    };
    for (from, edge) in machine.nfa.edges() {
        model.edges.insert([name(from), machine.symbol_text(edge.column).unwrap_or_default().into(), name(edge.to)]);
    }
    Some(model)
}

fn comments(text: &str) -> Vec<&str> {
    let spans = raw_tokens(text, 0).filter(|(token, _)| *token == Token::Comment);
    let mut comments: Vec<&str> = spans.map(|(_, span)| &text[span.range()]).collect();
    comments.retain(|comment| layout::entries(comment).is_none());
    comments.sort_unstable();
    comments
}

fn places(text: &str) -> BTreeMap<String, Point> {
    let analysis = analysed(text);
    Sketch::read(&Declaration::find(&analysis.spec, "M").unwrap()).unwrap().places
}

/// With comments and line breaks between any two tokens.
fn random_text(rng: &mut Rng, symbols: &[&str]) -> String {
    let states: Vec<String> = rng.choose_multiple(NAMES, 3).into_iter().map(|name| text::name(name).into()).collect();
    let state = |rng: &mut Rng| states[rng.usize(..states.len())].clone();

    let mut items = vec![vec!["start".into(), state(rng)]];
    if rng.bool() {
        items.push(vec!["accept".into(), state(rng), ",".into(), state(rng)]);
    }
    if rng.bool() {
        items.push(vec!["states".into(), states.join(", ")]);
    }
    for _ in 0..rng.usize(..5) {
        let mut row = vec![state(rng), ":".into()];
        for _ in 0..rng.usize(1..3) {
            let entry = rng.choice(["a", "b", "a..b", "_", "ε", "a, b"]).unwrap();
            let targets = match rng.u8(..5) {
                0 => format!("{{{}, {}}}", state(rng), state(rng)),
                1 => "{}".into(),
                _ => state(rng),
            };
            row.extend([entry.into(), "->".into(), targets, ",".into()]);
        }
        row.pop();
        items.push(row);
    }
    rng.shuffle(&mut items);

    let alphabet: Vec<_> = symbols.iter().map(|symbol| text::symbol(symbol)).collect();
    let mut text = format!("// top\nalphabet {{{}}}\nnfa M {{", alphabet.join(", "));
    for item in items {
        for token in item {
            match rng.u8(..12) {
                0 => text += &format!(" // layout: note {}\n", text.len()),
                1 => text += "\n  ",
                _ => text += " ",
            }
            text += &token;
        }
        text += rng.choice(["\n", "\n\n", ";", " // end\n"]).unwrap();
    }

    // With places, no time goes into layouts.
    text + &format!("\n// layout: {} (0, 0)\n}} // after\nlet L = M\n", states.join(" (0, 0), "))
}

/// Applies the gesture to the model too.
fn random_gesture(rng: &mut Rng, model: &mut Model, symbols: &[&str]) -> Gesture {
    let [state, other, third] = [(); 3].map(|()| rng.choice(&model.states).cloned().unwrap_or_default());
    let take_arrow = |model: &mut Model| -> Vec<[String; 3]> {
        model.edges.extract_if(.., |[from, _, to]| *from == state && *to == other).collect()
    };

    match if model.states.is_empty() { 0 } else { rng.u8(..11) } {
        0 => {
            let name = (0..).map(|number| format!("q{number}")).find(|name| !model.states.contains(name)).unwrap();
            if model.states.is_empty() {
                model.starts.insert(name.clone());
            }
            model.states.insert(name);
            Gesture::AddState { at: (rng.i32(-500..500), rng.i32(-500..500)) }
        }
        1 => Gesture::MoveState { state, to: (rng.i32(-500..500), 7) },
        2 => {
            let unused = NAMES.iter().map(|name| name.trim()).filter(|name| !model.states.contains(*name));
            let name = rng.choice(unused.collect::<Vec<_>>()).unwrap().to_string();
            let renamed = |old: &String| if *old == state { name.clone() } else { old.clone() };
            for set in [&mut model.states, &mut model.starts, &mut model.accepting] {
                *set = set.iter().map(renamed).collect();
            }
            model.edges = model.edges.iter().map(|[p, on, q]| [renamed(p), on.clone(), renamed(q)]).collect();
            Gesture::RenameState { state, name }
        }
        3 => {
            for set in [&mut model.states, &mut model.starts, &mut model.accepting] {
                set.remove(&state);
            }
            model.edges.retain(|[from, _, to]| *from != state && *to != state);
            Gesture::DeleteState { state }
        }
        4 | 5 => {
            let keeps_others = rng.bool();
            if !model.starts.remove(&state) {
                model.starts.retain(|_| keeps_others);
                model.starts.insert(state.clone());
            }
            Gesture::ToggleStart { state, keeps_others }
        }
        6 => {
            if !model.accepting.remove(&state) {
                model.accepting.insert(state.clone());
            }
            Gesture::ToggleAccepting { state }
        }
        7 => {
            take_arrow(model);
            Gesture::DeleteArrow { from: state, to: other }
        }
        8 => {
            for [_, symbol, _] in take_arrow(model) {
                model.edges.insert([other.clone(), symbol, third.clone()]);
            }
            Gesture::MoveArrow { from: state, to: other.clone(), new_from: other, new_to: third }
        }
        _ => {
            take_arrow(model);
            let count = rng.usize(1..6);
            let mut typed = Vec::new();
            for &symbol in rng.choose_multiple(symbols.iter().chain(&["", "z"]), count) {
                model.edges.insert([state.clone(), symbol.into(), other.clone()]);
                typed.push(if symbol.is_empty() { "ε".into() } else { text::symbol(symbol) });
            }
            Gesture::SetArrow { from: state, to: other, label: typed.join(","), extends_alphabet: true }
        }
    }
}

#[test]
fn after_any_gesture_the_text_means_the_drawing_and_keeps_its_comments() {
    let mut compared = 0;
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let symbols = &SYMBOLS[..rng.usize(2..=SYMBOLS.len())];
        let mut text = random_text(rng, symbols);
        let mut model = meaning(&text).unwrap_or_else(|| panic!("seed {seed}:\n{text}"));

        for _ in 0..12 {
            let gesture = random_gesture(rng, &mut model, symbols);
            let context = format!("seed {seed}, {gesture:?} on\n{text}");
            let drawn = draw(&analysed(&text), Some("M"), &gesture, &mut Placer::default());
            let new = drawn.unwrap_or_else(|refusal| panic!("{refusal:?}: {context}")).text;
            let context = format!("{context}\ngives\n{new}");

            assert!(analysed(&new).spec.diagnostics.iter().all(|found| found.code != Code::Syntax), "{context}");
            assert_eq!(comments(&new), comments(&text), "{context}");
            if !model.starts.is_empty() {
                assert_eq!(meaning(&new).as_ref(), Some(&model), "{context}");
                compared += 1;
            }

            let new_places = places(&new);
            assert!(new_places.keys().eq(&model.states), "{context}");
            for (state, point) in places(&text) {
                let wanted = match &gesture {
                    Gesture::MoveState { state: moved, to } if *moved == state => *to,
                    _ => point,
                };
                assert!(new_places.get(&state).is_none_or(|point| *point == wanted), "{context}");
            }
            text = new;
        }
    }
    assert!(compared > 1000);
}

#[test]
fn a_dfa_is_drawn_from_nothing() {
    let first = draw(&analysed(""), None, &Gesture::AddState { at: (0, 0) }, &mut Placer::default()).unwrap();
    let mut text = first.text.replace("Mine", "M");
    text = after(&text, Gesture::AddState { at: (140, -20) });
    text = after(&text, Gesture::ToggleAccepting { state: "q1".into() });
    text = after(&text, arrow("q0", "q1", "a,b"));
    assert!(text.contains("partial dfa M"));

    insta::assert_snapshot!(after(&text, arrow("q1", "q1", "b, a")), @r"
    alphabet {a, b}

    dfa M {
      states q0, q1
      start q0
      accept q1
      q0: a -> q1, b -> q1
      q1: a -> q1, b -> q1
      // layout: q0 (0, 0), q1 (140, -20)
    }
    ");
}

#[test]
fn the_kind_follows_the_drawing_unless_it_was_chosen() {
    let dfa = "alphabet {a}  dfa M { start p; p: a -> q; q: a -> q }";
    let drawn = draw(&analysed(dfa), Some("M"), &arrow("p", "p", "a"), &mut Placer::default()).unwrap();
    assert!(drawn.text.contains("nfa M"));
    assert_eq!(drawn.remark.unwrap(), "`M` is an NFA now: p has several targets on a: p, q");
    assert!(after(&drawn.text, Gesture::DeleteArrow { from: "p".into(), to: "p".into() }).contains("  dfa M"));

    assert!(after(&dfa.replace("dfa", "nfa"), arrow("p", "q", "a")).contains("nfa M"));
}

#[test]
fn renaming_reaches_the_assertions() {
    let text = "alphabet {a}  dfa M { start p; p: a -> p }  assert M.p == M";
    assert!(after(text, Gesture::RenameState { state: "p".into(), name: "a b".into() }).ends_with("M.\"a b\" == M"));
}

#[test]
fn over_unicode_a_deleted_arrow_is_not_taken_over() {
    let text = "alphabet unicode  dfa M { start p; p: a..z -> q, _ -> p; q: _ -> q }";
    let new = after(text, Gesture::DeleteArrow { from: "p".into(), to: "q".into() });
    assert!(new.contains("partial dfa") && new.contains("p: a..z -> {}, _ -> p"), "{new}");
}

#[test]
fn what_cannot_be_drawn_is_refused() {
    let text = "alphabet {a, b}  nfa M { start p; p: a -> q }";
    let refusal =
        |text: &str, gesture| draw(&analysed(text), Some("M"), &gesture, &mut Placer::default()).err().unwrap();

    assert!(refusal(text, arrow("p", "q", "c")).needs_symbols);
    assert_eq!(refusal(text, arrow("p", "q", "ab")).details, ["for either symbol, write `a, b`"]);
    assert_eq!(refusal(text, arrow("p", "r", "a")).message, "there is no state `r`");
    assert!(refusal(text, Gesture::RenameState { state: "p".into(), name: "q".into() }).message.contains("already"));
    assert!(refusal(&text.replace("-> q", "->"), arrow("p", "p", "a")).message.contains("syntax error"));
}

#[test]
fn the_alphabet_changes_without_changing_any_arrow() {
    let alphabet = |symbols: &str| Gesture::SetAlphabet { symbols: symbols.into() };
    let blank = draw(&analysed("alphabet {a, b}\n"), None, &alphabet("{0, 1}"), &mut Placer::default());
    assert_eq!(blank.unwrap().text, "alphabet {0, 1}\n");

    let text = "alphabet {a, // first\n b}  dfa M { start p; p: _ -> p }";
    let new = after(text, alphabet("a..e"));
    assert_eq!(meaning(&new), meaning(text));
    assert!(new.contains("// first\n  a..e}"), "{new}");
    assert!(draw(&analysed(text), Some("M"), &alphabet("a"), &mut Placer::default()).is_err());
}
