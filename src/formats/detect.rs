//! Tells a file's format by its content first, and then by its ending.

use std::path::Path;

use super::Format;
use crate::source::{SourceFile, text};

impl Format {
    pub(crate) fn of_ending(path: &Path) -> Option<Format> {
        let name = path.file_name()?.to_string_lossy().to_lowercase();
        Some(match name.rsplit_once('.')?.1 {
            "aut" => Format::Aut,
            "jff" | "jflap" => Format::Jff,
            "dot" | "gv" => Format::Dot,
            "mata" => Format::Mata,
            "att" => Format::Att,
            "txt" if name.ends_with(".fst.txt") => Format::Att,
            "txt" => Format::Textbook,
            "regex" => Format::Regex,
            "svg" => Format::Svg,
            "tex" | "tikz" => Format::Tikz,
            _ => return None,
        })
    }
}

pub fn detect(file: &SourceFile) -> Option<Format> {
    let ending = Format::of_ending(&file.path);
    by_content(&file.text, ending).or(ending)
}

fn by_content(text: &str, ending: Option<Format>) -> Option<Format> {
    let text = after_comments(text);
    let word_end = text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len());
    let (word, rest) = (text[..word_end].to_ascii_lowercase(), text[word_end..].trim_start());
    let mut lines = text.lines().filter(|line| !line.trim().is_empty());
    let (first, second) = (lines.next()?, lines.next());
    let is_arc = |line: &str| line.split_whitespace().take(2).all(text::is_digits);
    // A textbook regex may look like one line of numbers, and may begin with any word.
    let is_regex_unlikely = ending != Some(Format::Textbook) || second.is_some() || first.trim().contains('\t');
    Some(match word.as_str() {
        "" if ["<?xml", "<structure", "<!"].iter().any(|head| text.starts_with(head)) => Format::Jff,
        "" if text.starts_with("@NFA") || text.starts_with("@DFA") || text.starts_with("@AFA") => Format::Mata,
        "" if is_regex_unlikely && is_arc(first) && second.is_none_or(is_arc) && ending != Some(Format::Aut) => {
            Format::Att
        }
        "" if second.is_none()
            && first.starts_with('/')
            && first.trim_end().ends_with('/')
            && ending != Some(Format::Aut) =>
        {
            Format::Regex
        }
        "des" if rest.starts_with('(') && first.contains(',') => Format::Aldebaran,
        "digraph" | "strict" | "graph" if text.contains('{') => Format::Dot,
        "alphabet" | "dfa" | "nfa" | "partial" if text.contains('{') => Format::Aut,
        "let" | "import" if text.contains(['=', '"']) => Format::Aut,
        _ => return None,
    })
}

fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = if text.starts_with("/*") { "*/" } else { "\n" };
        match text.split_once(end) {
            Some((_, rest)) if ["//", "#", "/*"].iter().any(|opener| text.starts_with(opener)) => text = rest,
            _ => return text,
        }
    }
}
