// The mouse and fingers on the board.

import type { Board, Ends } from "./board";
import { clearance, type StateShape } from "./shapes";
import { between, distance, minus, type Point, plus } from "./vector";

/** A press that moves fewer pixels is a click. */
const SLOP = 6;
/** A mouse this near a state's outline pulls out an arrow. */
const RIM = { inside: 5, outside: 9 };
const FINGER = 14;

/** What a press does as it goes on. Points are in the scene. */
interface Press {
  drag(point: Point, pixels: Point): void;
  drop?(point: Point): void;
  click?(): void;
  cancel?(): void;
}

type Target = { shape: StateShape; by: "body" | "rim" | "knob" } | { arrow: Ends } | undefined;

function targetOf(board: Board, event: PointerEvent): Target {
  const point = board.diagram.toScene(board.diagram.pixelOf(event));
  const isTouch = event.pointerType === "touch";

  const { pixel } = board.diagram;
  const { knob, selectedState } = board;
  const isInsideState = board.diagram.stateAt(point, 0) !== undefined;
  if (knob && selectedState && !isInsideState && distance(knob, point) < (isTouch ? 20 : 13) * pixel) {
    return { shape: selectedState, by: "knob" };
  }

  const shape = board.diagram.stateAt(point, RIM.outside * pixel);
  if (shape) {
    const isOnRim = !isTouch && clearance(shape, point) > -RIM.inside;
    return { shape, by: event.shiftKey || isOnRim ? "rim" : "body" };
  }

  const [from, to] = JSON.parse((event.target as Element).closest("[data-key]")?.getAttribute("data-key") ?? "[]");
  return to === undefined ? undefined : { arrow: { from, to } };
}

function moveState(board: Board, shape: StateShape, start: Point): Press {
  const state = shape.state.name;
  return {
    drag: (point) => board.hold(state, plus(shape, minus(point, start))),
    drop: () => board.release(state, true),
    cancel: () => board.release(state, false),
  };
}

/** An arrow that is dropped on nothing, well away from its state, gets a new one there. */
function pullArrow(board: Board, shape: StateShape, isByKnob: boolean): Press {
  const source = shape.state.name;
  return {
    drag(point) {
      if (!board.aim) {
        board.takeAim({ source });
      }
      board.drawOverlay(point);
    },
    async drop(point) {
      let to = board.diagram.stateAt(point, FINGER * board.diagram.pixel)?.state.name;
      board.takeAim(undefined);
      if (to === undefined && !board.diagram.stateAt(point, 45) && board.diagram.isInView(point, 0)) {
        to = await board.addState(point);
      }
      if (to !== undefined) {
        board.askLabel({ from: source, to });
      }
    },
    click: () => board.takeAim(isByKnob ? { source } : undefined),
    cancel: () => board.takeAim(undefined),
  };
}

/** It is taken by its head, unless the press was near its tail. */
function moveArrow(board: Board, moved: Ends, start: Point): Press {
  const [tail, head] = [moved.from, moved.to].map((name) => distance(board.diagram.stateNamed(name) ?? start, start));
  const end = 2 * (tail ?? 0) < (head ?? 0) ? "from" : "to";
  return {
    drag(point) {
      if (!board.aim) {
        board.takeAim({ moved, end });
      }
      board.drawOverlay(point);
    },
    drop(point) {
      const shape = board.diagram.stateAt(point, FINGER * board.diagram.pixel);
      return shape ? board.hit(shape.state.name) : board.takeAim(undefined);
    },
    cancel: () => board.takeAim(undefined),
  };
}

