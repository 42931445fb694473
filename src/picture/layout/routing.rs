//! Chooses each edge's bend, each loop's side and each label's spot, once the states are fixed.
//!
//! Each arrow in turn takes its cheapest option given all the others, until none changes. Options are tried plainest
//! first and abandoned as soon as they cost more than the best so far, so an arrow with nothing in its way is quick.

use super::super::geometry::{Ellipse, Point, Rect};
use super::collision::{self, OVERLAP, REACH};
use super::part::{Part, Wire};
use super::stroke::{LabelSpot, Stroke, Trajectory};
use crate::support::Ordered;

// Angles in degrees, each with the cost of choosing it.
const START_SIDES: [(i32, f64); 4] = [(180, 0.0), (90, 25.0), (270, 26.0), (0, 60.0)];
const LOOP_SIDES: [(i32, f64); 8] =
    [(90, 0.0), (270, 0.6), (0, 2.0), (180, 2.5), (45, 3.5), (135, 3.5), (315, 3.8), (225, 3.8)];
#[rustfmt::skip]
const BENDS: [(i32, f64); 13] = [
    (0, 0.0), (18, 2.5), (-18, 2.5), (30, 2.8), (-30, 2.8), (42, 3.6), (-42, 3.6),
    (56, 5.5), (-56, 5.5), (72, 8.5), (-72, 8.5), (90, 13.0), (-90, 13.0),
];
/// For an edge with an opposite: both bend left, which parts them like the lanes of a road.
#[rustfmt::skip]
const PAIRED_BENDS: [(i32, f64); 12] = [
    (18, 0.0), (-18, 2.0), (0, 2.0), (30, 2.2), (-30, 3.0), (42, 3.6), (-42, 4.0),
    (56, 5.5), (-56, 6.0), (72, 8.5), (-72, 9.0), (90, 13.0),
];
/// Places along the curve for a label, each with its cost.
const LABEL_PLACES: [(f64, f64); 9] =
    [(0.5, 0.0), (0.4, 0.8), (0.6, 0.9), (0.3, 1.6), (0.7, 1.8), (0.22, 2.6), (0.78, 3.0), (0.14, 4.0), (0.86, 5.0)];

/// Up to this many arrows, routes are revised until they settle.
const MAX_REVISED: usize = 90;
/// Up to this many, arrows avoid each other; beyond it they avoid only states.
const MAX_MUTUAL: usize = 420;
/// Up to this many arrows times states, they still do that.
const MAX_AVOIDING: usize = 1_500_000;

#[derive(Default)]
pub struct Routed {
    pub outlines: Vec<Ellipse>,
    /// One for each wire of the part.
    pub routes: Vec<Route>,
    pub cost: f64,
    pub overlaps: bool,
}

pub struct Route {
    pub stroke: Stroke,
    /// Every edge has one in the end; start arrows have none.
    pub spot: Option<LabelSpot>,
}

pub fn route(part: &Part, outlines: Vec<Ellipse>) -> Routed {
    let count = part.wires.len();
    let mut router = Router {
        routes: part.wires.iter().map(|wire| plainest_route(wire, &outlines)).collect(),
        middle: Point::mean(outlines.iter().map(|outline| outline.centre)),
        avoided_states: if count.saturating_mul(part.len()) <= MAX_AVOIDING { part.len() } else { 0 },
        avoided_routes: if count <= MAX_MUTUAL { count } else { 0 },
        outlines: &outlines,
    };

    // Short edges have the least choice, so they go first; loops fit in around the rest.
    let mut order: Vec<usize> = (0..count).collect();
    order.order_by_key(|&index| {
        let Wire { from, to, .. } = part.wires[index];
        if from == to { u64::MAX } else { (outlines[from].centre - outlines[to].centre).length() as u64 }
    });

    // Round 0 leaves labels out, so that no edge bends around a label that could have moved.
    let rounds = if count <= MAX_REVISED { 0..5 } else { 1..2 };
    let mut costs = vec![0.0; count];
    for round in rounds {
        let mut changed = false;
        for &index in &order {
            let (cost, new) = router.cheapest(index, &part.wires[index], round);
            let old = &router.routes[index];
            if old.stroke.trajectory != new.stroke.trajectory || old.spot != new.spot {
                changed = true;
            }
            router.routes[index] = new;
            costs[index] = cost;
        }
        if round > 0 && !changed {
            break;
        }
    }

    // Most faults were charged to two arrows.
    let cost = costs.iter().sum::<f64>() / 2.0;
    let overlaps = costs.iter().any(|&cost| cost >= OVERLAP);
    Routed { routes: router.routes, outlines, cost, overlaps }
}

