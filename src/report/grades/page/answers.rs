//! A panel for each answer, hidden until a link opens it.

use super::super::wording;
use super::markup::{answer_id, figure, sentence};
use crate::grade::Standing;
use crate::grade::roster::Class;
use crate::picture::xml_text;
use crate::support::parallel;

pub fn panels(class: &Class) -> String {
    // Laying out the pictures takes longer than grading did.
    parallel::map((0..class.grades.len()).collect(), true, &|index| panel(class, index)).concat()
}

fn panel(class: &Class, index: usize) -> String {
    let grade = &class.grades[index];
    let choice = &class.choices[index];

    let mut heading = format!("{}, {}: {} of {}", grade.student, grade.exercise, grade.score, grade.max_score);
    if grade.standing != Standing::Graded {
        heading += &format!(" ({})", grade.standing.as_str());
    }

    let mut facts = Vec::new();
    if let Some(path) = &choice.shown {
        let how = if choice.is_typed { "typed, in " } else { "" };
        facts.push(format!("{how}<code>{}</code>", xml_text(path)));
    }
    facts.extend(wording::choice(choice));

    let mut lines = String::new();
    for (depth, line) in grade.outline() {
        let style = if depth > 0 { " class=\"detail\"" } else { "" };
        lines += &format!("<p{style}>{}</p>\n", sentence(&line));
    }

    // A link to an id that nothing has closes the panel, and leaves the page where it is.
    format!(
        "<aside id=\"{}\">\n<a class=\"close\" href=\"#closed\">Close</a>\n<h3>{}</h3>\n<p class=\"facts\">{}</p>\n{}{lines}</aside>\n",
        answer_id(index),
        xml_text(&heading),
        facts.join("; "),
        figure(grade, choice),
    )
}
