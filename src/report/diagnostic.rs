//! A diagnostic as a compiler would print it. ariadne draws the source lines; the head and the notes are ours.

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
    let (kind, message) = match (diagnostic.code, diagnostic.message.strip_prefix("undecided: ")) {
        (Code::Undecided, Some(message)) => ("undecided".into(), message),
        (Code::AssertionFailed, _) => ("error".into(), &*diagnostic.message),
        (Code::AssertionHolds, _) => ("holds".into(), &*diagnostic.message),
        (code, _) => (format!("{}[{}]", diagnostic.severity.as_str(), code.as_str()), &*diagnostic.message),
    };
    let mut lines = vec![format!("{}: {}", style.paint(ink, &kind), style.paint(Ink::Bold, message))];
    let mut drawing = draw(diagnostic, colour, style);
    let (margin, closing) = match drawing.pop() {
        Some(closing) => {
            let width = without_colour(&closing).chars().count() - 1;
            (format!("{}{} ", " ".repeat(width), if style.is_ascii { '|' } else { '│' }), Some(closing))
        }
        None => {
            let unnamed = diagnostic.file.as_ref().filter(|file| !message.contains(file.as_str()));
            lines.extend(unnamed.map(|file| format!("  in {}", style.plain(file))));
            ("  ".into(), None)
        }
    };
    lines.extend(drawing);
    for (kind, ink, texts) in [("note", Ink::Blue, &diagnostic.notes), ("help", Ink::Green, &diagnostic.help)] {
        for (index, line) in texts.iter().flat_map(|text| text.split('\n').enumerate()) {
            let head = if index == 0 { style.paint(ink, kind) + ":" } else { "     ".into() };
            lines.push(format!("{margin}{head} {}", style.plain(line)));
        }
    }
    lines.into_iter().chain(closing).map(|line| line + "\n").collect()
}

fn without_colour(line: &str) -> String {
    let mut parts = line.split('\x1b');
    parts.next().into_iter().chain(parts.map(|part| part.split_once('m').map_or("", |(_, rest)| rest))).collect()
}

struct Excerpts(Vec<Source<String>>);

/// ariadne would count columns in the excerpt, so it prints this and a number, and the true place is put in afterwards.
const PLACEHOLDER: char = '\u{1}';

impl ariadne::Cache<usize> for Excerpts {
    type Storage = String;

    fn fetch(&mut self, id: &usize) -> Result<&Source<String>, impl std::fmt::Debug> {
        self.0.get(*id).ok_or("no such excerpt")
    }

    fn display<'a>(&self, id: &'a usize) -> Option<impl std::fmt::Display + 'a> {
        Some(format!("{PLACEHOLDER}{id}{PLACEHOLDER}"))
    }
}

fn draw(diagnostic: &Diagnostic, colour: Color, style: Style) -> Vec<String> {
    let excerpts = excerpt::of(&diagnostic.labels, if style.is_ascii { "..." } else { "…" });
    let Some(first) = excerpts.first() else { return Vec::new() };
    let is_main = |label: &crate::source::Label| std::ptr::eq(label, &diagnostic.labels[0]);
    let config = Config::default().with_index_type(IndexType::Byte).with_color(style.has_colour);
    let config = config.with_char_set(if style.is_ascii { CharSet::Ascii } else { CharSet::Unicode });
    let mut report = Report::build(ReportKind::Error, (0, first.labels[0].0.clone())).with_config(config);
    for (id, excerpt) in excerpts.iter().enumerate() {
        for (range, label) in &excerpt.labels {
            let drawn =
                ariadne::Label::new((id, range.clone())).with_message(style.plain(&label.text)).with_order(id as i32);
            report.add_label(drawn.with_color(if is_main(label) { colour } else { Color::Blue }));
        }
    }
    let source = |excerpt: &Excerpt| Source::from(excerpt.text.clone()).with_display_line_offset(excerpt.first_line);
    let mut out = Vec::new();
    _ = report.finish().write(Excerpts(excerpts.iter().map(source).collect()), &mut out);
    let with_place = |line: &str| {
        let mut parts = line.split(PLACEHOLDER);
        let (before, id, after) = (parts.next()?, parts.next()?, parts.next()?);
        let labels = &excerpts.get(id.parse::<usize>().ok()?)?.labels;
        let place = &labels.iter().find(|(_, label)| is_main(label)).unwrap_or(&labels[0]).1.place;
        Some(format!(
            "{before}{}:{}:{}{}",
            style.plain(&place.file.name),
            place.line(),
            place.column(),
            &after[after.find(' ')?..]
        ))
    };
    let is_spacer = |line: &&str| matches!(without_colour(line).trim(), "│" | "|" | "");
    let out = String::from_utf8_lossy(&out);
    out.lines()
        .skip(1)
        .filter(|line| !is_spacer(line))
        .map(|line| with_place(line).unwrap_or_else(|| line.trim_end().into()))
        .collect()
}