function pressOn(board: Board, target: Target, start: Point): Press {
  const pan: Press = { drag: (_, pixels) => board.diagram.pan(pixels) };
  if (!board.isEditable) {
    return pan;
  }
  if (board.aim) {
    const shape = board.diagram.stateAt(start, FINGER * board.diagram.pixel);
    return { ...pan, click: () => (shape ? board.hit(shape.state.name) : board.takeAim(undefined)) };
  }
  if (!target) {
    return { ...pan, click: () => board.select(undefined) };
  }

  board.select("arrow" in target ? target.arrow : { state: target.shape.state.name });
  if ("arrow" in target) {
    return moveArrow(board, target.arrow, start);
  }
  return target.by === "body"
    ? moveState(board, target.shape, start)
    : pullArrow(board, target.shape, target.by === "knob");
}

export function listenToPointers(board: Board): void {
  const { diagram } = board;
  const surface = diagram.element;
  /** The pixel of each pointer that is down. */
  const down = new Map<number, Point>();
  let current: { press: Press; start: Point; hasMoved: boolean } | undefined;
  let lastTarget: Target;

  surface.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) {
      return;
    }
    const pixel = diagram.pixelOf(event);
    down.set(event.pointerId, pixel);
    board.usesTouch = event.pointerType === "touch";

    current?.press.cancel?.();
    current = undefined;
    if (down.size === 1 && !board.leavePrompt()) {
      lastTarget = targetOf(board, event);
      current = { press: pressOn(board, lastTarget, diagram.toScene(pixel)), start: pixel, hasMoved: false };
      board.focus();
    }
    surface.setPointerCapture(event.pointerId);
  });

  // The board has put the focus where it belongs. After a tap, this event comes late and would take it from a prompt.
  surface.addEventListener("mousedown", (event) => event.preventDefault());
  // Nor may a tap's click land on a prompt that the tap has opened.
  surface.addEventListener("touchend", (event) => {
    if (board.element.querySelector(".prompt") && event.cancelable) {
      event.preventDefault();
    }
  });

  surface.addEventListener("pointermove", (event) => {
    const pixel = diagram.pixelOf(event);
    const previous = down.get(event.pointerId);
    if (!previous) {
      const target = board.isEditable ? targetOf(board, event) : undefined;
      surface.dataset.over = !target ? "" : "shape" in target && target.by !== "body" ? "rim" : "part";
      if (board.aim) {
        board.drawOverlay(diagram.toScene(pixel));
      }
      return;
    }

    down.set(event.pointerId, pixel);
    const other = [...down].find(([id]) => id !== event.pointerId)?.[1];
    if (other) {
      diagram.zoom(distance(pixel, other) / Math.max(1, distance(previous, other)), between(pixel, other, 0.5));
      diagram.pan(minus(between(pixel, other, 0.5), between(previous, other, 0.5)));
    } else if (current && (current.hasMoved || distance(pixel, current.start) > SLOP)) {
      current.hasMoved = true;
      current.press.drag(diagram.toScene(pixel), minus(pixel, previous));
    }
  });

  surface.addEventListener("pointerup", (event) => {
    down.delete(event.pointerId);
    if (current?.hasMoved) {
      current.press.drop?.(diagram.toScene(diagram.pixelOf(event)));
    } else {
      current?.press.click?.();
    }
    current = undefined;
  });

  surface.addEventListener("pointercancel", (event) => {
    down.delete(event.pointerId);
    current?.press.cancel?.();
    current = undefined;
  });

  surface.addEventListener("dblclick", (event) => {
    if (!board.isEditable || board.aim || board.element.querySelector(".prompt")) {
      return;
    }
    if (!lastTarget) {
      void board.addState(diagram.toScene(diagram.pixelOf(event)));
    } else if ("arrow" in lastTarget) {
      board.askLabel(lastTarget.arrow);
    } else {
      board.toggleAccepting(lastTarget.shape.state.name);
    }
  });

  // A pinch on a touchpad comes as the wheel with Ctrl.
  const onWheel = (event: WheelEvent) => {
    if (event.ctrlKey || event.metaKey) {
      event.preventDefault();
      diagram.zoom(Math.exp(-Math.max(-30, Math.min(30, event.deltaY)) / 150), diagram.pixelOf(event));
    }
  };
  surface.addEventListener("wheel", onWheel, { passive: false });
}
