// The dialogs for stored work and for links.

import { button, fill, html, part, refusalText } from "./dom";
import { linkTo } from "./link";
import { complain } from "./notices";
import { goTo, goToWork } from "./opening";
import { HINT_LEVELS, type Hints, Refusal } from "./protocol";
import { HINT_MEANINGS } from "./views/practice";
import { allStored, forget, stemOf, type Work } from "./work";
import type { Workspace } from "./workspace";

function workRow(workspace: Workspace, work: Work): HTMLElement {
  const name = stemOf(work.name);
  const isOpen = work.id === workspace.work.id;
  const open = () => {
    part<HTMLDialogElement>("works").close();
    goToWork(workspace, work).catch(complain);
  };
  const remove = () => {
    if (confirm(`Delete “${name}” from this browser?`)) {
      forget(work);
      showWorks(workspace);
      if (isOpen) {
        void goTo(workspace, "?new");
      }
    }
  };

  const when = new Date(work.changed).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  const facts = [work.exercise && "exercise", isOpen && "open now", when].filter(Boolean).join(" · ");
  const label = html("span", { class: "lines" }, html("strong", {}, name), html("span", { class: "hint" }, facts));
  return html(
    "li",
    { class: "row" },
    button(label, open, { class: "work" }),
    button("Delete", remove, { class: "quiet", "aria-label": `Delete ${name}` }),
  );
}

export function showWorks(workspace: Workspace): void {
  const rows = allStored().map((work) => workRow(workspace, work));
  fill(
    part("work-list"),
    ...rows,
    rows.length === 0 && html("li", {}, "Nothing yet. Whatever you change is kept here."),
  );
  part<HTMLDialogElement>("works").showModal();
}

/** Fills a row with a link and the button that copies it. */
async function offer(row: HTMLElement, label: string, link: Promise<string>): Promise<void> {
  fill(row);
  const address = await link.catch(Refusal.of);
  if (address instanceof Refusal) {
    fill(row, html("div", { class: "lines complaint" }, ...refusalText(address)));
    return;
  }

  const field = html("input", { type: "text", readonly: true, value: address, "aria-label": label });
  const copy = async () => {
    field.select();
    // A site without HTTPS has no clipboard.
    try {
      await navigator.clipboard.writeText(address);
      copier.textContent = "Copied";
    } catch {
      copier.textContent = "Press Ctrl+C";
    }
  };
  const copier = button("Copy", copy, { class: "primary" });
  fill(row, field, copier);
}

export function showShare(workspace: Workspace): void {
  const { spec, work, stage } = workspace;
  void offer(part("document-link"), "The link to this document", linkTo("document", spec));

  const level = part<HTMLSelectElement>("hints");
  const offerPractice = () => {
    const exercise = { ...spec, hints: level.value as Hints, task: null, shown: [] };
    const link = workspace.desk.ask(spec, "pose", { shown: [] }).then(() => linkTo("practice", exercise));
    void offer(part("practice-link"), "The link for practising", link);
  };

  const isExercise = stage.reading?.isExercise === true && !work.exercise;
  part("share-practice").hidden = !isExercise;
  if (isExercise) {
    fill(
      level,
      ...HINT_LEVELS.map((hints) =>
        html("option", { value: hints, selected: hints === "location" }, HINT_MEANINGS[hints]),
      ),
    );
    level.onchange = offerPractice;
    offerPractice();
  }
  part<HTMLDialogElement>("share").showModal();
}
