// A student's documents, and their place in the browser's storage.

import { HINT_LEVELS, type Hints, type Spec } from "./protocol";

export interface Exercise extends Spec {
  hints: Hints;
  /** What to say in place of the exercise's opening comment. */
  task: string | null;
  /** The automata to draw beside the task. */
  shown: string[];
}

export interface Work extends Spec {
  id: string;
  /** When it was last stored, in milliseconds. */
  changed: number;
  /** The exercise that it answers. */
  exercise?: Exercise;
}

/** The most text of a document or a link, in bytes. */
export const LARGEST_TEXT = 1 << 20;

/** As in `autc link`. */
const MOST_SHOWN = 8;

const PREFIX = "autc.work.";

/** Each opening of a file, link or example is a new work, so that it cannot replace an earlier one. */
export function newWork(spec: Spec, exercise?: Exercise): Work {
  const id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  return { id, changed: 0, name: spec.name, text: spec.text, files: spec.files, exercise };
}

/** A name that the library takes for that of a spec, and that is safe to save under. */
export function specName(name: string): string {
  const stem = name.replace(/\.aut$/i, "").replace(/[\p{C}\\/:*?"<>|%]/gu, "_");
  return `${stem.trim().slice(0, 80) || "untitled"}.aut`;
}

export function stemOf(name: string): string {
  return name.replace(/\.[^.]*$/, "");
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function areStrings(values: unknown): values is string[] {
  return Array.isArray(values) && values.every((value) => typeof value === "string");
}

/** These take only what they know from JSON that anyone may have written. */
export function asSpec(value: unknown): Spec | undefined {
  if (!isRecord(value) || typeof value.name !== "string" || typeof value.text !== "string") {
    return undefined;
  }
  if (!isRecord(value.files) || !areStrings(Object.values(value.files))) {
    return undefined;
  }
  return { name: specName(value.name), text: value.text, files: value.files as Record<string, string> };
}

export function asExercise(value: unknown): Exercise | undefined {
  const spec = asSpec(value);
  if (!spec || !isRecord(value) || !areStrings(value.shown) || value.shown.length > MOST_SHOWN) {
    return undefined;
  }
  const hints = HINT_LEVELS.find((level) => level === value.hints);
  return hints && { ...spec, hints, task: typeof value.task === "string" ? value.task : null, shown: value.shown };
}

/** Storage may be forbidden or damaged. The page then works on, and `store` says so. */
export function stored(id: string): Work | undefined {
  try {
    const value = JSON.parse(localStorage.getItem(PREFIX + id) ?? "null");
    const spec = asSpec(value);
    return spec && { ...spec, id, changed: Number(value.changed), exercise: asExercise(value.exercise) };
  } catch {
    return undefined;
  }
}

/** The latest first. */
export function allStored(): Work[] {
  try {
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX));
    return keys.flatMap((key) => stored(key.slice(PREFIX.length)) ?? []).sort((a, b) => b.changed - a.changed);
  } catch {
    return [];
  }
}

/** Says whether it could. */
export function store(work: Work): boolean {
  work.changed = Date.now();
  try {
    localStorage.setItem(PREFIX + work.id, JSON.stringify(work));
    return true;
  } catch {
    return false;
  }
}

export function forget(work: Work): void {
  localStorage.removeItem(PREFIX + work.id);
}

/** The latest answer to an exercise, whatever its hints were. */
export function answerTo(exercise: Exercise): Work | undefined {
  return allStored().find((work) => work.exercise?.text === exercise.text && work.exercise.name === exercise.name);
}
