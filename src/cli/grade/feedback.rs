//! Writes a feedback file for each student.

use std::path::{Path, PathBuf};

use super::super::{Session, files, portable};
use crate::grade::roster::{Class, Row};
use crate::model::Interner;
use crate::report::{self, Style};
use crate::source::Diagnostic;

impl Session {
    pub(super) fn write_feedback(
        &self,
        folder: &Path,
        class: &Class,
        as_html: bool,
        inputs: &[PathBuf],
    ) -> Result<(), Diagnostic> {
        let ending = if as_html { "html" } else { "txt" };
        let mut taken = Interner::default();
        let mut paths = Vec::new();
        for student in &class.students {
            let name = portable::file_name(&student.name);
            // Some file systems ignore case, so a name is made fresh in lower case.
            let lower = name.to_lowercase();
            let fresh = taken.intern_fresh(&lower);
            let suffix = &taken.get(fresh)[lower.len()..];
            paths.push(folder.join(format!("{name}{suffix}.{ending}")));
        }
        files::check_not_inputs(&paths, inputs)?;
        files::create_folder(folder)?;

        let write = |(path, row): &(PathBuf, Row)| {
            let document = report::feedback::document(row.grades, as_html);
            let page = if as_html {
                report::html::render(&document)
            } else {
                report::terminal::render(&document, Style { has_colour: false, ..self.style() })
            };
            files::replace(path, page.as_bytes())
        };
        let jobs: Vec<(PathBuf, Row)> = paths.into_iter().zip(class.rows()).collect();
        self.each(&jobs, write).into_iter().collect()
    }
}
