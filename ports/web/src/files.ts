// Files that are dropped in, and files that are saved.

import { html } from "./dom";
import { tell } from "./notices";
import { goToWork } from "./opening";
import { type FileText, Refusal, type SavedFormat } from "./protocol";
import { LARGEST_TEXT, newWork, specName, stemOf } from "./work";
import type { Workspace } from "./workspace";

const MOST_FILES = 30;

const SAVED: Record<SavedFormat, { ending: string; type: string }> = {
  jff: { ending: "jff", type: "application/octet-stream" },
  svg: { ending: "svg", type: "image/svg+xml" },
  tikz: { ending: "tex", type: "application/x-tex" },
};

interface Dropped extends FileText {
  name: string;
}

function about(name: string, error: unknown): Refusal {
  const { message, details } = Refusal.of(error);
  return new Refusal(`\`${name}\` could not be opened`, [message, ...details]);
}

async function decode(workspace: Workspace, file: File): Promise<Dropped> {
  try {
    if (file.size > LARGEST_TEXT) {
      throw new Refusal("it is larger than the playground's limit of 1 MiB", [
        "the command `autc` reads files of any usual size",
      ]);
    }
    const bytes = [...new Uint8Array(await file.arrayBuffer())];
    return {
      name: file.name,
      ...(await workspace.desk.ask({ name: file.name, text: "", files: {} }, "decode", { bytes })),
    };
  } catch (error) {
    throw about(file.name, error);
  }
}

/** The dropped files that a spec imports, by the paths that it gives them. A drop tells only their names. */
async function importsOf(workspace: Workspace, spec: Dropped, others: Dropped[], known: Record<string, string> = {}) {
  const files = { ...known };
  const used = new Set<Dropped>();

  // An imported file may import further ones.
  for (let hasGrown = others.length > 0; hasGrown; ) {
    hasGrown = false;
    const { imports } = await workspace.desk.ask({ name: specName(spec.name), text: spec.text, files }, "read", {});
    for (const path of imports) {
      const file = others.find((other) => other.name === path.split("/").at(-1));
      if (file && !Object.hasOwn(files, path)) {
        files[path] = file.text;
        used.add(file);
        hasGrown = true;
      }
    }
  }
  return { files, used };
}

/** Each file becomes a work of its own, unless a spec imports it. In an exercise, it becomes a further answer. */
export async function openFiles(workspace: Workspace, chosen: File[]): Promise<void> {
  if (chosen.length > MOST_FILES) {
    throw new Refusal(`at most ${MOST_FILES} files can be opened at once`);
  }
  let dropped = await Promise.all(chosen.map((file) => decode(workspace, file)));
  const { work } = workspace;
  const lines: string[] = [];
  const warnings = dropped.flatMap((file) => file.warnings);

  // First, what the open document lacks.
  const lacking = await importsOf(workspace, { ...workspace.spec, isSpec: true, warnings: [] }, dropped, work.files);
  if (lacking.used.size > 0) {
    work.files = lacking.files;
    workspace.keep();
    workspace.refresh();
    dropped = dropped.filter((file) => !lacking.used.has(file));
    lines.push("the document has its imports now");
  }

  const imports = new Map<Dropped, Awaited<ReturnType<typeof importsOf>>>();
  for (const spec of dropped.filter((file) => file.isSpec)) {
    imports.set(
      spec,
      await importsOf(
        workspace,
        spec,
        dropped.filter((file) => file !== spec),
      ),
    );
  }
  const isImported = (file: Dropped) =>
    [...imports].some(([spec, { used }]) => used.has(file) && !imports.get(file)?.used.has(spec));

  for (const file of dropped.filter((it) => !isImported(it))) {
    let text = file.text;
    if (!file.isSpec) {
      const converted = await workspace.desk
        .ask({ name: file.name, text, files: {} }, "convert", { exercise: work.exercise })
        .catch((error) => Promise.reject(about(file.name, error)));
      text = converted.text;
      warnings.push(...converted.warnings);
    }

    const spec = { name: specName(stemOf(file.name)), text, files: imports.get(file)?.files ?? {} };
    await goToWork(workspace, newWork(spec, work.exercise));
    lines.push(`opened \`${file.name}\``);
  }
  tell(`${lines.join("; ")}. Your earlier work is under “My work”.`, warnings);
}

function download(name: string, content: string, type: string): void {
  const address = URL.createObjectURL(new Blob([content], { type }));
  html("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

export function saveText({ work }: Workspace): void {
  download(work.name, work.text, "application/octet-stream");
}

/** Saves the automaton on the canvas. */
export async function saveAutomaton(workspace: Workspace, format: SavedFormat): Promise<void> {
  const { subject } = workspace.stage;
  if (subject === undefined) {
    throw new Refusal("there is no automaton to save yet");
  }
  const content = await workspace.desk.ask(workspace.spec, "export", { subject, format });
  download(`${stemOf(workspace.work.name)}.${SAVED[format].ending}`, content, SAVED[format].type);
}
