// Ties the header, the keys and dropped files to the workspace, and opens the first document.

import { showShare, showWorks } from "./dialogs";
import { button, fill, html, part } from "./dom";
import { openFiles, saveAutomaton, saveText } from "./files";
import { complain } from "./notices";
import { goTo, openAddress } from "./opening";
import { Workspace } from "./workspace";

const workspace = new Workspace();

function onClick(id: string, action: () => unknown): void {
  part(id).addEventListener("click", () => action());
}

function setUpMenus(): void {
  const entries = (texts: Record<string, string>) =>
    Object.keys(texts).map((name) => button(name, () => goTo(workspace, `?example=${name}`)));
  const heading = (text: string) => html("p", { class: "hint" }, text);
  fill(
    part("examples"),
    heading("To read and change"),
    ...entries(EXAMPLES),
    heading("To practise"),
    ...entries(EXERCISES),
  );

  const menus = [...document.querySelectorAll<HTMLDetailsElement>("details.menu")];
  addEventListener("click", ({ target }) => {
    for (const menu of menus) {
      if (!menu.querySelector("summary")?.contains(target as Node)) {
        menu.open = false;
      }
    }
  });
  addEventListener("keydown", ({ key }) => {
    const menu = menus.find((it) => it.open);
    if (key === "Escape" && menu) {
      menu.open = false;
      menu.querySelector("summary")?.focus();
    }
  });

  onClick("new", () => goTo(workspace, "?new"));
  onClick("show-works", () => showWorks(workspace));
  onClick("show-share", () => showShare(workspace));
  onClick("show-help", () => part<HTMLDialogElement>("help").showModal());
  onClick("save-aut", () => saveText(workspace));
  for (const format of ["jff", "svg", "tikz"] as const) {
    onClick(`save-${format}`, () => saveAutomaton(workspace, format).catch(complain));
  }
}

function setUpFiles(): void {
  const picker = part<HTMLInputElement>("picker");
  const open = (files: FileList | null | undefined) => {
    if (files?.length) {
      openFiles(workspace, [...files]).catch(complain);
    }
  };
  onClick("open", () => picker.click());
  picker.addEventListener("change", () => {
    open(picker.files);
    picker.value = "";
  });

  // These come before the editor's own listeners, which would paste the file into the text.
  for (const kind of ["dragover", "dragleave", "drop"] as const) {
    const listener = (event: DragEvent) => {
      if (!event.dataTransfer?.types.includes("Files")) {
        return;
      }
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle("dropping", kind === "dragover");
      if (kind === "drop") {
        open(event.dataTransfer.files);
      }
    };
    addEventListener(kind, listener, { capture: true });
  }
}

function setUpKeys(): void {
  addEventListener("keydown", (event) => {
    if (!(event.ctrlKey || event.metaKey) || event.defaultPrevented) {
      return;
    }

    // Fields and the editor undo for themselves.
    const isInField = (event.target as Element).closest("input, dialog, .cm-editor") !== null;
    const key = event.key.toLowerCase();
    if (key === "s") {
      saveText(workspace);
    } else if (!isInField && (key === "y" || (key === "z" && event.shiftKey))) {
      workspace.editor.redo();
    } else if (!isInField && key === "z") {
      workspace.editor.undo();
    } else {
      return;
    }
    event.preventDefault();
  });
}

setUpMenus();
setUpFiles();
setUpKeys();
addEventListener("popstate", () => openAddress(workspace));
void openAddress(workspace);
