//! What the page in `ports/web` asks of the library.
