//! What must hold for any input, beyond not panicking.

use autc::{Format, Language, Options, Relation, Status};

fn options() -> Options {
    let mut options = Options::default();
    (options.limits.max_states, options.parallel) = (300, false);
    options.limits.timeout = std::time::Duration::from_millis(200);
    options
}

/// Every report renders, and formatting is idempotent and keeps each verdict.
pub fn spec(text: &str) {
    let formatted = autc::format_text(text);
    if let Some(formatted) = &formatted {
        assert_eq!(autc::format_text(formatted).as_ref(), Some(formatted));
    }
    // An import would make the result depend on the disk.
    if text.contains("import") {
        return;
    }
    let report = autc::check_text("fuzz.aut", text, &options());
    _ = (report.to_diagnostics(), report.to_json(), report.to_string());
    let Some(formatted) = formatted else { return };
    let again = autc::check_text("fuzz.aut", &formatted, &options()).assertions();
    assert_eq!(report.assertions().len(), again.len());
    for (before, after) in report.assertions().iter().zip(again) {
        assert!(before.status == after.status || [before.status, after.status].contains(&Status::Undecided));
    }
}

/// What is read can be written, and reads back as the same language.
pub fn round_trip(text: &str, format: Format) {
    let language = match Language::parse("fuzz", text, format, &options()) {
        Ok(language) => language,
        Err(error) => return assert!(!error.to_string().is_empty()),
    };
    // One format for each input, and the slow layout of a JFLAP file seldom, keeps the search quick.
    let quick = [Format::Aut, Format::Dot, Format::Mata, Format::Att, Format::Aldebaran];
    let format = if text.len().is_multiple_of(101) { Format::Jff } else { quick[text.len() % quick.len()] };
    let Ok(written) = language.to_format(format) else { return };
    let back = Language::parse("back", &written, format, &Options::default());
    if let Ok(comparison) = language.compare(&back.unwrap_or_else(|error| panic!("{written}\n{error}"))) {
        assert_eq!(comparison.relation, Relation::Equal, "{written}");
    }
}