fn plainest_route(wire: &Wire, outlines: &[Ellipse]) -> Route {
    let (angle, _) = options(wire)[0];
    Route { stroke: stroke(wire, angle, outlines), spot: None }
}

impl Routed {
    pub fn bounds(&self) -> Rect {
        let states = self.outlines.iter().map(|outline| outline.bounds());
        let curves = self.routes.iter().flat_map(|route| (0..=32).map(|i| route.stroke.curve.at(f64::from(i) / 32.0)));
        let labels = self.routes.iter().filter_map(|route| route.spot).map(|spot| spot.bounds);
        states.chain(labels).chain(curves.map(|p| Rect { min: p, max: p })).reduce(Rect::union).unwrap_or_default()
    }
}

/// The angles that a wire may take, each with its cost, the cheapest first.
fn options(wire: &Wire) -> &'static [(i32, f64)] {
    match wire.edge {
        None => &START_SIDES,
        Some(_) if wire.from == wire.to => &LOOP_SIDES,
        Some(_) if wire.has_opposite => &PAIRED_BENDS,
        Some(_) => &BENDS,
    }
}

fn stroke(wire: &Wire, angle: i32, outlines: &[Ellipse]) -> Stroke {
    let from = outlines[wire.from];
    let to = outlines[wire.to];
    let trajectory = match wire.edge {
        None => Trajectory::Start(angle),
        Some(_) if wire.from == wire.to => {
            // The further out a loop starts, the smaller the angle that keeps its feet the usual distance apart.
            let reach = (from.border(Point::at_angle(angle.into())) - from.centre).length();
            Trajectory::Loop { angle, spread: (480.0 / reach).clamp(8.0, 21.0) as i32 }
        }
        Some(_) => Trajectory::Bend(angle),
    };
    Stroke::new(trajectory, from, to)
}

struct Router<'a> {
    outlines: &'a [Ellipse],
    routes: Vec<Route>,
    middle: Point,
    /// How many of the states and of the routes count as obstacles: all, or none in a part too large for that.
    avoided_states: usize,
    avoided_routes: usize,
}

