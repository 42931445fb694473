// The open document. Whatever changes its text ends here, from where it is stored, drawn and judged anew.

import { fill, iconButton, part } from "./dom";
import { Engine } from "./engine/engine";
import { Latest } from "./engine/latest";
import { complain } from "./notices";
import { type Checked, Refusal, type ShownWord, type Spec, type Task } from "./protocol";
import { Editor } from "./views/editor";
import { Lessons } from "./views/lessons";
import { showFeedback, showTask, showUnanswered, showUngraded } from "./views/practice";
import { Stage } from "./views/stage";
import { showNoVerdicts, showVerdicts } from "./views/verdicts";
import { newWork, specName, stemOf, store, stored, type Work } from "./work";

export class Workspace {
  work: Work = newWork({ name: "untitled.aut", text: "", files: {} });
  /** For what must be quick. Checks, lessons and grades have workers of their own, so nothing waits for them. */
  readonly desk = new Engine();
  readonly tutor = new Engine();
  private readonly judge = new Engine();

  readonly editor: Editor;
  readonly stage: Stage;
  private readonly lessons = new Lessons(this.tutor, () => this.spec);
  private readonly checking = new Latest((isStale) => this.check(isStale));
  private readonly grading = new Latest((isStale) => this.grade(isStale));
  private readonly undo = iconButton("undo", "Undo", () => this.editor.undo());
  private readonly redo = iconButton("redo", "Redo", () => this.editor.redo());

  private task: Task | undefined;
  private hasAssertions = true;
  /** Whether the text has changes that the browser would not store. */
  private isAtRisk = false;

  constructor() {
    this.editor = new Editor(part("editor"), {
      changed: (isTyped) => this.changed(isTyped),
      cursorMoved: () => this.stage.followCursor(),
      completions: (position) => this.desk.ask(this.spec, "complete", { position }).catch(() => []),
      format: () => this.format(),
    });
    this.stage = new Stage(
      this.desk,
      this.editor,
      () => this.spec,
      () => this.subjectShown(),
    );

    fill(part("history"), this.undo, this.redo);
    part("format").addEventListener("click", () => this.format());
    part("show-draw").addEventListener("click", () => this.showTab("draw"));
    part("show-explain").addEventListener("click", () => this.showTab("explain"));
    part("name").addEventListener("change", () => this.rename());
    part("compare").addEventListener("submit", (event) => this.compare(event));

    addEventListener("storage", () => this.adoptStored());
    addEventListener("beforeunload", (event) => {
      if (this.isAtRisk) {
        event.preventDefault();
      }
    });
  }

  get spec(): Spec {
    return { name: this.work.name, text: this.work.text, files: this.work.files };
  }

  /** An answer to an exercise comes with its task. */
  open(work: Work, task?: Task): void {
    if (this.isAtRisk && !confirm("This browser could not store your changes. Leave without saving them as a file?")) {
      return;
    }

    this.work = work;
    this.task = task;
    this.isAtRisk = false;
    this.editor.load(work.text);
    work.text = this.editor.text;

    this.stage.reset();
    this.stage.limits = { hasFixedAlphabet: task !== undefined, allowsDrawing: task?.isDrawn ?? true };
    document.body.dataset.mode = !task ? "write" : task.isDrawn ? "practise" : "practise-writing";
    if (work.exercise && task) {
      showTask(work.exercise, task);
      showUnanswered(task);
    }

    fill(part("cards"));
    this.showName();
    this.showTab("draw");
    this.refresh();
  }

  /** Stores the work, and makes it what a reload opens. */
  keep(): void {
    const wasAtRisk = this.isAtRisk;
    this.isAtRisk = !store(this.work);
    if (this.isAtRisk && !wasAtRisk) {
      complain(
        new Refusal("this browser does not store your work", [
          "its storage is full or turned off, so use Save before you leave",
        ]),
      );
    }
    if (!this.isAtRisk && history.state?.work !== this.work.id) {
      history.replaceState({ work: this.work.id }, "", location.pathname);
    }
  }

  /** Brings all views up to date. */
  refresh(): void {
    this.undo.disabled = !this.editor.canUndo;
    this.redo.disabled = !this.editor.canRedo;
    void this.stage.refresh();

    part("verdicts").setAttribute("aria-busy", "true");
    this.judge.abandon();
    void this.checking.request();

    // This also tells a grade in the making that it is for another document.
    void this.grading.request();
    if (this.task) {
      part("practice").setAttribute("aria-busy", "true");
      this.tutor.abandon();
    }
  }

  private changed(isTyped: boolean): void {
    const isNews = this.work.text !== this.editor.text;
    this.work.text = this.editor.text;
    this.stage.followsCursor = isTyped;
    if (isNews) {
      this.keep();
    }
    this.refresh();
  }

