//! A diagnostic as a compiler would print it. ariadne draws the labels; the frame, with the true line numbers, is ours.

use ariadne::{CharSet, Color, Config, IndexType, Report, ReportKind, Source};

use super::excerpt::{self, Excerpt};
use super::{Ink, Style};
use crate::source::{Code, Diagnostic, Severity};

/// Of more diagnostics at once, the rest are only counted.
const MOST_SHOWN: usize = 20;

pub fn render_all(diagnostics: &[Diagnostic], style: Style) -> String {
    let is_crowded = diagnostics.len() > MOST_SHOWN && diagnostics.iter().any(Diagnostic::is_error);
    let shown: Vec<_> =
        diagnostics.iter().filter(|diagnostic| diagnostic.is_error() || !is_crowded).take(MOST_SHOWN).collect();
    let mut out: String = shown.iter().map(|diagnostic| render(diagnostic, style)).collect();
    if shown.len() < diagnostics.len() {
        out += &format!("and {} more, not shown\n", diagnostics.len() - shown.len());
    }
    out
}

pub fn render(diagnostic: &Diagnostic, style: Style) -> String {
    let (ink, colour) = match diagnostic.severity {
        Severity::Error => (Ink::Red, Color::Red),
        Severity::Warning => (Ink::Yellow, Color::Yellow),
        Severity::Note => (Ink::Green, Color::Green),
    };
    let message = diagnostic.message.strip_prefix("undecided: ").unwrap_or(&diagnostic.message);
    let kind = match (diagnostic.code, diagnostic.severity) {
        (Code::Undecided, _) => "undecided".into(),
        (Code::AssertionHolds, _) => "holds".into(),
        (Code::AssertionFailed, severity) | (_, severity @ Severity::Note) => severity.as_str().into(),
        (code, severity) => format!("{}[{}]", severity.as_str(), code.as_str()),
    };
    let mut lines = vec![format!("{}: {}", style.paint(ink, &kind), style.paint(Ink::Bold, message))];
    let excerpts = excerpt::of(&diagnostic.labels, if style.is_ascii { "..." } else { "…" });
    let width = excerpts.iter().flat_map(|excerpt| &excerpt.line_numbers).max().map(|last| last.to_string().len() + 1);
    let [top, branch, side, dash, corner] =
        if style.is_ascii { [",", "|", "|", "-", "'"] } else { ["╭", "├", "│", "─", "╯"] };
    let margin = |number: &str, sign: &str| width.map_or(" ".into(), |width| format!("{number:>width$} {sign}"));
    for (index, excerpt) in excerpts.iter().enumerate() {
        let (place, mut numbers) = (excerpt.place, excerpt.line_numbers.iter());
        let head = margin("", if index == 0 { top } else { branch });
        lines.push(format!("{head}{dash}[ {}:{}:{} ]", style.plain(&place.file.name), place.line(), place.column()));
        for (is_source, drawn) in draw(excerpt, colour, style) {
            let number = is_source.then(|| numbers.next()).flatten().map_or(String::new(), usize::to_string);
            lines.push(margin(&number, side) + &drawn);
        }
    }
    let unnamed = diagnostic.file.as_ref().filter(|file| excerpts.is_empty() && !message.contains(file.as_str()));
    lines.extend(unnamed.map(|file| format!("  in {}", style.plain(file))));
    for (kind, ink, texts) in [("note", Ink::Blue, &diagnostic.notes), ("help", Ink::Green, &diagnostic.help)] {
        for (index, line) in texts.iter().flat_map(|text| text.split('\n').enumerate()) {
            let head = if index == 0 { style.paint(ink, kind) + ":" } else { "     ".into() };
            lines.push(format!("{} {head} {}", margin("", side), style.plain(line)));
        }
    }
    lines.extend(width.map(|width| dash.repeat(width + 1) + corner));
    lines.into_iter().map(|line| line + "\n").collect()
}

fn without_colour(line: &str) -> String {
    let mut parts = line.split('\x1b');
    parts.next().into_iter().chain(parts.map(|part| part.split_once('m').map_or("", |(_, rest)| rest))).collect()
}

/// What ariadne draws to the right of its margin, line by line, and whether each is a line of source.
fn draw(excerpt: &Excerpt, colour: Color, style: Style) -> Vec<(bool, String)> {
    let config = Config::default().with_index_type(IndexType::Byte).with_color(style.has_colour);
    let config = config.with_char_set(if style.is_ascii { CharSet::Ascii } else { CharSet::Unicode });
    let mut report = Report::build(ReportKind::Error, 0..0).with_config(config);
    for (order, mark) in (0..).zip(&excerpt.marks) {
        let label = ariadne::Label::new(mark.range.clone()).with_message(style.plain(&mark.text)).with_order(order);
        report.add_label(label.with_color(if mark.is_main { colour } else { Color::Blue }));
    }
    let mut out = Vec::new();
    _ = report.finish().write(Source::from(&excerpt.text), &mut out);
    let inner = |line: &str| {
        let (margin, drawn) = line.split_once(if style.is_ascii { '|' } else { '│' })?;
        let is_source = without_colour(margin).contains(|c: char| c.is_ascii_digit());
        let is_spacer = without_colour(drawn).chars().all(|c| " │|".contains(c));
        (is_source || !is_spacer).then(|| (is_source, drawn.trim_end().to_string()))
    };
    String::from_utf8_lossy(&out).lines().skip(2).filter_map(inner).collect()
}
