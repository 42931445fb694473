import { autc, expect, test } from "./student";

test("a DFA is drawn from nothing, refuted, repaired and saved, and the command agrees", async ({ student, page }) => {
  await student.open();
  await student.button("New").click();
  await expect(page.locator("#canvas")).toContainText("An empty canvas");

  for (const [index, x] of [700, 900, 1100].entries()) {
    await page.mouse.dblclick(x, 400);
    await expect(student.state(`q${index}`)).toBeVisible();
  }
  await page.mouse.dblclick(1100, 400);
  await expect(student.button("State q2, accepting")).toBeVisible();

  // Words that end in ab, but for a slip in the last arrow.
  const arrows = [
    ["q0", "q0", "b"],
    ["q0", "q1", "a"],
    ["q1", "q1", "a"],
    ["q1", "q2", "b"],
    ["q2", "q0", "a,b"],
  ] as const;
  for (const [from, to, label] of arrows) {
    await student.drag(await student.rim(from), { x: 800, y: 550 }, await student.centre(student.state(to)));
    await student.answer(label);
  }
  await expect(page.locator("#caption")).toHaveText("dfa with 3 states");

  await page.getByLabel("Say which words it should accept").fill("(a+b)*ab");
  await student.button("Compare").click();
  await expect(student.verdict("Mine ==")).toContainText('Mine rejects "abab"');

  const goal = 'textbook("(a+b)*ab")';
  const wrong = autc("compare", await student.save(/JFLAP/), goal);
  expect([wrong.status, wrong.stdout]).toEqual([1, expect.stringContaining('"abab"')]);

  await student.button('Run "abab"').click();
  await student.button("Last step").click();
  await expect(page.locator("#run-story")).toContainText("Rejected");

  const place = await student.centre(student.state("q2"));
  await student.button(/^Repair/).click();
  await expect(student.verdict("Mine ==")).toHaveAttribute("data-status", "pass");
  await expect(page.locator("#run-story")).toContainText("Accepted");
  expect(await student.centre(student.state("q2"))).toEqual(place);

  expect(autc("compare", await student.save(/JFLAP/), goal).status).toBe(0);
  expect(autc("check", await student.save(/\.aut/)).stdout).toContain("1 passed, 0 failed");
});

test("the mouse moves, renames and deletes, and one undo covers drawing and text", async ({ student, page }) => {
  await student.open("?example=homework");
  const before = await student.editor.innerText();
  const q0 = await student.centre(student.state("q0"));
  const q1 = await student.centre(student.state("q1"));

  await student.drag(q1, { x: q1.x, y: q1.y - 130 });
  await expect(student.editor).toContainText("// layout:");
  expect((await student.centre(student.state("q1"))).y).toBeLessThan(q1.y - 100);
  expect(await student.centre(student.state("q0"))).toEqual(q0);

  await student.button("Rename").click();
  await student.answer("saw a");
  await expect(student.editor).toContainText('a -> "saw a"');

  await student.drag(await student.centre(student.arrow("q2", "q3").locator(".pad")), q0);
  await expect(student.arrow("q2", "q0")).toHaveAccessibleName(/on b$/);
  await student.button("Delete").click();
  await expect(page.locator("#caption")).toHaveText("partial dfa with 4 states; q2 has no arrow for b");
  await expect(student.editor).toContainText("// A homework answer with one slip.");

  await student.write("// typed");
  for (let step = 0; step < 5; step += 1) {
    await student.button("Undo").click();
  }
  await expect(student.arrow("q2", "q3")).toBeAttached();
  expect(await student.editor.innerText()).toBe(before);
});

test("the keyboard alone draws an automaton", async ({ student, page }) => {
  await student.open("?new");
  await student.button("Alphabet").press("Enter");
  await student.answer("0, 1");

  await student.button("Add state").press("Enter");
  await expect(student.state("q0")).toBeFocused();
  await page.keyboard.press("n");
  await expect(student.state("q1")).toBeFocused();
  await page.keyboard.press("a");
  await page.keyboard.press("l");
  await student.answer("0,1");

  const before = await student.centre(student.state("q1"));
  await page.keyboard.press("Shift+ArrowDown");
  await expect.poll(async () => (await student.centre(student.state("q1"))).y).toBe(before.y + 60);

  for (const key of ["Shift+Tab", "Enter", "ArrowRight", "Enter"]) {
    await page.keyboard.press(key);
  }
  await student.answer("1");
  await student.state("q0").press("F2");
  await student.answer("first");
  await expect(student.editor).toContainText("first: 1 -> q1");

  await student.write("assert Mine == /1[01]*/");
  await expect(student.verdict("Mine ==")).toHaveAttribute("data-status", "pass");

  await student.arrow("first", "q1").press("t");
  await student.state("q1").press("Enter");
  await expect(student.arrow("first", "q1")).not.toBeAttached();
  await student.state("q1").press("s");
  await expect(student.button("State q1, start, accepting")).toBeVisible();
  await student.state("first").press("Delete");
  await expect(student.state("first")).not.toBeAttached();
  await page.keyboard.press("ControlOrMeta+z");
  await expect(student.state("first")).toBeAttached();
});

test("a label outside the alphabet is explained, and can join it", async ({ student, page }) => {
  await student.open("?example=homework");
  await student.state("q3").click();
  await student.button("Loop").click();
  await page.keyboard.type("c\n");
  await expect(page.getByRole("alert")).toContainText("c is not in the alphabet {a, b}");

  await student.button("Add it to the alphabet").click();
  await expect(student.editor).toContainText("alphabet {a, b, c}");
  await expect(student.arrow("q3", "q3")).toHaveAccessibleName(/on c$/);
});

test.describe("on a phone", () => {
  test.use({ viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true });

  test("fingers draw an automaton", async ({ student, page, context }) => {
    const screen = await context.newCDPSession(page);
    const swipe = async (...points: { x: number; y: number }[]) => {
      for (const [index, point] of points.entries()) {
        await screen.send("Input.dispatchTouchEvent", {
          type: index === 0 ? "touchStart" : "touchMove",
          touchPoints: [point],
        });
      }
      // A finger that lifts in motion flings, and Chromium then takes the next tap for stopping the fling.
      await page.waitForTimeout(300);
      await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
    };
    const pick = async (symbol: string) => {
      await student.button(symbol).tap();
      await student.button("OK").tap();
      await expect(page.locator(".prompt")).toHaveCount(0);
    };

    await student.open("?new");
    for (const name of ["q0", "q1"]) {
      await student.button("Add state").tap();
      await expect(student.state(name)).toHaveAttribute("data-selected");
    }
    await student.button("Accept").tap();
    await expect(student.button("State q1, accepting")).toBeVisible();

    await student.button("Arrow").tap();
    await student.state("q0").tap();
    await pick("b");
    await expect(student.arrow("q1", "q0")).toHaveAccessibleName(/on b$/);

    await student.state("q0").tap();
    const q1 = await student.centre(student.state("q1"));
    await swipe(await student.centre(page.locator(".knob")), { x: q1.x - 30, y: q1.y }, q1);
    await pick("a");
    await expect(student.arrow("q0", "q1")).toHaveAccessibleName(/on a$/);

    await swipe(q1, { x: q1.x, y: q1.y + 30 }, { x: q1.x, y: q1.y + 60 });
    await expect.poll(async () => (await student.centre(student.state("q1"))).y).toBe(q1.y + 60);
  });
});
