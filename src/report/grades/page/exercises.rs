//! For each exercise, how the scores are spread and which mistakes are common.

use rustc_hash::FxHashMap;

use super::super::wording;
use super::markup::{answer_link, averages, figure, plain_picture, sentence};
use crate::grade::roster::{Class, Preview};
use crate::grade::{Grade, Standing, common_mistakes, rounded};
use crate::picture::xml_text;

const MOST_MISTAKES: usize = 3;
/// Between no points and full marks, which have a bar each.
const PARTIAL_BARS: usize = 5;

pub fn section(class: &Class) -> String {
    let mistakes = common_mistakes(&class.grades);
    let positions: FxHashMap<&str, usize> =
        class.students.iter().enumerate().map(|(position, student)| (student.name.as_str(), position)).collect();

    let mut out = "<section id=\"exercises\">\n<h2>Exercises</h2>\n".to_string();
    for (exercise, (name, maximum)) in class.exercises.iter().enumerate() {
        let graded = class.column(exercise).filter(|grade| grade.standing == Standing::Graded);
        let scores: Vec<f64> = graded.map(|grade| grade.score).collect();
        out += &format!(
            "<h3 id=\"e{exercise}\">{}</h3>\n<p>{}. {} among those graded.</p>\n<div class=\"cards\">\n{}",
            xml_text(name),
            wording::standings(class.column(exercise)),
            averages(&scores, *maximum),
            distribution(&scores, *maximum),
        );

        let index_of = |grade: &&Grade| positions[grade.student.as_str()] * class.exercises.len() + exercise;
        for group in mistakes.iter().filter(|group| group[0].exercise == *name).take(MOST_MISTAKES) {
            out += &mistake(class, &group.iter().map(index_of).collect::<Vec<_>>());
        }
        out += "</div>\n";
    }
    out + "</section>\n"
}

fn distribution(scores: &[f64], maximum: f64) -> String {
    if scores.is_empty() {
        return String::new();
    }

    let full = PARTIAL_BARS + 1;
    let mut counts = vec![0; full + 1];
    for &score in scores {
        let bar = if score >= maximum {
            full
        } else {
            // A bar holds its upper end. The nudge undoes the error of binary fractions.
            ((score / maximum * PARTIAL_BARS as f64 - 1e-9).ceil() as usize).min(PARTIAL_BARS)
        };
        counts[bar] += 1;
    }

    let longest = counts.iter().copied().max().unwrap_or(0).max(1);
    let mut rows = String::new();
    for (bar, count) in counts.iter().enumerate().rev() {
        let (style, label) = match bar {
            0 => ("zero", "0".into()),
            _ if bar == full => ("full", maximum.to_string()),
            PARTIAL_BARS => ("part", format!("below {maximum}")),
            _ => ("part", format!("up to {}", rounded(maximum * bar as f64 / PARTIAL_BARS as f64))),
        };
        let width = 80 * count / longest;
        rows +=
            &format!("<tr><th>{label}</th><td><i class=\"{style}\" style=\"width:{width}%\"></i>{count}</td></tr>\n");
    }
    format!("<div class=\"card\"><h4>Scores</h4>\n<table class=\"bars\">\n{rows}</table></div>\n")
}

/// `members` are the positions of grades whose answers have the same wrong language. The first one is shown.
fn mistake(class: &Class, members: &[usize]) -> String {
    let example = &class.grades[members[0]];
    let choice = &class.choices[members[0]];
    let mut picture = figure(example, choice);
    if let Some(Preview::Regex(_, Some(dfa))) = &choice.preview {
        picture += &plain_picture(dfa);
    }

    let links: Vec<String> = members.iter().map(|&index| answer_link(index, &class.grades[index].student)).collect();
    format!(
        "<div class=\"card\"><h4>{} answers have the same language</h4>\n<p>It {}.</p>\n{}\
         <details><summary>Whose</summary><p>{}</p></details></div>\n",
        members.len(),
        sentence(&example.remark()),
        picture,
        links.join(", "),
    )
}
