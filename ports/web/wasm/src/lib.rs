//! Passes JSON between the page's worker and autc.
//!
//! The worker writes a request where [`reserve`] says, calls [`answer`], and reads [`length`] bytes from there. Both
//! texts lie in one vector, so no pointer is followed on this side. Rust wants the word `unsafe` on whatever is linked
//! by name, and it stands for nothing else here.

use std::cell::RefCell;
use std::time::Duration;

use autc::Clock;
use autc::playground::Playground;

#[link(wasm_import_module = "page")]
unsafe extern "C" {
    /// The time since the worker began.
    safe fn milliseconds() -> f64;
}

thread_local! {
    static MESSAGE: RefCell<Vec<u8>> = RefCell::default();
    static PLAYGROUND: RefCell<Playground> = RefCell::new(Playground::new(Clock::new(now)));
}

fn now() -> Duration {
    Duration::from_secs_f64(milliseconds() / 1000.0)
}

/// Makes room for a request.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(bytes: usize) -> *mut u8 {
    MESSAGE.set(vec![0; bytes]);
    MESSAGE.with_borrow_mut(Vec::as_mut_ptr)
}

/// Replaces the request by its answer.
#[unsafe(no_mangle)]
pub extern "C" fn answer() -> *const u8 {
    let request = MESSAGE.take();
    let answer = PLAYGROUND.with_borrow_mut(|playground| playground.answer(&request));

    MESSAGE.set(answer.into_bytes());
    MESSAGE.with_borrow(Vec::as_ptr)
}

/// The length of the answer.
#[unsafe(no_mangle)]
pub extern "C" fn length() -> usize {
    MESSAGE.with_borrow(Vec::len)
}