  /** Follows another tab that has the same work open, so that neither writes over the other. */
  private adoptStored(): void {
    const other = stored(this.work.id);
    if (other && other.changed > this.work.changed && !this.isAtRisk) {
      this.work = other;
      this.editor.replace(other.text);
      this.showName();
    }
  }

  private showName(): void {
    part<HTMLInputElement>("name").value = stemOf(this.work.name);
    document.title = `${stemOf(this.work.name)} · autc playground`;
  }

  private rename(): void {
    this.work.name = specName(part<HTMLInputElement>("name").value);
    this.showName();
    this.keep();
  }

  private showTab(shown: "draw" | "explain"): void {
    for (const tab of ["draw", "explain"]) {
      part(tab).hidden = tab !== shown;
      part(`show-${tab}`).setAttribute("aria-pressed", String(tab === shown));
    }
    part("tools").hidden = shown !== "draw";
    this.lessons.refresh();
  }

  private subjectShown(): void {
    const { subject, reading } = this.stage;
    this.lessons.setSubject(subject, reading?.subjects.map((it) => it.name) ?? []);
    part("compare-subject").textContent = subject ?? "";
    this.showCompare();
  }

  private showCompare(): void {
    part("compare").hidden = this.hasAssertions || this.stage.subject === undefined;
  }

  /** Writes the first assertion for a student who does not know the language yet. */
  private compare(event: Event): void {
    event.preventDefault();
    const input = part<HTMLInputElement>("goal");
    const typed = input.value.trim();
    const isExpression = /^(\/.*\/[a-z]*|\{.*\})$/.test(typed);

    const goal = isExpression ? typed : `textbook("${typed.replace(/["\\]/g, "\\$&")}")`;
    this.editor.replace(`${this.work.text.trimEnd()}\n\nassert ${this.stage.subject} == ${goal}\n`);
    input.value = "";
  }

  private format(): void {
    const spec = this.spec;
    this.desk.ask(spec, "format", {}).then((edits) => this.editor.apply(edits, spec.text), complain);
  }

  private async run(subject: string | null, word: ShownWord): Promise<void> {
    this.showTab("draw");
    part("stage").scrollIntoView({ block: "nearest" });
    await (subject === null ? this.stage.refresh() : this.stage.turnTo(subject));
    this.stage.runner.play(word.symbols);
  }

  /** A quick check shows what it can at once. What it leaves undecided gets a thorough one. */
  private async check(isStale: () => boolean): Promise<void> {
    const spec = this.spec;
    const quick = await this.judge.ask(spec, "check", { effort: "quick" }).catch(Refusal.of);
    if (isStale()) {
      return;
    }

    if (quick instanceof Refusal) {
      this.editor.mark({ problems: [], verdicts: [] });
      showNoVerdicts(quick);
    } else if (
      quick.verdicts.some((it) => it.status === "undecided") ||
      quick.problems.some((it) => it.code === "too-large")
    ) {
      this.showChecked(quick, spec, false);
      const thorough = await this.judge.ask(spec, "check", { effort: "thorough" }).catch(() => quick);
      if (isStale()) {
        return;
      }
      this.showChecked(thorough, spec, true);
    } else {
      this.showChecked(quick, spec, true);
    }
    part("verdicts").setAttribute("aria-busy", "false");
  }

  private showChecked(checked: Checked, spec: Spec, isFinal: boolean): void {
    // A canvas that is still empty is no mistake.
    const isUnbegun = this.task?.starter === spec.text;
    this.editor.mark(isUnbegun ? { problems: [], verdicts: [] } : checked);

    showVerdicts(checked, isFinal, {
      reveal: (range) => this.editor.reveal(range),
      fix: (fix) => this.editor.apply(fix.edits, spec.text),
      run: (subject, word) => this.run(subject, word),
    });
    this.hasAssertions = checked.verdicts.length > 0;
    this.showCompare();
  }

  private async grade(isStale: () => boolean): Promise<void> {
    const { task, spec } = this;
    const exercise = this.work.exercise;
    if (!task || !exercise) {
      return;
    }

    if (spec.text === task.starter) {
      showUnanswered(task);
    } else {
      const feedback = await this.tutor.ask(spec, "grade", { exercise, hints: exercise.hints }).catch(Refusal.of);
      if (isStale()) {
        return;
      }
      if (feedback instanceof Refusal) {
        showUngraded(feedback);
      } else {
        showFeedback(feedback, (word) => this.run(null, word));
      }
    }
    part("practice").setAttribute("aria-busy", "false");
  }
}
