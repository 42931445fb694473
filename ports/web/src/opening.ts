// Decides what the workspace opens: what the address names, an example, or stored work.

import { Engine } from "./engine/engine";
import { readLink } from "./link";
import { complain, dismiss } from "./notices";
import { Refusal, type Spec } from "./protocol";
import { allStored, answerTo, type Exercise, newWork, stored, type Work } from "./work";
import type { Workspace } from "./workspace";

/** The automata that an example's task speaks of. */
const SHOWN: Record<string, string[]> = { minimize: ["Given"] };

const BLANK = "alphabet {a, b}\n";

const poser = new Engine();
/** Counts the openings, so that a slow one cannot overtake a later one. */
let latest = 0;

function specOf(texts: Record<string, string>, name: string): Spec | undefined {
  return Object.hasOwn(texts, name) ? { name: `${name}.aut`, text: texts[name] ?? "", files: {} } : undefined;
}

async function openWork(workspace: Workspace, work: Work, isUnbegun = false): Promise<void> {
  latest += 1;
  const turn = latest;
  const task = work.exercise && (await poser.ask(work.exercise, "pose", { shown: work.exercise.shown }));
  if (turn === latest) {
    workspace.open(task && isUnbegun ? { ...work, text: task.starter } : work, task);
  }
}

/** With the answer that the student has begun, if there is one. */
function openExercise(workspace: Workspace, exercise: Exercise): Promise<void> {
  const answer = answerTo(exercise);
  if (answer) {
    return openWork(workspace, { ...answer, exercise });
  }
  return openWork(workspace, newWork({ name: exercise.name, text: "", files: {} }, exercise), true);
}

function openExample(workspace: Workspace, name: string): Promise<void> {
  const example = specOf(EXAMPLES, name);
  if (example) {
    return openWork(workspace, newWork(example));
  }

  const exercise = specOf(EXERCISES, name);
  if (exercise) {
    return openExercise(workspace, { ...exercise, hints: "location", task: null, shown: SHOWN[name] ?? [] });
  }
  throw new Refusal(`there is no example \`${name.slice(0, 60)}\``, ["the menu Examples lists them"]);
}

/** Says whether the address names anything. */
async function openNamed(workspace: Workspace): Promise<boolean> {
  const linked = await readLink(location.hash);
  const query = new URLSearchParams(location.search);
  const example = query.get("example");
  const work = stored(String(history.state?.work));

  if (linked) {
    await ("exercise" in linked ? openExercise(workspace, linked.exercise) : openWork(workspace, newWork(linked.spec)));
  } else if (example !== null) {
    await openExample(workspace, example);
  } else if (query.has("new")) {
    await openWork(workspace, newWork({ name: "untitled.aut", text: BLANK, files: {} }));
  } else if (work) {
    await openWork(workspace, work);
  } else {
    return false;
  }
  return true;
}

/** An address that names nothing, or something broken, opens the latest work or else an example. */
export async function openAddress(workspace: Workspace): Promise<void> {
  dismiss();
  try {
    if (await openNamed(workspace)) {
      return;
    }
  } catch (error) {
    complain(error);
  }

  const [work] = allStored();
  try {
    await (work ? openWork(workspace, work) : openExample(workspace, "homework"));
  } catch (error) {
    complain(error);
    await openExample(workspace, "homework");
  }
}

/** `query` is such as `?example=tour`. */
export function goTo(workspace: Workspace, query: string): Promise<void> {
  history.pushState(null, "", location.pathname + query);
  return openAddress(workspace);
}

/** Opens a work and stores it, as after a file has been dropped. */
export async function goToWork(workspace: Workspace, work: Work): Promise<void> {
  await openWork(workspace, work);
  if (workspace.work === work) {
    history.pushState(null, "", location.pathname);
    workspace.keep();
  }
}
