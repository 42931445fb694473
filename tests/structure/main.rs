//! The rules of `docs/architecture.md` for who may import whom.

mod examples;
mod imports;

use std::collections::{BTreeMap, VecDeque};
use std::path::Path;

use imports::{Crate, Graph};

/// Each folder may import only from those before it.
const LAYERS: [&str; 22] = [
    "support",
    "automata",
    "theory",
    "source",
    "files",
    "model",
    "syntax",
    "regex",
    "picture",
    "formats",
    "eval",
    "lower",
    "proof",
    "check",
    "explain",
    "grade",
    "report",
    "editor",
    "playground",
    "lsp",
    "api",
    "cli",
];

fn graph_of_src() -> Graph {
    Crate::new(&|path| std::fs::read_to_string(Path::new("src").join(path)).ok()).graph()
}

#[test]
fn folders_import_only_downwards() {
    let layer = |module: &str| {
        let folder = module.split("::").next().unwrap();
        let position = LAYERS.iter().chain([&""]).position(|&layer| layer == folder);
        position.unwrap_or_else(|| panic!("give `{folder}` its place in LAYERS, and in docs/architecture.md"))
    };

    let mut upwards = Vec::new();
    for (module, used) in &graph_of_src() {
        for other in used {
            if layer(other) > layer(module) {
                upwards.push(format!("{module} imports {other}"));
            }
        }
    }
    assert!(upwards.is_empty(), "{upwards:#?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let circles = circles(&graph_of_src());
    assert!(circles.is_empty(), "move what these share into a file of its own: {circles:#?}");
}

#[test]
fn a_circle_is_seen_through_reexports_but_not_in_tests_or_text() {
    let files = BTreeMap::from([
        ("lib.rs", "mod a; mod b;"),
        ("a/mod.rs", "mod one; mod two; pub use one::{One as First}; pub use two::Two;"),
        ("a/one.rs", "use crate::{b::{self}}; struct One(b::B);"),
        ("a/two.rs", "// crate::b::B\n const C: (char, &str) = ('\"', \"crate::b::B\"); #[cfg(test)] use crate::b::B;"),
        ("b.rs", "struct B(crate::a::First, super::a::Two);"),
    ]);
    let graph = Crate::new(&|path| files.get(path.to_str()?).map(|text| text.to_string())).graph();
    assert_eq!(circles(&graph), ["a::one -> b -> a::one"]);
}

/// For each module that is first in the alphabet on some circle, the shortest such circle.
fn circles(graph: &Graph) -> Vec<String> {
    let mut circles = Vec::new();
    for first in graph.keys() {
        let mut seen = Vec::new();
        let mut pending = VecDeque::from([(first, first.clone())]);
        while let Some((module, way)) = pending.pop_front() {
            if graph[module].contains(first) {
                circles.push(format!("{way} -> {first}"));
                break;
            }
            for next in &graph[module] {
                if next > first && !seen.contains(&next) {
                    seen.push(next);
                    pending.push_back((next, format!("{way} -> {next}")));
                }
            }
        }
    }
    circles
}
