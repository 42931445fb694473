//! Chooses the placements worth routing, with less search the larger the part.
//!
//! A placement gives each state a cell on a grid of half steps: neighbours in a row are two cells apart, which leaves
//! room for the apex of a triangle or the fork of a diamond between them.

use std::ops::Range;

use super::super::geometry::{Point, point};
use super::part::Part;
use super::tidiness::Judge;
use super::{anneal, flow, seeds};
use crate::support::Ordered;

const MAX_SEARCHED_STATES: usize = 130;
const MAX_SEARCHED_LINKS: usize = 400;
const MAX_RING_STATES: usize = 20;
/// Caps the moves of one annealing run times the pairs that each move compares.
const MAX_WORK: usize = 12_000_000;
/// Up to this many links, a part gets repeated searches and several placements routed.
const MAX_THOROUGH_LINKS: usize = 48;
/// Up to this many states, half as many searches do.
const FEW_STATES: usize = 8;
/// The share of its untidiness that counts against a placement that readers expect, long arcs and all.
const CONVENTION_DISCOUNT: f64 = 0.1;
/// How much a ring grows to make room for the diagonals of a complete graph.
const COMPLETE_RING_SCALE: f64 = 1.5;

pub struct Placement {
    pub cells: Vec<Point>,
    pub untidiness: f64,
}

/// At least one placement.
pub fn candidates(part: &Part) -> Vec<Placement> {
    let only = |cells| vec![Placement { cells, untidiness: 0.0 }];

    if part.len() <= MAX_RING_STATES && is_cycle(part) {
        return only(seeds::ring(part));
    }
    if part.len() <= MAX_RING_STATES && is_nearly_complete(part) {
        return only(seeds::ring(part).into_iter().map(|cell| cell * COMPLETE_RING_SCALE).collect());
    }

    let layered = seeds::layered(part);
    let railway = if flow::suits(part) { Some(flow::railway(part)) } else { None };
    let plain = railway.as_ref().unwrap_or(&layered);
    if let Some(folded) = seeds::folded(plain) {
        return only(folded);
    }
    if flow::is_tree(part) || part.len() > MAX_SEARCHED_STATES || part.links.len() > MAX_SEARCHED_LINKS {
        return only(plain.clone());
    }

    let judge = Judge::new(part);
    let mut found = search(&judge, layered);
    if let Some(cells) = single_row(part).or(railway) {
        found.insert(0, Placement { untidiness: CONVENTION_DISCOUNT * judge.total(&cells), cells });
    }
    found
}

/// With one state at each depth, as in a string matcher, the convention is a single row.
fn single_row(part: &Part) -> Option<Vec<Point>> {
    let has_every_depth = part.depths.iter().any(|&depth| depth as usize + 1 == part.len());
    if !has_every_depth {
        return None;
    }
    Some(part.depths.iter().map(|&depth| point(2.0 * f64::from(depth), 0.0)).collect())
}

/// How hard to search for one part's placement.
struct Effort {
    /// The numbers of the annealing runs, which choose the placement that each starts from and seed its moves.
    runs: Range<usize>,
    moves: usize,
    /// How many placements go on to be routed.
    kept: usize,
}

impl Effort {
    fn for_part(part: &Part) -> Effort {
        let states = part.len();
        let links = part.links.len();

        // Each link at the moved state is compared with every link and every state.
        let work_per_move = (2 * links / states + 1) * (links + states);
        let moves = (12 * states * states).min(MAX_WORK / work_per_move);

        if links > MAX_THOROUGH_LINKS {
            // Run 0 starts from one line, which suits no part this large.
            Effort { runs: 1..3, moves, kept: 1 }
        } else if states <= FEW_STATES {
            Effort { runs: 0..4, moves, kept: 3 }
        } else {
            Effort { runs: 0..8, moves, kept: 5 }
        }
    }
}

/// The few tidiest placements that annealing reaches from each kind of seed.
fn search(judge: &Judge, layered: Vec<Point>) -> Vec<Placement> {
    let part = judge.part;
    let effort = Effort::for_part(part);
    let judged = |cells: Vec<Point>| Placement { untidiness: judge.total(&cells), cells };
    let tidier_first = |a: &Placement, b: &Placement| a.untidiness.total_cmp(&b.untidiness);

    let turns = seeds::relaxed(part, &layered).map(judged);
    let relaxed = turns.into_iter().min_by(tidier_first).expect("there are four turns");
    let mut found = vec![judged(seeds::line(part)), relaxed, judged(layered)];

    let seed_count = found.len();
    for run in effort.runs {
        // The first run from each seed only polishes it; later ones melt it.
        let heat = if run < seed_count { 1.5 } else { 4.0 };
        let annealed = anneal::improve(judge, &found[run % seed_count].cells, effort.moves, heat, run as u64);
        found.push(judged(anneal::slide_regions(judge, annealed)));
    }
    if (5..=MAX_RING_STATES).contains(&part.len()) {
        found.push(judged(seeds::ring(part)));
    }

    for placement in &mut found {
        normalize(&mut placement.cells);
    }
    found.order_by(tidier_first);
    found.dedup_by(|a, b| a.cells == b.cells);
    found.truncate(effort.kept);
    found
}

/// Whether it has five in six of all possible edges.
fn is_nearly_complete(part: &Part) -> bool {
    let edges: usize = part.successors.iter().map(Vec::len).sum();
    part.len() >= 4 && 6 * edges >= 5 * part.len() * (part.len() - 1)
}

/// Whether the part is one cycle that can be walked all the way round.
fn is_cycle(part: &Part) -> bool {
    let one_way_round = part.successors.iter().all(|next| next.len() == 1);
    let both_ways_round = part.links.iter().all(|link| link.two_way);
    part.neighbours.iter().all(|around| around.len() == 2) && (one_way_round || both_ways_round)
}

/// Moves state 0 to the origin and, of a placement and its mirror image, keeps the one with early states on top.
fn normalize(cells: &mut [Point]) {
    let origin = cells[0];
    let middle = Point::mean(cells.iter().copied());

    // Positive if later states tend to lie lower. It decides only if state 0 is level with the middle.
    let descent: f64 = cells.iter().enumerate().map(|(state, cell)| state as f64 * (cell.y - middle.y)).sum();
    let flip = if origin.y == middle.y { descent < 0.0 } else { origin.y > middle.y };

    for cell in cells {
        *cell = *cell - origin;
        if flip {
            cell.y = -cell.y;
        }
    }
}
