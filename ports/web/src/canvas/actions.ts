// What can be done to the selection, as a row of buttons and as keys.

import { button, fill, html } from "../dom";
import type { Board } from "./board";
import { type Point, plus, times } from "./vector";

interface Action {
  label: string;
  /** As `KeyboardEvent.key` has them. The first is shown. */
  keys: string[];
  isOn?: boolean;
  run(): unknown;
}

const DIRECTIONS: Record<string, Point> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};

function actionsOf(board: Board): Action[] {
  if (board.aim) {
    return [{ label: "Cancel", keys: ["Escape"], run: () => board.takeAim(undefined) }];
  }

  const shape = board.selectedState;
  if (shape) {
    const { name: state, isStart, isAccepting } = shape.state;
    const mayJoinStarts = board.scene?.allowsSeveralStarts && !isStart && board.scene.states.some((it) => it.isStart);
    const joinStarts = { label: "Also start", keys: ["S"], run: () => board.toggleStart(state, true) };
    return [
      { label: "Arrow", keys: ["Enter", " "], run: () => board.takeAim({ source: state }) },
      { label: "Loop", keys: ["l"], run: () => board.askLabel({ from: state, to: state }) },
      { label: "Start", keys: ["s"], isOn: isStart, run: () => board.toggleStart(state, false) },
      ...(mayJoinStarts ? [joinStarts] : []),
      { label: "Accept", keys: ["a"], isOn: isAccepting, run: () => board.toggleAccepting(state) },
      { label: "Rename", keys: ["r", "F2"], run: () => board.askName(shape) },
      { label: "Delete", keys: ["Delete", "Backspace"], run: () => board.remove({ state }) },
    ];
  }

  const moved = board.selectedArrow;
  if (moved) {
    return [
      { label: "Label", keys: ["Enter", " ", "r", "F2"], run: () => board.askLabel(moved) },
      { label: "Move tail", keys: ["t"], run: () => board.takeAim({ moved, end: "from" }) },
      { label: "Move head", keys: ["h"], run: () => board.takeAim({ moved, end: "to" }) },
      { label: "Delete", keys: ["Delete", "Backspace"], run: () => board.remove(moved) },
    ];
  }
  return [];
}

function hintOf(board: Board): string | undefined {
  if (board.aim) {
    const isTail = "moved" in board.aim && board.aim.end === "from";
    return isTail ? "Choose the state that the arrow leaves." : "Choose the state that the arrow leads to.";
  }
  if (board.selection || !board.isEditable) {
    return undefined;
  }
  if (matchMedia("(pointer: coarse)").matches) {
    return "Tap a state or an arrow to change it.";
  }
  return "Double-click for a state. Drag from its rim for an arrow. Click either to change it.";
}

function shortcut([key = ""]: string[]): string {
  return key.length > 1 ? key : `${key === key.toUpperCase() ? "Shift+" : ""}${key.toUpperCase()}`;
}

export function showActions(board: Board, bar: HTMLElement): void {
  const buttons = actionsOf(board).map(({ label, keys, isOn, run }) => {
    // The row is made anew after each action, so the focus goes to the drawing first.
    const act = () => {
      board.focus();
      run();
    };
    const key = shortcut(keys);
    return button(label, act, {
      title: `${label} (${key})`,
      "aria-keyshortcuts": key,
      "aria-pressed": isOn?.toString(),
    });
  });

  const hint = hintOf(board);
  fill(bar, hint && html("span", { class: "hint" }, hint), ...buttons);
}

/** Says whether the key meant something. */
function press(board: Board, event: KeyboardEvent): boolean {
  const { diagram, selectedState } = board;
  const direction = DIRECTIONS[event.key];

  if (board.aim && selectedState && (event.key === "Enter" || event.key === " ")) {
    void board.hit(selectedState.state.name);
  } else if (direction && board.aim) {
    // While an arrow waits, these keys go round the states.
    const states = diagram.shapes.states;
    const index = (selectedState ? states.indexOf(selectedState) : 0) + direction.x + direction.y;
    board.select({ state: states.at(index % states.length)?.state.name ?? "" });
    board.focus();
  } else if (direction && selectedState) {
    board.hold(selectedState.state.name, plus(selectedState, times(direction, event.shiftKey ? 60 : 20)));
    void board.release(selectedState.state.name, true);
  } else if (direction) {
    diagram.pan(times(direction, -40));
  } else if (event.key === "n" && board.isEditable) {
    void board.addState();
  } else if (event.key === "Escape" && !board.aim) {
    board.select(undefined);
    board.focus();
  } else {
    const action = actionsOf(board).find(({ keys }) => keys.includes(event.key));
    action?.run();
    return action !== undefined;
  }
  return true;
}

export function listenToKeys(board: Board): void {
  const surface = board.diagram.element;

  // In some browsers a listener for the focus makes an SVG element a stop for Tab, so the parent listens.
  board.element.addEventListener("focusin", ({ target }) => {
    const key = (target as Element).getAttribute("data-key");
    if (key !== null) {
      const [from, to] = JSON.parse(key);
      board.select(to === undefined ? { state: from } : { from, to });
    }
  });

  surface.addEventListener("keydown", (event) => {
    board.usesTouch = false;
    if (!event.ctrlKey && !event.metaKey && !event.altKey && press(board, event)) {
      event.preventDefault();
    }
  });
}
