//! Turns a diagram into a finished drawing: every state, curve and label in pixels.
//!
//! Textbook diagrams sit on a coarse grid, so `placement` searches one with a cheap estimate of tidiness. Only drawing
//! the arrows shows what really collides, so `routing` finishes several placements and the cleanest is kept. Parts that
//! no edge joins are drawn one by one and then packed.

mod anneal;
mod canvas;
mod collision;
mod flow;
mod part;
mod placement;
mod routing;
mod seeds;
mod spacing;
mod stroke;
#[cfg(test)]
mod tests;
mod tidiness;

use super::Diagram;
use super::geometry::{Ellipse, Point, Rect, point};
use super::text::{Caption, CharWidth};
use crate::support::Ordered;
use part::Part;
use routing::Routed;
pub use spacing::RING_GAP;
pub use stroke::{LOOP_PULL, LabelSpot, START_LENGTH, Stroke, Trajectory};

const MARGIN: f64 = 12.0;
const PART_GAP: f64 = 28.0;
const LEAST_SHELF_WIDTH: f64 = 420.0;
/// What one unit of a placement's untidiness weighs against the costs in `collision`.
const UNTIDINESS_WEIGHT: f64 = 2.0;
/// The cost for each arrow from which a drawing counts as cramped.
const CRAMPED: f64 = 3.0;
const UNSTRETCHED: (f64, f64) = (1.0, 0.0);
/// Stretches to try while a drawing is cramped or something overlaps, each with its cost for each arrow.
const STRETCHES: [(f64, f64); 3] = [(1.3, 0.7), (1.65, 2.0), (2.1, 4.0)];
/// Parts with more arrows than this are slow to route, so they try only the middle stretch.
const MAX_STRETCHED_ARROWS: usize = 120;

pub struct Drawing {
    pub size: Point,
    /// One for each node, in the diagram's order.
    pub states: Vec<DrawnState>,
    pub arrows: Vec<Arrow>,
}

/// A node of the diagram, in pixels.
pub struct DrawnState {
    pub outline: Ellipse,
    pub name: Caption,
    pub start: Option<Stroke>,
}

/// An edge of the diagram, in pixels.
pub struct Arrow {
    /// The index of the edge in the diagram.
    pub edge: usize,
    pub stroke: Stroke,
    pub label: Caption,
    pub spot: LabelSpot,
}

pub fn draw(diagram: &Diagram, char_width: CharWidth) -> Drawing {
    let names: Vec<Caption> = diagram.nodes.iter().map(|node| Caption::name(&node.name, char_width)).collect();
    let radii = spacing::state_radii(&names, &diagram.nodes);
    let (parts, routed) = arrange(diagram, &radii, char_width);
    let (offsets, size) = pack(&parts, &routed);

    let unplaced = |name| DrawnState { outline: Ellipse::default(), name, start: None };
    let mut drawing = Drawing { size, states: names.into_iter().map(unplaced).collect(), arrows: Vec::new() };
    for ((part, routed), offset) in parts.into_iter().zip(routed).zip(offsets) {
        for (&node, outline) in part.nodes.iter().zip(routed.outlines) {
            drawing.states[node].outline = Ellipse { centre: outline.centre + offset, ..outline };
        }
        for (wire, route) in part.wires.into_iter().zip(routed.routes) {
            let stroke = route.stroke.moved(offset);
            if let Some(edge) = wire.edge
                && let Some(spot) = route.spot
            {
                drawing.arrows.push(Arrow { edge, stroke, label: wire.label, spot: spot.moved(offset) });
            } else {
                drawing.states[part.nodes[wire.to]].start = Some(stroke);
            }
        }
    }

    drawing.arrows.order_by_key(|arrow| arrow.edge);
    drawing
}

