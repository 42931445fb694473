// The page as a student uses it. Every test also fails on an uncaught error, or on a request to another host.

import { spawnSync } from "node:child_process";
import * as path from "node:path";
import { deflateSync } from "node:zlib";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { serve } from "../site.mjs";

export const EXAMPLES = path.join(import.meta.dirname, "../../../examples");

/** Runs the command that `AUTC` names. */
export function autc(...words: string[]): { status: number | null; stdout: string; stderr: string } {
  const ran = spawnSync(process.env.AUTC ?? "autc", words, { encoding: "utf8" });
  if (ran.error) {
    throw ran.error;
  }
  return ran;
}

export function fragment(kind: string, content: object): string {
  return `#${kind}=${deflateSync(JSON.stringify({ version: 1, name: "linked.aut", files: {}, ...content })).toString("base64url")}`;
}

export interface Point {
  x: number;
  y: number;
}

export class Student {
  readonly editor: Locator;
  readonly notice: Locator;

  constructor(
    readonly page: Page,
    readonly site: string,
  ) {
    this.editor = page.getByRole("textbox", { name: "The text of the spec" });
    this.notice = page.locator("#notice");
  }

  /** Loads the page afresh, with a query or a fragment. */
  async open(rest = ""): Promise<void> {
    await this.page.goto("about:blank");
    await this.page.goto(rest.startsWith("http") ? rest : this.site + rest);
    await this.settle();
  }

  openText(text: string): Promise<void> {
    return this.open(fragment("document", { text }));
  }

  /** Waits until all views show the text as it is. */
  async settle(): Promise<void> {
    await expect(this.page.locator('[data-mode="loading"], [aria-busy="true"]')).toHaveCount(0);
  }

  button(name: string | RegExp): Locator {
    return this.page.getByRole("button", { name, exact: true });
  }

  state(name: string): Locator {
    return this.page.locator(`#canvas .state[data-key=${JSON.stringify(JSON.stringify([name]))}]`);
  }

  arrow(from: string, to: string): Locator {
    return this.page.locator(`#canvas .arrow[data-key=${JSON.stringify(JSON.stringify([from, to]))}]`);
  }

  verdict(claim: string): Locator {
    return this.page.locator(".verdict").filter({ has: this.page.locator(".title", { hasText: claim }) });
  }

  async centre(element: Locator): Promise<Point> {
    await this.settle();
    const box = await element.boundingBox();
    if (!box) {
      throw new Error(`${element} is not shown`);
    }
    return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
  }

  /** A point on the outline of a state. */
  async rim(name: string): Promise<Point> {
    const body = this.state(name).locator(".body");
    const { x, y } = await this.centre(body);
    return { x: x - ((await body.boundingBox())?.width ?? 0) / 2, y };
  }

  async drag(start: Point, ...through: Point[]): Promise<void> {
    await this.page.mouse.move(start.x, start.y);
    await this.page.mouse.down();
    for (const { x, y } of through) {
      await this.page.mouse.move(x, y, { steps: 2 });
    }
    await this.page.mouse.up();
  }

  /** Types into the prompt over the canvas. */
  async answer(text: string): Promise<void> {
    await expect(this.page.locator(".prompt input")).toBeFocused();
    await this.page.keyboard.type(text);
    await this.page.keyboard.press("Enter");
    await expect(this.page.locator(".prompt")).toHaveCount(0);
  }

  /** Adds text at the end. */
  async write(text: string): Promise<void> {
    await this.editor.focus();
    await this.page.keyboard.press("ControlOrMeta+End");
    await this.page.keyboard.insertText(text);
    await this.settle();
  }

  async menu(title: string, entry: string | RegExp): Promise<void> {
    await this.page.locator("summary", { hasText: title }).click();
    await this.page.locator("header").getByRole("button", { name: entry }).click();
  }

  /** Gives the path of the saved file. */
  async save(entry: RegExp): Promise<string> {
    const started = this.page.waitForEvent("download");
    await this.menu("Save", entry);
    const download = await started;
    const file = base.info().outputPath(download.suggestedFilename());
    await download.saveAs(file);
    return file;
  }

  /** Drops files on the text, by name. */
  async drop(files: Record<string, Buffer | string>): Promise<void> {
    const entries = Object.entries(files).map(([name, content]) => ({ name, bytes: [...Buffer.from(content)] }));
    const dataTransfer = await this.page.evaluateHandle((entries) => {
      const transfer = new DataTransfer();
      for (const { name, bytes } of entries) {
        transfer.items.add(new File([new Uint8Array(bytes)], name));
      }
      return transfer;
    }, entries);

    if (await this.button("Dismiss").isVisible()) {
      await this.button("Dismiss").dispatchEvent("click");
    }
    await this.editor.dispatchEvent("drop", { dataTransfer });
    await expect(this.notice).not.toBeEmpty();
    await this.settle();
  }
}

export const test = base.extend<{ student: Student }, { site: string }>({
  site: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const { address, stop } = await serve();
      await use(address);
      stop();
    },
    { scope: "worker" },
  ],

  student: async ({ page, context, site }, use) => {
    const faults: string[] = [];
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => {
      if (message.text().includes("Content Security Policy")) {
        faults.push(message.text());
      }
    });
    context.on("request", (request) => {
      const isOwn = request.url().startsWith(site) || /^(blob|data):/.test(request.url());
      if (!isOwn || request.method() !== "GET") {
        faults.push(`${request.method()} ${request.url()}`);
      }
    });

    await use(new Student(page, site));
    expect(faults).toEqual([]);
  },
});

export { expect };
