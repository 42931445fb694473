import { expect, test } from "./student";

test("the editor colours, marks, fixes, completes and formats", async ({ student, page }) => {
  await student.open("?example=homework");
  await expect(page.locator(".token-keyword").first()).toHaveText("alphabet");
  await expect(page.locator(".assertion.pass")).toContainText("Mine accepts");
  await expect(page.locator(".assertion.fail")).toContainText("Mine == Spec");

  await student.write("assert   finite Spce");
  await expect(page.locator(".cm-lintRange-error").last()).toHaveText("Spce");
  await student.button("Change to Spec").click();
  await expect(student.verdict("finite Spec")).toHaveAttribute("data-status", "fail");

  await student.write("\nassert minimal Mi");
  await page.keyboard.press("Control+Space");
  // The list that typing has opened takes no click while the new one is fetched.
  const completions = page.locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)");
  await completions.getByRole("option", { name: "Mine" }).click();
  await expect(student.verdict("minimal Mine")).toHaveAttribute("data-status", "pass");

  await student.button("Format").click();
  await expect.poll(() => student.editor.innerText()).toContain("assert finite Spec");
});

test("the diagram follows the cursor, and a word is run on it", async ({ student, page }) => {
  await student.open();
  await student.menu("Examples", "tour");
  await student.editor.getByText("EndsIn01").first().click();
  await expect(page.locator("#caption")).toHaveText("nfa with 3 states");

  await page.getByLabel("Try a word").fill("001");
  await expect(page.locator("#run-story")).toHaveText("AcceptedOn 1 it goes from {s, t} to {s, f}, where f accepts.");
  await student.button("Previous step").click();
  await expect(page.locator("#canvas .state.current")).toHaveText(["s", "t"]);

  await student.button("First step").click();
  await student.button("Play").click();
  await expect(page.locator("#run-story")).toContainText("Accepted");

  await page.getByLabel("Try a word").fill("2");
  await expect(page.locator("#run-story")).toContainText("not in the alphabet");

  await page.getByLabel("The automaton shown").selectOption("Both");
  await expect(page.locator("#caption")).toHaveText("its minimal DFA, with 4 states");
  await student.button("Draw on a copy").click();
  await expect(page.locator("#caption")).toHaveText("dfa with 4 states");
  await student.write("assert Copy == Both");
  await expect(student.verdict("Copy == Both")).toHaveAttribute("data-status", "pass");

  await page.getByLabel("The automaton shown").selectOption("Both");
  await student.button("Draw a new automaton").click();
  await expect(page.locator("#caption")).toContainText("partial dfa with 1 state");
});

test("every topic is a click away, and two can be stepped through", async ({ student, page }) => {
  await student.open("?example=minimization");
  await student.button("Explain").click();

  const marked = page.locator(".triangle td:has(small)");
  await student.button("Next step").click();
  await expect(marked).toHaveCount(1);
  await student.button("Finish the round").click();
  await expect(marked).toHaveCount(9);
  await student.button("Last step").click();
  await expect(page.locator(".story")).toContainText("{one, oneB} and {two, more} are equivalent");

  await student.button("Partition rounds").click();
  await expect(page.locator(".rounds .block")).toHaveText(["none, one, oneB", "two, more, spare"]);
  await student.button("Next step").click();
  await expect(page.locator(".rounds > :last-child .block")).toHaveText(["none", "one, oneB", "two, more", "spare"]);

  const topics = await page.locator("#topics button:not([data-topic=nonregular])").all();
  expect(topics).toHaveLength(10);
  for (const topic of topics) {
    await topic.click();
    await student.settle();
    await expect(page.locator("#lesson h3")).toContainText(" A");
  }

  await student.open("?example=irregular");
  await student.button("Explain").click();
  await student.button("Not regular").click();
  await expect(page.locator("#lesson h3")).toHaveText("Balanced is not regular");
});

test("an exploding spec ends as undecided, while the page works on and keeps the text", async ({ student, page }) => {
  await student.open("?example=homework");
  await student.editor.press("ControlOrMeta+End");
  await page.keyboard.insertText("assert classes(/.*a.{40}/) > 5\n");
  await expect(student.verdict("classes")).toHaveAttribute("data-status", /working|undecided/);

  await student.button(/^Repair/).click();
  await expect(student.verdict("Mine == Spec")).toHaveAttribute("data-status", "pass");
  await expect(student.verdict("classes")).toHaveAttribute("data-status", "undecided");
  await expect(student.verdict("classes")).toContainText("needs more than the limit");

  await page.reload();
  await expect(student.editor).toContainText("assert classes(/.*a.{40}/) > 5");
});

test("a worker that traps is replaced", async ({ student, page, context }) => {
  // The real worker, but for a trap on any text that says so.
  await context.route("**/worker-*.js", async (route) => {
    const trap = `const encode = TextEncoder.prototype.encode;
      TextEncoder.prototype.encode = function (text) {
        if (text.includes("// trap")) throw new WebAssembly.RuntimeError("unreachable");
        return encode.call(this, text);
      };`;
    const response = await route.fetch();
    await route.fulfill({ response, body: trap + (await response.text()) });
  });

  await student.open("?example=homework");
  await student.write("// trap");
  await expect(page.locator("#cards")).toContainText("Undecided: autc had to stop");
  await expect(student.editor).toContainText("// trap");

  await page.keyboard.press("Backspace");
  await expect(student.verdict("Mine == Spec")).toHaveAttribute("data-status", "fail");
  await expect(student.state("q3")).toBeVisible();
});

test("the deepest nesting and numbers past 32 bits are judged rightly", async ({ student, page }) => {
  const nested = (open: string, inner: string, depth: number) => open.repeat(depth) + inner + ")".repeat(depth);
  const claims = [
    `${nested("reverse(", '"a"', 190)} == /a/`,
    `/${nested("(", "a", 190)}/ == /a/`,
    `textbook("${nested("(", "a", 190)}") == /a/`,
    `{ w | ${nested("not (", "len(w) < 2", 90)} } accepts "a"`,
    "count(/.*/, 40) == 1099511627776",
    '{ a^(4294967297) } rejects "a"',
    '{ w | len(w) % 4294967297 == 0 } rejects "a"',
    '{ w | len(w) + 4294967296 == 1 } rejects "a"',
  ];
  await student.openText(`alphabet {a, b}\n${claims.map((claim) => `assert ${claim}\n`).join("")}`);
  await expect(page.locator("#summary")).toHaveText(`${claims.length} passed`);
});
