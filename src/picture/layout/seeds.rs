//! First placements, each the natural one for some family of automata. Search starts from these.

use std::collections::VecDeque;

use super::super::geometry::{Point, Rect, point};
use super::part::Part;
use super::tidiness::is_crowded;
use crate::support::Ordered;

/// One row in depth-first order: chains, and string matchers with their arcs back.
pub fn line(part: &Part) -> Vec<Point> {
    walk_ranks(part).into_iter().map(|rank| point(2.0 * rank as f64, 0.0)).collect()
}

/// A regular polygon, clockwise from the left: counters and complete graphs.
pub fn ring(part: &Part) -> Vec<Point> {
    let step = 360.0 / part.len() as f64;
    // A triangle and a square stand on a side.
    let first_angle = match part.len() {
        3 => 210.0,
        4 => 135.0,
        _ => 180.0,
    };
    // Neighbours come a little more than two cells apart.
    let radius = 2.1 / (Point::at_angle(step) - Point::at_angle(0.0)).length();

    let corner = |rank: usize| (Point::at_angle(first_angle - step * rank as f64) * radius).snapped(1e3);
    walk_ranks(part).into_iter().map(corner).collect()
}

/// When a depth-first walk first meets each state. It follows edges forwards for as long as it can.
fn walk_ranks(part: &Part) -> Vec<usize> {
    let mut ranks = vec![None; part.len()];
    let mut rank = 0;
    let mut pending: Vec<usize> = (0..part.len()).rev().collect();
    while let Some(state) = pending.pop() {
        if ranks[state].is_none() {
            ranks[state] = Some(rank);
            rank += 1;
            pending.extend(part.successors[state].iter().rev());
        }
    }
    ranks.into_iter().map(Option::unwrap_or_default).collect()
}

/// One column for each depth, ordered so that states lie near their neighbours: trees, and anything large.
pub fn layered(part: &Part) -> Vec<Point> {
    let mut layers = vec![Vec::new(); part.depths.iter().max().map_or(0, |&deepest| deepest as usize + 1)];
    for (state, &depth) in part.depths.iter().enumerate() {
        layers[depth as usize].push(state);
    }

    let mut cells = vec![Point::default(); part.len()];
    for sweep in 0..5 {
        // Every other sweep heeds the deeper neighbours too.
        let heeds_deeper = sweep % 2 == 1;
        for layer in &mut layers {
            let mut wishes: Vec<(f64, usize)> =
                layer.iter().map(|&state| (wanted_row(part, &cells, state, heeds_deeper), state)).collect();
            wishes.order_by(|a, b| a.0.total_cmp(&b.0));

            // Two cells apart, and centred on zero.
            for (place, &(_, state)) in wishes.iter().enumerate() {
                layer[place] = state;
                cells[state].y = (2 * place + 1) as f64 - wishes.len() as f64;
            }
        }
    }

    // Edges between tall layers would be too steep to tell apart at the usual distance.
    let tallest = layers.iter().map(Vec::len).max().unwrap_or(1);
    let step = (2 + tallest / 6) as f64;
    cells.iter().zip(&part.depths).map(|(cell, &depth)| point(step * f64::from(depth), cell.y)).collect()
}

/// The mean row of a state's neighbours in other layers, or its own if it has none.
fn wanted_row(part: &Part, cells: &[Point], state: usize, heeds_deeper: bool) -> f64 {
    let depth = part.depths[state];
    let mut heeded = Vec::new();
    for &other in &part.neighbours[state] {
        if part.depths[other] < depth || (heeds_deeper && part.depths[other] > depth) {
            heeded.push(cells[other]);
        }
    }
    if heeded.is_empty() { cells[state].y } else { Point::mean(heeded.into_iter()).y }
}

/// A strip too long and thin to read, folded into bands that run right and left in turn. None for any other shape.
pub fn folded(cells: &[Point]) -> Option<Vec<Point>> {
    let size = Rect::around(cells.iter().copied()).size() + point(2.0, 2.0);
    let is_strip = size.x > 48.0 + 6.0 * size.y;
    if !is_strip {
        return None;
    }

    let band_width = 2.0 * (size.x * size.y).sqrt().ceil();
    let fold = |cell: &Point| {
        let band = (cell.x / band_width).floor();
        let along = cell.x - band * band_width;
        let x = if band % 2.0 == 0.0 { along } else { band_width - 2.0 - along };
        point(x, cell.y + band * size.y)
    };
    Some(cells.iter().map(fold).collect())
}

