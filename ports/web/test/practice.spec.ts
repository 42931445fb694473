import { readFileSync, writeFileSync } from "node:fs";
import { autc, EXAMPLES, expect, test } from "./student";

const EXERCISE = `${EXAMPLES}/course/contains-aba.aut`;
const SLIP = `${EXAMPLES}/course/contains-aba.answers/forgets-aa.jff`;

function link(...words: string[]): string {
  const ran = autc("link", ...words);
  expect(ran.stderr).toContain("the link holds the solution");
  return ran.stdout.trim();
}

test("a teacher's link gives the grader's feedback at its level, and no more", async ({ student, page }) => {
  const secrets = ['"aaba"', "The run on", "To mend it"];
  await student.open(link(EXERCISE, "--site", student.site));
  await expect(page.locator("#task")).toContainText("the words that contain aba");
  await expect(page.locator("#canvas")).toContainText("An empty canvas");
  await student.drop({ "mine.jff": readFileSync(SLIP) });

  const [, score] = autc("grade", EXERCISE, SLIP).stdout.match(/: ([\d.]+ of \d+)\n/) ?? [];
  for (const [level, hints] of ["none", "words", "location", "repair"].entries()) {
    // The link finds the answer that was begun.
    await student.open(link(EXERCISE, "--site", student.site, "--hints", hints));
    await expect(page.locator("#score")).toHaveText(`${score} points`);

    const everything = (await page.locator("body").textContent()) ?? "";
    expect(secrets.filter((secret) => everything.includes(secret))).toEqual(secrets.slice(0, level));
    expect(everything).not.toContain("Goal");
    await expect(student.button("Explain")).toBeHidden();
  }

  await student.state("q1").click();
  await student.button("Loop").click();
  await student.answer("a");
  await expect(page.locator("#feedback")).toContainText("asks for a DFA");
  await student.arrow("q1", "q0").press("Delete");
  await expect(page.locator("#feedback")).toContainText("Solved");
  expect(autc("grade", EXERCISE, await student.save(/\.aut/)).stdout).toContain("6 of 6");
});

test("a link brings the exercise's imports, its task and what it shows", async ({ student, page }) => {
  const exercise = test.info().outputPath("same.aut");
  writeFileSync(test.info().outputPath("given.jff"), readFileSync(SLIP));
  writeFileSync(exercise, '// Unsaid\nalphabet {a, b}\nimport G from "given.jff"\nsubmission nfa S\nassert S == G\n');

  await student.open(link(exercise, "--site", student.site, "--show", "G", "--task", "Copy this."));
  await expect(page.locator(".statement")).toHaveText("Copy this.");
  await expect(page.locator("#task .state")).toHaveCount(4);

  expect(autc("link", exercise, "--site", student.site, "--show", "H").status).toBe(2);
  expect(autc("link", `${EXAMPLES}/tour.aut`, "--site", student.site).stderr).toContain("nothing to grade");
});

test("the page makes a link too, and a regex is answered in the text", async ({ student, page }) => {
  await student.openText(readFileSync(`${EXAMPLES}/course/no-double-b.aut`, "utf8"));
  await student.button("Share").click();
  await student.open(await page.getByLabel("The link for practising").inputValue());

  await student.editor.fill('alphabet {a, b}\nlet S = textbook("(a+ba)*")');
  await expect(page.locator("#feedback")).toContainText('wrongly rejects "b"');
  await student.editor.fill('alphabet {a, b}\nlet S = textbook("(a+ba)*(b+ε)")');
  await expect(page.locator("#score")).toHaveText("5 of 5 points");
});
