// The list of verdicts and problems.

import { button, type Child, counted, fill, html, part, prose, refusalText, sentence } from "../dom";
import type { Checked, Finding, Fix, Range, Refusal, ShownWord, Status, Verdict } from "../protocol";

/** A text with more is not read card by card. */
const MOST_CARDS = 300;

const SIGNS: Record<Status | "working", [sign: string, meaning: string]> = {
  pass: ["✓", "Holds"],
  fail: ["✗", "Fails"],
  undecided: ["?", "Undecided"],
  skipped: ["–", "Not checked"],
  working: ["…", "Still working"],
};

export interface VerdictActions {
  reveal(range: Range): void;
  fix(fix: Fix): void;
  run(subject: string | null, word: ShownWord): void;
}

export function sign(status: Status | "working"): HTMLElement {
  const [text, meaning] = SIGNS[status];
  return html("span", { class: `sign ${status}`, role: "img", "aria-label": meaning, title: meaning }, text);
}

export function wordButtons(words: ShownWord[], run: (word: ShownWord) => void): Child {
  const buttons = words.map((word) =>
    button(word.shown, () => run(word), { class: "word", "aria-label": `Run ${word.shown}` }),
  );
  return (
    buttons.length > 0 &&
    html("div", { class: "row words" }, html("span", { class: "hint" }, "Watch the run of"), ...buttons)
  );
}

function details(finding: Finding): Child {
  return (
    finding.details.length > 0 &&
    html("ul", { class: "details" }, ...finding.details.map((line) => html("li", {}, ...prose(line))))
  );
}

function fixButton({ fix }: Finding, actions: VerdictActions): Child {
  return fix && button(html("span", {}, ...prose(fix.title)), () => actions.fix(fix), { class: "primary fix" });
}

function lineButton(range: Range, actions: VerdictActions): HTMLElement {
  return button(`line ${range.start.line + 1}`, () => actions.reveal(range), { class: "quiet line" });
}

function problemCard(problem: Finding, actions: VerdictActions): HTMLElement {
  const status = problem.severity === "error" ? "fail" : "undecided";
  const mark = html("span", { class: `sign ${status}`, role: "img", "aria-label": problem.severity }, "!");
  const message = html(
    "span",
    { class: "title" },
    problem.elsewhere && `In ${problem.elsewhere}: `,
    ...sentence(problem.message),
  );
  const head = html("div", { class: "head" }, mark, message, lineButton(problem.range, actions));

  const attributes = { class: `card problem ${status}`, "data-code": problem.code };
  return html("li", attributes, head, html("div", { class: "body" }, details(problem), fixButton(problem, actions)));
}

function verdictCard(verdict: Verdict, isFinal: boolean, actions: VerdictActions): HTMLElement {
  const status = verdict.status === "undecided" && !isFinal ? "working" : verdict.status;
  const bounded = verdict.bound !== null && html("span", { class: "badge undecided" }, `only up to ${verdict.bound}`);
  const title = html("span", { class: "title" }, html("code", {}, verdict.text), bounded);

  const words = verdict.subject !== null && wordButtons(verdict.words, (word) => actions.run(verdict.subject, word));
  const body = html("div", { class: "body" });
  const attributes = { class: `card verdict ${status}`, "data-status": status };
  const line = lineButton(verdict.range, actions);

  if (status === "pass") {
    // Why it holds is there for those who ask.
    fill(body, ...verdict.findings.flatMap((it) => [html("p", {}, ...prose(it.message)), details(it)]), words);
    body.hidden = true;
    const why = button(
      "why?",
      () => {
        body.hidden = !body.hidden;
        why.setAttribute("aria-expanded", String(!body.hidden));
      },
      { class: "quiet", "aria-expanded": "false" },
    );
    return html("li", attributes, html("div", { class: "head" }, sign(status), title, why, line), body);
  }

  if (status === "working") {
    fill(body, html("p", { class: "hint" }, "This one takes longer. You can go on working."));
  } else if (status === "skipped") {
    const why = verdict.needsSubmission
      ? "This one grades an answer. Share makes a link for practising it."
      : "An error keeps this from being checked.";
    fill(body, html("p", { class: "hint" }, why));
  } else if (verdict.findings.length === 0) {
    fill(body, html("p", { class: "hint" }, "The assertions before this one used up the time."));
  }
  for (const finding of status === "working" ? [] : verdict.findings) {
    const parts = [
      html("p", { class: "finding" }, ...prose(finding.message)),
      words,
      fixButton(finding, actions),
      details(finding),
    ];
    body.append(...parts.filter((child) => child instanceof Node));
  }
  return html("li", attributes, html("div", { class: "head" }, sign(status), title, line), body);
}

function summary({ problems, verdicts }: Checked, isFinal: boolean): Child[] {
  const count = (status: Status) => verdicts.filter((verdict) => verdict.status === status).length;
  const errors = problems.filter((problem) => problem.severity === "error").length;
  const badge = (number: number, status: string, text: string) =>
    number > 0 && html("span", { class: `badge ${status}` }, text);
  return [
    badge(errors, "fail", counted(errors, "error")),
    badge(count("pass"), "pass", `${count("pass")} passed`),
    badge(count("fail"), "fail", `${count("fail")} failed`),
    badge(count("undecided"), "undecided", `${count("undecided")} ${isFinal ? "undecided" : "still working"}`),
  ];
}

/** `isFinal` is false while undecided assertions get a second try. */
export function showVerdicts(checked: Checked, isFinal: boolean, actions: VerdictActions): void {
  // What needs attention comes first.
  const urgency: Status[] = ["fail", "undecided", "pass", "skipped"];
  const verdicts = checked.verdicts.toSorted((a, b) => urgency.indexOf(a.status) - urgency.indexOf(b.status));
  const problems = (isError: boolean) =>
    checked.problems
      .filter((it) => (it.severity === "error") === isError)
      .slice(0, MOST_CARDS)
      .map((it) => problemCard(it, actions));

  const cards = verdicts.slice(0, MOST_CARDS).map((verdict) => verdictCard(verdict, isFinal, actions));
  const rest =
    verdicts.length > MOST_CARDS && html("li", { class: "hint" }, `and ${verdicts.length - MOST_CARDS} more`);
  const none =
    verdicts.length === 0 &&
    html("li", { class: "hint" }, ...prose("Each `assert` in the text gets its verdict here."));
  fill(part("cards"), ...problems(true), ...cards, rest, ...problems(false), none);
  fill(part("summary"), ...summary(checked, isFinal));
}

export function showNoVerdicts(refusal: Refusal): void {
  const head = html(
    "div",
    { class: "head" },
    sign("undecided"),
    html("div", { class: "lines" }, ...refusalText(refusal)),
  );
  fill(part("cards"), html("li", { class: "card undecided", "data-status": "undecided" }, head));
  fill(part("summary"));
}
