//! Finds a place on the canvas for each state that has none.

use crate::picture::{self, Diagram};

/// In pixels, to the right and downwards.
pub type Point = (i32, i32);

/// No state lies further from the origin.
pub const FARTHEST: i32 = 100_000;

/// The layout of more would keep a typist waiting, so they get a grid.
const MOST_LAID_OUT_STATES: usize = 50;
const MOST_LAID_OUT_ARROWS: usize = 250;
/// The canvas draws states large enough for a finger, and so larger than a picture does.
const ENLARGEMENT: f64 = 1.4;
const GRID_STEP: i32 = 130;
const LEAST_DISTANCE: i32 = 100;

/// It remembers the last layout, since most keystrokes leave the automaton as it was.
#[derive(Default)]
pub struct Placer {
    /// All that the last layout was made from, as text.
    subject: String,
    points: Vec<Point>,
}

impl Placer {
    /// The place of each state. Those that have one keep it.
    pub fn places(&mut self, diagram: &Diagram) -> Vec<Point> {
        let known: Vec<Option<Point>> = diagram.nodes.iter().map(|node| node.position.map(rounded)).collect();
        let is_small = diagram.nodes.len() <= MOST_LAID_OUT_STATES && diagram.edges.len() <= MOST_LAID_OUT_ARROWS;
        if known.iter().any(Option::is_some) || !is_small {
            return filled_in(diagram, known);
        }

        let subject = format!("{diagram:?}");
        if subject != self.subject {
            let enlarged = |(x, y)| rounded((x * ENLARGEMENT, y * ENLARGEMENT));
            self.points = picture::positions(diagram).into_iter().map(enlarged).collect();
            self.subject = subject;
        }
        self.points.clone()
    }
}

pub fn rounded((x, y): (f64, f64)) -> Point {
    let whole = |value: f64| (value.round() as i32).clamp(-FARTHEST, FARTHEST);
    (whole(x), whole(y))
}

/// Puts each state without a place near a neighbour that has one.
fn filled_in(diagram: &Diagram, mut known: Vec<Option<Point>>) -> Vec<Point> {
    for state in 0..known.len() {
        if known[state].is_some() {
            continue;
        }

        let touching = diagram.edges.iter().filter(|edge| edge.from == state || edge.to == state);
        let neighbour = touching.flat_map(|edge| [edge.from, edge.to]).find_map(|other| known[other]);
        let taken: Vec<Point> = known.iter().flatten().copied().collect();
        known[state] = Some(free_place(neighbour.or(taken.last().copied()).unwrap_or_default(), &taken));
    }
    known.into_iter().flatten().collect()
}

/// The nearest free point of a grid around `near`. To the right is best, and then below.
fn free_place(near: Point, taken: &[Point]) -> Point {
    let is_free =
        |(x, y): Point| taken.iter().all(|other| (other.0 - x).abs().max((other.1 - y).abs()) >= LEAST_DISTANCE);

    let mut ring: i32 = 0;
    loop {
        let mut steps = Vec::new();
        for across in -ring..=ring {
            for down in -ring..=ring {
                if across.abs().max(down.abs()) == ring {
                    steps.push((across, down));
                }
            }
        }
        steps.sort_by_key(|&(across, down)| (across * across + down * down, -across, -down));

        for (across, down) in steps {
            let point = (near.0 + across * GRID_STEP, near.1 + down * GRID_STEP);
            if is_free(point) {
                return point;
            }
        }
        ring += 1;
    }
}
