// Each spec below the folder that `AUTC_CASES` names gets the same verdicts in the page as from the command.

import { readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { autc, expect, test } from "./student";

interface Report {
  assertions: { line: number; status: string; witness: string[] | null }[];
  diagnostics: { severity: string; code: string }[];
}

test("the page and the command agree on every case", async ({ student, page }) => {
  const folder = process.env.AUTC_CASES ?? "";
  const specs = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((name) => name.endsWith(".aut"));
  expect(specs.length).toBeGreaterThan(0);
  await student.open("?new");

  for (const spec of specs) {
    const file = path.join(folder, spec);
    const native: Report = JSON.parse(autc("check", "--format", "json", file).stdout).files[0];
    await student.drop({ [path.basename(spec)]: readFileSync(file) });

    const shown = await page.locator("#cards > li").evaluateAll((cards) =>
      cards.map((card) => ({
        line: Number(card.querySelector(".line")?.textContent?.replace("line ", "")),
        status: card.getAttribute("data-status"),
        code: card.getAttribute("data-code"),
        word: card.querySelector(".word")?.textContent ?? "",
      })),
    );

    const letters = (word: string) => word.replace(/["ε\s]/g, "");
    const verdict = (line: number, status: string | null, word: string) =>
      `${line} ${status} ${status === "fail" ? letters(word) : ""}`;
    const verdicts = shown.filter((card) => card.status).map((card) => verdict(card.line, card.status, card.word));
    const nativeVerdicts = native.assertions.map((it) => verdict(it.line, it.status, it.witness?.join("") ?? ""));

    expect.soft(verdicts.sort(), spec).toEqual(nativeVerdicts.sort());
    expect
      .soft(shown.flatMap((card) => card.code ?? []).sort(), spec)
      .toEqual(native.diagnostics.map((it) => it.code).sort());
  }
});
