//! The public face of the library: plain values that hide every inner type, since whatever is public is promised for good.

pub mod language;
pub mod problem;
pub mod results;
