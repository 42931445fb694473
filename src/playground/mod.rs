//! What the page in `ports/web` asks of the library, as JSON. Only the page of the same release can rely on it.
//!
//! Each request brings the whole document along, so a worker that was stopped can be replaced without loss.
//! `ports/web/src/protocol.ts` has the same messages as TypeScript types.

mod drawing;
mod lessons;
mod placing;
mod practice;
mod refusal;
mod request;
mod run;
mod scene;
mod steps;
mod subjects;
#[cfg(test)]
mod tests;
mod transfer;
mod verdicts;

use serde::Serialize;

use crate::automata::Clock;
use crate::editor::{self, Analysis};
use crate::lower::Options;
use placing::Placer;
use practice::Tutor;
use refusal::Refusal;
use request::{Document, Effort, Question, Request};

/// Answers the page's requests. What it keeps between them only saves time.
pub struct Playground {
    clock: Clock,
    placer: Placer,
    tutor: Tutor,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
enum Reply<T> {
    Answer(T),
    Refusal(Refusal),
}

fn reply(result: Result<impl Serialize, Refusal>) -> String {
    let reply = match result {
        Ok(answer) => Reply::Answer(answer),
        Err(refusal) => Reply::Refusal(refusal),
    };
    serde_json::to_string(&reply).expect("a reply has only strings for keys")
}

impl Playground {
    /// `clock` measures the timeouts.
    pub fn new(clock: Clock) -> Self {
        Playground { clock, placer: Placer::default(), tutor: Tutor::default() }
    }

    /// The reply to one request.
    pub fn answer(&mut self, request: &[u8]) -> String {
        match serde_json::from_slice(request) {
            Ok(Request { document, question }) => self.dispatch(&document, question),
            Err(error) => reply(Err::<(), _>(Refusal::new(format!("this request cannot be read: {error}")))),
        }
    }

    fn dispatch(&mut self, document: &Document, question: Question) -> String {
        let effort = match question {
            Question::Check { effort } => effort,
            Question::Explain(_) => Effort::Thorough,
            _ => Effort::Drawing,
        };
        let options = document.options(effort, self.clock);
        let read = |options: &Options| Analysis::unchecked(&document.name, &document.text, options.clone());

        match question {
            Question::Read {} => reply(Ok(subjects::reading(&read(&options)))),
            Question::Check { effort } => reply(Ok(verdicts::check(read(&options), effort))),
            Question::Complete { position } => reply(Ok(editor::completions(&read(&options), position))),
            Question::Format {} => {
                let edits = editor::formatting(&read(&options));
                reply(edits.ok_or_else(|| Refusal::new("mend the syntax errors first")))
            }

            Question::Scene { subject } => reply(scene::of_subject(&read(&options), &subject, &mut self.placer)),
            Question::Run { subject, word } => reply(run::of(&read(&options), &subject, &word)),
            Question::Explain(asked) => reply(lessons::explain(&read(&options), &asked, &mut self.placer)),
            Question::Draw { subject, gesture } => {
                reply(drawing::draw(&read(&options), subject.as_deref(), &gesture, &mut self.placer))
            }

            Question::Decode { bytes } => reply(transfer::decode(&document.name, bytes)),
            Question::Convert { exercise } => {
                let slot = exercise.map(|exercise| self.tutor.slot(&exercise, self.clock)).transpose();
                reply(slot.and_then(|slot| transfer::convert(document, slot, &options)))
            }
            Question::Copy { subject } => reply(transfer::copy(&read(&options), &subject)),
            Question::Export { subject, format } => {
                reply(transfer::export(&read(&options), &subject, format, &mut self.placer))
            }

            Question::Pose { shown } => reply(self.tutor.pose(document, &shown, self.clock, &mut self.placer)),
            Question::Grade { exercise, hints } => {
                reply(self.tutor.grade(&exercise, document, hints.into(), self.clock))
            }
        }
    }
}
