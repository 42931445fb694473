// An exercise's task, and the grader's feedback on the answer.

import { Diagram } from "../canvas/diagram";
import { type Child, fill, html, part, refusalText, sentence } from "../dom";
import type { Feedback, FeedbackItem, Hints, Refusal, ShownWord, Task } from "../protocol";
import type { Exercise } from "../work";
import { outline } from "./lessons";
import { sign, wordButtons } from "./verdicts";

export const HINT_MEANINGS: Record<Hints, string> = {
  none: "points only",
  words: "points and wrong words",
  location: "wrong words, and where to look",
  repair: "wrong words, and how to mend it",
};

export function showTask(exercise: Exercise, task: Task): void {
  const figures = task.shown.map(([name, scene]) => {
    const diagram = new Diagram(`The automaton ${name}`);
    diagram.show(scene);
    diagram.takeShape();
    return html("figure", {}, html("figcaption", {}, name), diagram.element);
  });

  const statement = html("p", { class: "statement" }, exercise.task ?? task.statement);
  const terms = html(
    "p",
    { class: "hint" },
    `${task.isDrawn ? "Draw" : "Write"} ${task.wanted}. Feedback gives ${HINT_MEANINGS[exercise.hints]}.`,
  );
  fill(part("task"), statement, ...figures, terms);
}

function showScore(score: number, maxScore: number, status: string): void {
  fill(part("score"), html("span", { class: `badge ${status}` }, `${score} of ${maxScore} points`));
}

function showCards(...cards: Child[]): void {
  fill(part("feedback"), ...cards);
}

export function showUnanswered(task: Task): void {
  showScore(0, task.maxScore, "");
  showCards(html("li", { class: "hint" }, `Feedback appears here as you ${task.isDrawn ? "draw" : "write"}.`));
}

export function showUngraded(refusal: Refusal): void {
  fill(part("score"));
  showCards(html("li", { class: "card undecided lines" }, ...refusalText(refusal)));
}

function itemCard(item: FeedbackItem, run: (word: ShownWord) => void): HTMLElement {
  const bounded = item.bound !== null && html("span", { class: "badge undecided" }, `only up to ${item.bound}`);
  const title = html("span", { class: "title" }, ...sentence(`${item.title} `), bounded);
  const head = html(
    "div",
    { class: "head" },
    sign(item.status),
    title,
    html("span", { class: "points" }, `${item.score} of ${item.maxScore}`),
  );

  const lines = item.lines.map((line) => html("p", {}, ...sentence(line)));
  const body = html("div", { class: "body" }, ...lines, wordButtons(item.words, run));
  return html("li", { class: `card ${item.status}`, "data-status": item.status }, head, body);
}

export function showFeedback(feedback: Feedback, run: (word: ShownWord) => void): void {
  const isSolved = feedback.standing === "graded" && feedback.items.every((item) => item.status === "pass");
  showScore(feedback.score, feedback.maxScore, isSolved ? "pass" : "undecided");

  const isInvalid = feedback.standing === "invalid";
  showCards(
    isSolved && html("li", { class: "card solved" }, "Solved. Your answer passes every check."),
    ...feedback.items.map((item) => itemCard(item, run)),
    feedback.problems.length > 0 &&
      html(
        "li",
        { class: `card ${isInvalid ? "fail" : "undecided"}` },
        isInvalid && html("strong", {}, "This cannot be graded yet."),
        outline(feedback.problems),
      ),
  );
}