/// The diagram in parts, and each part's drawing.
fn arrange(diagram: &Diagram, radii: &[Point], char_width: CharWidth) -> (Vec<Part>, Vec<Routed>) {
    if diagram.nodes.iter().any(|node| node.position.is_some()) {
        let whole = Part::whole(diagram, radii, char_width);
        if let Some(routed) = canvas::route(diagram, &whole) {
            return (vec![whole], vec![routed]);
        }
    }

    let parts = Part::split(diagram, radii, char_width);
    let routed = parts.iter().map(cleanest).collect();
    (parts, routed)
}

/// Routes each candidate placement, with more and more room until the best drawing is clean.
fn cleanest(part: &Part) -> Routed {
    let placements = placement::candidates(part);
    let arrow_count = part.wires.len();
    let stretches = if arrow_count <= MAX_STRETCHED_ARROWS { &STRETCHES[..] } else { &STRETCHES[1..2] };

    let mut best = Routed::default();
    let mut best_cost = f64::INFINITY;
    for &(stretch, size_cost) in [UNSTRETCHED].iter().chain(stretches) {
        for placement in &placements {
            // Routing only adds to this, so a placement that is already too dear need not be routed.
            let base_cost = UNTIDINESS_WEIGHT * placement.untidiness + size_cost * arrow_count.max(10) as f64;
            if base_cost >= best_cost {
                continue;
            }

            let routed = routing::route(part, spacing::outlines(part, &placement.cells, stretch));
            let cost = base_cost + routed.cost;
            if cost < best_cost || best.outlines.is_empty() {
                best = routed;
                best_cost = cost;
            }
        }

        let is_cramped = best.cost >= CRAMPED * arrow_count.max(1) as f64;
        if !best.overlaps && !is_cramped {
            break;
        }
    }
    best
}

/// Sets the parts out in rows. Returns their offsets and the picture's size.
fn pack(parts: &[Part], routed: &[Routed]) -> (Vec<Point>, Point) {
    let bounds: Vec<Rect> = routed.iter().map(Routed::bounds).collect();
    // The first states of a shelf's parts line up.
    let axis = |index: usize| routed[index].outlines[0].centre.y;

    let mut offsets = Vec::new();
    let mut top = MARGIN;
    let mut far_corner = point(MARGIN, MARGIN);
    for shelf in shelves(parts, &bounds) {
        let ascent = shelf.iter().map(|&index| axis(index) - bounds[index].min.y).fold(0.0, f64::max);
        let mut left = MARGIN;
        for index in shelf {
            let offset = point(left - bounds[index].min.x, top + ascent - axis(index)).snapped(1.0);
            offsets.push(offset);

            let far = bounds[index].max + offset;
            far_corner = point(far_corner.x.max(far.x), far_corner.y.max(far.y));
            left = far.x + PART_GAP;
        }
        top = far_corner.y + PART_GAP;
    }

    let size = (far_corner + point(MARGIN, MARGIN)).snapped(1.0);
    (offsets, size)
}

/// The indices of the parts in each row. A part with a start state begins a new one.
fn shelves(parts: &[Part], bounds: &[Rect]) -> Vec<Vec<usize>> {
    // The picture should be about twice as wide as it is high, and no narrower than its widest part.
    let area: f64 = bounds.iter().map(|b| b.grown(PART_GAP / 2.0).size()).map(|size| size.x * size.y).sum();
    let wanted_width = (2.0 * area).sqrt().max(LEAST_SHELF_WIDTH);
    let shelf_width = bounds.iter().map(|b| b.size().x).fold(wanted_width, f64::max);

    let mut shelves: Vec<Vec<usize>> = Vec::new();
    let mut used = 0.0;
    for (index, part) in parts.iter().enumerate() {
        let width = bounds[index].size().x;
        match shelves.last_mut() {
            Some(shelf) if part.starts.is_empty() && used + width <= shelf_width => shelf.push(index),
            _ => {
                shelves.push(vec![index]);
                used = 0.0;
            }
        }
        used += width + PART_GAP;
    }
    shelves
}