impl Router<'_> {
    /// The best route for a wire while all others stay as they are, and its cost.
    fn cheapest(&self, index: usize, wire: &Wire, round: usize) -> (f64, Route) {
        let needs_label = round > 0 && wire.edge.is_some();

        let mut best = Route { stroke: self.routes[index].stroke.clone(), spot: None };
        let mut best_cost = f64::INFINITY;
        for &(angle, base_cost) in options(wire) {
            if base_cost >= best_cost {
                break;
            }

            let stroke = stroke(wire, angle, self.outlines);
            let mut cost = base_cost + self.stroke_cost(index, wire, &stroke, round, best_cost - base_cost);
            if cost >= best_cost {
                continue;
            }

            let mut spot = None;
            if needs_label {
                let Some((label_cost, found)) = self.cheapest_spot(index, &stroke, wire.label.size, best_cost - cost)
                else {
                    continue;
                };
                cost += label_cost;
                spot = Some(found);
            }

            if cost < best_cost {
                best = Route { stroke, spot };
                best_cost = cost;
            }
        }
        (best_cost, best)
    }

    fn stroke_cost(&self, index: usize, wire: &Wire, stroke: &Stroke, round: usize, limit: f64) -> f64 {
        let other_states = (0..self.avoided_states).filter(|&state| state != wire.from && state != wire.to);
        let state_costs = other_states.map(|state| collision::stroke_and_state(stroke, self.outlines[state]));

        // Until loops have had their turn, they sit where nobody chose to put them.
        let is_settled = |route: &&Route| round > 0 || !matches!(route.stroke.trajectory, Trajectory::Loop { .. });
        let rival_costs = self.rivals(index).filter(is_settled).map(|route| {
            let label = route.spot.map_or(0.0, |spot| collision::label_and_stroke(spot.bounds, stroke));
            label + collision::stroke_and_stroke(stroke, &route.stroke)
        });

        sum_until(limit, state_costs.chain(rival_costs)) + self.bulge_cost(wire, stroke)
    }

    /// Curves look best shallow, and bulging away from the middle of the drawing.
    fn bulge_cost(&self, wire: &Wire, stroke: &Stroke) -> f64 {
        let chord_middle = stroke.curve.start().towards(stroke.curve.end(), 0.5);
        let bulge = stroke.curve.at(0.5) - chord_middle;
        let depth_cost = 0.08 * (bulge.length() - 90.0).max(0.0);

        // One if it bulges straight at the middle, and minus one if straight away.
        let inwards = bulge.unit().dot((self.middle - chord_middle).unit());
        let direction_cost = match stroke.trajectory {
            Trajectory::Loop { angle, .. } if inwards > 0.5 && angle != 90 => 2.0,
            Trajectory::Loop { .. } if inwards > 0.5 => 1.0,
            Trajectory::Bend(angle) if angle != 0 && inwards > 0.01 && !wire.has_opposite => 0.4,
            _ => 0.0,
        };
        depth_cost + direction_cost
    }

    /// The best spot for a label that costs less than `limit`, and its cost.
    fn cheapest_spot(&self, index: usize, stroke: &Stroke, size: Point, mut limit: f64) -> Option<(f64, LabelSpot)> {
        let (outside, inside_cost) = match stroke.trajectory {
            Trajectory::Bend(0) => (self.open_side(stroke), 0.3),
            Trajectory::Bend(angle) => (f64::from(angle.signum()), 2.0),
            Trajectory::Loop { .. } | Trajectory::Start(_) => (1.0, f64::INFINITY),
        };

        let mut best = None;
        for (along, place_cost) in LABEL_PLACES {
            for (side, base_cost) in [(outside, place_cost), (-outside, place_cost + inside_cost)] {
                if base_cost >= limit {
                    continue;
                }

                let spot = stroke.label_spot(size, along, side);
                let cost = base_cost + self.label_cost(index, stroke, spot.bounds, limit - base_cost);
                if cost < limit {
                    best = Some((cost, spot));
                    limit = cost;
                }
            }
        }
        best
    }

    /// The side for the label of a straight edge: above a level one, otherwise away from the middle of the drawing.
    fn open_side(&self, stroke: &Stroke) -> f64 {
        let left = stroke.curve.heading(0.5).left();
        let outwards = left.dot(stroke.curve.at(0.5) - self.middle);
        let is_left = if left.x.abs() < 1e-6 { left.y < 0.0 } else { outwards >= 0.0 };
        if is_left { 1.0 } else { -1.0 }
    }

    fn label_cost(&self, index: usize, own: &Stroke, label: Rect, limit: f64) -> f64 {
        let near = label.grown(REACH);
        let near_states = self.outlines[..self.avoided_states].iter().filter(|outline| near.meets(outline.bounds()));
        let state_costs = near_states.map(|&outline| collision::label_and_state(label, outline));

        let rival_costs = self.rivals(index).map(|route| {
            let other_label = route.spot.map_or(0.0, |spot| collision::label_and_label(label, spot.bounds));
            other_label + collision::label_and_stroke(label, &route.stroke)
        });

        let own_cost = if own.meets_rect(label) { OVERLAP } else { 0.0 };
        sum_until(limit, state_costs.chain(rival_costs)) + own_cost
    }

    /// The routes that the one at `index` has to avoid.
    fn rivals(&self, index: usize) -> impl Iterator<Item = &Route> {
        (0..self.avoided_routes).filter(move |&other| other != index).map(|other| &self.routes[other])
    }
}

/// The sum of `costs`, cut short once it reaches `limit`.
fn sum_until(limit: f64, costs: impl Iterator<Item = f64>) -> f64 {
    let mut sum = 0.0;
    for cost in costs {
        sum += cost;
        if sum >= limit {
            break;
        }
    }
    sum
}
