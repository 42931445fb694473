//! Small tools that know nothing of automata. Each is compiled once, where the usual way is compiled anew at each use.

pub mod parallel;
mod sorting;

pub use sorting::Ordered;
