//! One connected part of a diagram, renumbered from zero, with the graph facts that layout needs.

use std::collections::VecDeque;

use super::super::geometry::Point;
use super::super::text::{Caption, CharWidth};
use super::super::{Diagram, Edge};
use crate::support::Ordered;

#[derive(Default)]
pub struct Part {
    /// Each state's index in the diagram. State 0 is a start state if the part has one.
    pub nodes: Vec<usize>,
    pub radii: Vec<Point>,
    pub starts: Vec<usize>,
    pub wires: Vec<Wire>,
    pub links: Vec<Link>,
    /// The states linked to each state, in rising order.
    pub neighbours: Vec<Vec<usize>>,
    pub successors: Vec<Vec<usize>>,
    /// The steps from a start state. An unreachable state comes one step before a state that it leads to.
    pub depths: Vec<i32>,
}

/// An arrow to be drawn: an edge, or the arrow that marks a start state.
pub struct Wire {
    /// The index of the edge in the diagram; none for a start arrow.
    pub edge: Option<usize>,
    pub from: usize,
    pub to: usize,
    pub label: Caption,
    pub has_opposite: bool,
}

/// Two different states with an edge between them either way. `near` is no deeper than `far`.
#[derive(Clone, Copy)]
pub struct Link {
    pub near: usize,
    pub far: usize,
    /// Whether an edge leads from `near` one step deeper to `far`, which reads best from left to right.
    pub advances: bool,
    pub two_way: bool,
}

impl Part {
    /// The connected parts, those with start states first.
    pub fn split(diagram: &Diagram, radii: &[Point], char_width: CharWidth) -> Vec<Part> {
        let count = diagram.nodes.len();
        let edges = || diagram.edges.iter().enumerate().filter(|(_, edge)| edge.from < count && edge.to < count);
        let mut adjacent = vec![Vec::new(); count];
        for (_, edge) in edges() {
            adjacent[edge.from].push(edge.to);
            adjacent[edge.to].push(edge.from);
        }

        let mut starts_first: Vec<usize> = (0..count).collect();
        starts_first.order_by_key(|&node| !diagram.nodes[node].start);

        const NO_PART: usize = usize::MAX;
        let mut parts: Vec<Part> = Vec::new();
        let mut part_of = vec![NO_PART; count];
        let mut state_of = vec![0; count];
        for node in starts_first {
            if part_of[node] == NO_PART {
                let mut pending = vec![node];
                while let Some(next) = pending.pop() {
                    part_of[next] = parts.len();
                    // This empties the node's list, so that no edge is followed twice.
                    pending.append(&mut adjacent[next]);
                }
                parts.push(Part::default());
            }
            state_of[node] = parts[part_of[node]].add_state(node, radii[node], diagram.nodes[node].start);
        }

        for (index, edge) in edges() {
            let ends = [state_of[edge.from], state_of[edge.to]];
            parts[part_of[edge.from]].add_wire(index, edge, ends, char_width);
        }

        for part in &mut parts {
            part.connect();
        }
        parts
    }

    /// All the diagram, connected or not, for states whose places are given. The nodes keep their numbers.
    pub fn whole(diagram: &Diagram, radii: &[Point], char_width: CharWidth) -> Part {
        let mut part = Part::default();
        for (index, node) in diagram.nodes.iter().enumerate() {
            part.add_state(index, radii[index], node.start);
        }
        for (index, edge) in diagram.edges.iter().enumerate() {
            if edge.from < part.len() && edge.to < part.len() {
                part.add_wire(index, edge, [edge.from, edge.to], char_width);
            }
        }

        part.connect();
        part
    }

    fn add_wire(&mut self, index: usize, edge: &Edge, [from, to]: [usize; 2], char_width: CharWidth) {
        let label = Caption::label(&edge.label, char_width);
        self.wires.push(Wire { edge: Some(index), from, to, label, has_opposite: false });
    }

    /// Gives the number that the node has in this part.
    fn add_state(&mut self, node: usize, radii: Point, is_start: bool) -> usize {
        let state = self.len();
        self.nodes.push(node);
        self.radii.push(radii);

        if is_start {
            self.starts.push(state);
            let label = Caption::default();
            self.wires.push(Wire { edge: None, from: state, to: state, label, has_opposite: false });
        }
        state
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Works out the graph facts from the wires.
    fn connect(&mut self) {
        self.successors = vec![Vec::new(); self.len()];
        self.neighbours = vec![Vec::new(); self.len()];
        for wire in self.wires.iter().filter(|wire| wire.from != wire.to) {
            self.successors[wire.from].push(wire.to);
            self.neighbours[wire.from].push(wire.to);
            self.neighbours[wire.to].push(wire.from);
        }
        for list in self.successors.iter_mut().chain(&mut self.neighbours) {
            list.sort_unstable();
            list.dedup();
        }
        self.depths = self.measure_depths();

        let leads = |from: usize, to: usize| self.successors[from].binary_search(&to).is_ok();
        for wire in &mut self.wires {
            wire.has_opposite = leads(wire.to, wire.from);
        }

        for (a, neighbours) in self.neighbours.iter().enumerate() {
            for &b in neighbours {
                // Each pair comes up twice.
                if b < a {
                    continue;
                }
                let (near, far) = if self.depths[a] <= self.depths[b] { (a, b) } else { (b, a) };
                let advances = self.depths[near] < self.depths[far] && leads(near, far);
                self.links.push(Link { near, far, advances, two_way: leads(a, b) && leads(b, a) });
            }
        }
    }

    /// A breadth-first walk that goes against an edge only when it can follow none.
    fn measure_depths(&self) -> Vec<i32> {
        let mut depths = vec![None; self.len()];
        let roots = if self.starts.is_empty() { &[0][..] } else { &self.starts };
        let mut forward: VecDeque<(usize, i32)> = roots.iter().map(|&root| (root, 0)).collect();
        let mut backward = VecDeque::new();
        while let Some((state, depth)) = forward.pop_front().or_else(|| backward.pop_front()) {
            if depths[state].is_none() {
                depths[state] = Some(depth);
                forward.extend(self.successors[state].iter().map(|&next| (next, depth + 1)));
                backward.extend(self.neighbours[state].iter().map(|&next| (next, (depth - 1).max(0))));
            }
        }
        depths.into_iter().map(Option::unwrap_or_default).collect()
    }
}
