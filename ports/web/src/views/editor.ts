// The text, in CodeMirror. Its colours, marks and completions all come from the library.

import { autocompletion, type CompletionContext, closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import * as commands from "@codemirror/commands";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, keymap, lineNumbers, placeholder } from "@codemirror/view";
import type { Checked, Finding, Position, Range, Reading, TextEdit } from "../protocol";

/** CodeMirror's names for the protocol's kinds of completion. */
const COMPLETION_TYPES: Record<number, string> = {
  3: "function",
  6: "variable",
  14: "keyword",
  20: "enum",
  21: "constant",
};

/** Colouring more tokens would make each keystroke felt. */
const MOST_COLOURED = 30_000;

/** Decorations that come from outside, and follow the edits until new ones come. */
function layer() {
  const replace = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (old, change) => change.effects.find((effect) => effect.is(replace))?.value ?? old.map(change.changes),
    provide: (field) => EditorView.decorations.from(field),
  });
  return { replace, field };
}

const colours = layer();
const verdictMarks = layer();

export interface EditorListener {
  /** `isTyped` is false for gestures, fixes and undoing. */
  changed(isTyped: boolean): void;
  cursorMoved(): void;
  completions(position: Position): Promise<{ label: string; kind: number }[]>;
  format(): void;
}

export class Editor {
  private readonly view: EditorView;
  private readonly extensions: Extension;

  constructor(
    parent: HTMLElement,
    private readonly listener: EditorListener,
  ) {
    const format = () => {
      listener.format();
      return true;
    };
    this.extensions = [
      lineNumbers(),
      commands.history(),
      closeBrackets(),
      autocompletion({
        override: [(context) => this.complete(context)],
        icons: false,
        defaultKeymap: true,
        selectOnOpen: false,
      }),
      keymap.of([{ key: "Shift-Alt-f", run: format }, ...closeBracketsKeymap, ...commands.defaultKeymap]),
      keymap.of([...commands.historyKeymap, ...lintKeymap]),
      placeholder("Write here, or draw on the canvas."),
      colours.field,
      verdictMarks.field,
      EditorState.languageData.of(() => [
        { commentTokens: { line: "//" }, closeBrackets: { brackets: ["(", "{", '"'] } },
      ]),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "The text of the spec", tabindex: "0" }),
      EditorView.updateListener.of((update) => {
        const isEvent = (kind: string) => update.transactions.some((change) => change.isUserEvent(kind));
        if (update.docChanged) {
          listener.changed(isEvent("input") || isEvent("delete"));
        } else if (isEvent("select")) {
          listener.cursorMoved();
        }
      }),
    ];
    this.view = new EditorView({ parent });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** Begins another document, with a history of its own. */
  load(text: string): void {
    this.view.setState(EditorState.create({ doc: text, extensions: this.extensions }));
  }

  /** Changes only the part that differs, so that the cursor stays, as one step to undo. */
  replace(text: string): void {
    const old = this.text;
    const shorter = Math.min(old.length, text.length);
    let head = 0;
    while (head < shorter && old[head] === text[head]) {
      head += 1;
    }
    let tail = 0;
    while (tail < shorter - head && old[old.length - 1 - tail] === text[text.length - 1 - tail]) {
      tail += 1;
    }

    const changes = { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) };
    this.view.dispatch({ changes, annotations: commands.isolateHistory.of("full") });
  }

  /** Does nothing if the text is no longer the one that the edits were made for. */
  apply(edits: TextEdit[], madeFor: string): void {
    if (madeFor === this.text) {
      const changes = edits.map((edit) => ({ ...this.span(edit.range), insert: edit.newText }));
      this.replace(this.view.state.changes(changes).apply(this.view.state.doc).toString());
    }
  }

  undo(): void {
    commands.undo(this.view);
  }

  redo(): void {
    commands.redo(this.view);
  }

  get canUndo(): boolean {
    return commands.undoDepth(this.view.state) > 0;
  }

  get canRedo(): boolean {
    return commands.redoDepth(this.view.state) > 0;
  }

  reveal(range: Range): void {
    this.view.dispatch({ selection: { anchor: this.span(range).from }, scrollIntoView: true, userEvent: "select" });
    this.view.focus();
  }

  hasCursorIn(range: Range): boolean {
    const { from, to } = this.span(range);
    const cursor = this.view.state.selection.main.head;
    return from <= cursor && cursor <= to;
  }

  colour({ tokens, tokenTypes }: Reading): void {
    const marks = tokenTypes.map((type) => Decoration.mark({ class: `token-${type}` }));
    const coloured = [];

    // Each token is five numbers, and its place is given from that of the one before.
    let line = 0;
    let character = 0;
    for (let index = 0; index < Math.min(tokens.length, 5 * MOST_COLOURED); index += 5) {
      const [lines = 0, columns = 0, length = 0, type = 0] = tokens.slice(index, index + 4);
      line += lines;
      character = lines === 0 ? character + columns : columns;

      const { from, to } = this.span({ start: { line, character }, end: { line, character: character + length } });
      const mark = marks[type];
      if (mark && from < to) {
        coloured.push(mark.range(from, to));
      }
    }
    this.view.dispatch({ effects: colours.replace.of(Decoration.set(coloured, true)) });
  }

  mark({ problems, verdicts }: Checked): void {
    const failures = verdicts.filter((verdict) => verdict.status === "fail").flatMap((verdict) => verdict.findings);
    const text = this.text;
    const diagnostics = [...problems, ...failures].map((finding) => this.diagnostic(finding, text));

    const lines = verdicts.map(({ range, status }) => {
      const line = this.view.state.doc.lineAt(this.span(range).from);
      return Decoration.line({ class: `assertion ${status}` }).range(line.from);
    });
    this.view.dispatch(setDiagnostics(this.view.state, diagnostics), {
      effects: verdictMarks.replace.of(Decoration.set(lines, true)),
    });
  }

  private diagnostic({ range, severity, message, details, fix }: Finding, text: string): Diagnostic {
    return {
      ...this.span(range),
      severity: severity === "note" ? "info" : severity,
      message: [message, ...details].join("\n"),
      actions: fix ? [{ name: fix.title, apply: () => this.apply(fix.edits, text) }] : [],
    };
  }

  private span({ start, end }: Range): { from: number; to: number } {
    const doc = this.view.state.doc;
    const offset = ({ line, character }: Position) => {
      if (line >= doc.lines) {
        return doc.length;
      }
      const { from, to } = doc.line(line + 1);
      return Math.min(from + character, to);
    };
    return { from: offset(start), to: offset(end) };
  }

  private async complete(context: CompletionContext) {
    const word = context.matchBefore(/[\p{L}\p{N}_']+/u);
    const line = context.state.doc.lineAt(context.pos);
    const before = line.text.slice(0, context.pos - line.from);
    const isInProse = before.includes("//") || before.split('"').length % 2 === 0;
    if (!context.explicit && (!word || isInProse)) {
      return null;
    }

    const items = await this.listener.completions({ line: line.number - 1, character: before.length });
    const options = items.map(({ label, kind }) => ({ label, type: COMPLETION_TYPES[kind] }));
    return { from: word?.from ?? context.pos, options, validFor: /^[\p{L}\p{N}_']*$/u };
  }
}