/// Distances on paper that match distances in the graph, in four quarter turns: grids and products.
pub fn relaxed(part: &Part, from: &[Point]) -> [Vec<Point>; 4] {
    let points = match_distances(part, from);
    let spans: Vec<Point> = part.links.iter().map(|link| points[link.far] - points[link.near]).collect();

    // The mean link is to be two cells long.
    let total_length: f64 = spans.iter().map(|span| span.length()).sum();
    let scale = 2.0 * spans.len() as f64 / total_length.max(1e-9);

    // Quadrupling their angles makes links along all four grid directions agree on the tilt.
    let doubled = |direction: Point| direction.turned(direction);
    let halved = |direction: Point| (direction.unit() + point(1.0, 0.0)).unit();
    let quadruple_tilt = Point::mean(spans.iter().map(|span| doubled(doubled(span.unit()))));
    let tilt = halved(halved(quadruple_tilt));

    [0.0, 90.0, 180.0, 270.0].map(|angle| {
        let turn = tilt.turned(Point::at_angle(angle));
        snap(points.iter().map(|&p| (p - points[0]).unturned(turn) * scale))
    })
}

/// Stress majorization: each state in turn moves to the mean of where the others would have it, the near ones
/// counting most.
fn match_distances(part: &Part, from: &[Point]) -> Vec<Point> {
    let distances: Vec<Vec<f64>> = (0..part.len()).map(|state| cell_distances(part, state)).collect();

    // An uneven nudge lets states leave a straight line.
    let mut points = from.to_vec();
    for (state, p) in points.iter_mut().enumerate() {
        *p = *p + point(0.0, 0.1 * (state * state % 7) as f64);
    }

    for _ in 0..(3 * part.len()).min(80) {
        for (state, wanted) in distances.iter().enumerate() {
            let mut sum = Point::default();
            let mut total_weight = 0.0;
            for (other, &distance) in wanted.iter().enumerate() {
                if other == state {
                    continue;
                }
                let ideal = points[other] + (points[state] - points[other]).unit() * distance;
                let weight = 1.0 / (distance * distance);
                sum = sum + ideal * weight;
                total_weight += weight;
            }
            points[state] = sum * (1.0 / total_weight);
        }
    }
    points
}

/// How far each state is from `source`, at two cells to a link.
fn cell_distances(part: &Part, source: usize) -> Vec<f64> {
    let mut distances = vec![None; part.len()];
    let mut queue = VecDeque::from([(source, 0.0)]);
    while let Some((state, distance)) = queue.pop_front() {
        if distances[state].is_none() {
            distances[state] = Some(distance);
            queue.extend(part.neighbours[state].iter().map(|&next| (next, distance + 2.0)));
        }
    }
    distances.into_iter().map(|distance| distance.expect("a part is connected")).collect()
}

/// Gives each point in turn the nearest cell that still has room.
fn snap(points: impl Iterator<Item = Point>) -> Vec<Point> {
    let mut cells: Vec<Point> = Vec::new();
    for wanted in points {
        let cell = (0..).find_map(|reach| nearest_free(wanted, reach, &cells));
        cells.push(cell.expect("the grid has no end"));
    }
    cells
}

/// Looks only in the square that extends `reach` cells from `wanted`.
fn nearest_free(wanted: Point, reach: i32, taken: &[Point]) -> Option<Point> {
    let mut nearest = None;
    let mut least_distance = f64::INFINITY;
    for x in -reach..=reach {
        for y in -reach..=reach {
            let cell = wanted.snapped(1.0) + point(x.into(), y.into());
            if taken.iter().any(|&other| is_crowded(cell, other)) {
                continue;
            }

            let distance = (cell - wanted).length();
            if nearest.is_none() || distance < least_distance {
                nearest = Some(cell);
                least_distance = distance;
            }
        }
    }
    nearest
}
