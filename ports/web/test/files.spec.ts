import { readFileSync } from "node:fs";
import { autc, EXAMPLES, expect, fragment, test } from "./student";

const HOMEWORK = `${EXAMPLES}/homework.aut`;

test("a file of each format opens as the same language", async ({ student }) => {
  await student.open("?new");
  const endings = {
    jff: "jff",
    dot: "dot",
    tikz: "tex",
    mata: "mata",
    att: "att",
    simulator: "json",
    textbook: "txt",
    regex: "regex",
    aut: "aut",
  };

  for (const [format, ending] of Object.entries(endings)) {
    await student.drop({ [`mine.${ending}`]: autc("show", HOMEWORK, "--to", format).stdout });
    await expect(student.notice).toContainText(`Opened mine.${ending}`);
    expect(autc("compare", await student.save(/\.aut/), HOMEWORK).status, format).toBe(0);
  }

  await student.drop({ "system.aut": 'des (0, 1, 2)\n(0, "go", 1)\n' });
  await expect(student.arrow("0", "1")).toHaveAccessibleName(/on go$/);

  await student.drop({
    "wide.aut": Buffer.from(`\ufeff${readFileSync(HOMEWORK, "utf8").replaceAll("\n", "\r\n")}`, "utf16le"),
  });
  await expect(student.verdict("Mine == Spec")).toHaveAttribute("data-status", "fail");
  expect(readFileSync(await student.save(/svg/), "utf8")).toContain("State diagram with 4 states");
  expect(autc("compare", await student.save(/TikZ/), HOMEWORK).status).toBe(0);
});

test("a file that cannot be read is refused, and changes nothing", async ({ student }) => {
  await student.open("?example=homework");
  await student.drop({ "stack.jff": "<structure><type>pda</type></structure>" });
  await expect(student.notice).toContainText(/stack.jff could not be opened.*pushdown/);

  await student.drop({ "photo.png": Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 1, 2, 3]) });
  await expect(student.notice).toContainText("photo.png could not be opened");
  await expect(student.editor).toContainText("dfa Mine");
});

test("imports can be dropped later, and travel in the link", async ({ student, page }) => {
  await student.openText('alphabet {a, b}\nimport A from "answers/a.jff"\nassert A accepts "abb"\n');
  await expect(page.locator("#summary")).toHaveText("1 error");
  await student.drop({ "a.jff": autc("show", HOMEWORK, "--to", "jff").stdout });
  await expect(page.locator("#summary")).toHaveText("1 passed");

  await student.button("Share").click();
  const link = await page.getByLabel("The link to this document").inputValue();
  await page.evaluate(() => localStorage.clear());
  await student.open(link);
  await expect(page.locator("#summary")).toHaveText("1 passed");
});

test("work survives a reload, an example, a link, a file and a second tab", async ({ student, page, context }) => {
  await student.open("?example=homework");
  await student.write("// my own line");
  await page.reload();
  await expect(student.editor).toContainText("// my own line");

  const other = await context.newPage();
  await other.goto(student.site);
  await expect(other.locator(".cm-content")).toContainText("// my own line");
  await student.write(", and more");
  await expect(other.locator(".cm-content")).toContainText("// my own line, and more");
  await other.close();

  await student.open("?example=homework");
  await expect(student.editor).not.toContainText("// my own line");
  // A link that is pasted into the open page does not load it anew.
  await page.goto(page.url() + fragment("document", { name: "homework.aut", text: "// linked" }));
  await expect(student.editor).toHaveText("// linked");
  await student.write(" and changed");
  await student.drop({ "homework.aut": "// dropped" });

  await student.button("My work").click();
  await expect(page.locator(".work")).toHaveCount(3);
  await page.locator(".work").last().click();
  await expect(student.editor).toContainText("// my own line, and more");
});

test("a browser that stores nothing says so", async ({ student, page }) => {
  await page.addInitScript(() => {
    Storage.prototype.setItem = () => {
      throw new DOMException("full", "QuotaExceededError");
    };
  });
  await student.open("?example=homework");
  await student.write("// kept?");
  await expect(student.notice).toContainText("does not store your work");
});

test("a bad link is refused", async ({ student }) => {
  const refusals = [
    [fragment("document", { text: readFileSync(HOMEWORK, "utf8") }).slice(0, -20), "damaged"],
    [fragment("document", { text: 7 }), "damaged"],
    [fragment("document", { text: " ".repeat(20_000_000) }), "at most 1 MiB"],
    [fragment("document", { text: "", version: 2 }), "later release"],
    ["?example=constructor", "There is no example"],
  ] as const;

  for (const [address, reason] of refusals) {
    await student.open(address);
    await expect(student.notice).toContainText(reason);
    await expect(student.editor).toContainText("dfa Mine");
  }
});

test("names and labels stay text", async ({ student, page }) => {
  const markup = "<img src=x class=planted><script class=planted>1</script>";
  const text = `// ${markup}
    alphabet {"${markup}"}
    dfa M { start "${markup}"; "${markup}": _ -> "</text></svg>${markup}"; "</text></svg>${markup}": _ -> "${markup}" }
    assert M accepts "${markup}" else "${markup}"
    submission dfa S
    assert S == M else "${markup}"`;
  const isUnharmed = async (shownIn: string) => {
    await student.settle();
    await expect(page.locator(shownIn)).toContainText("<img src=x");
    await expect(page.locator(".planted")).toHaveCount(0);
  };

  await student.open(fragment("document", { name: markup, text }));
  await student.button(/^Run "/).click();
  await isUnharmed("#run-story");
  await isUnharmed("#cards");
  await student.state(markup).press("l");
  await isUnharmed(".prompt");
  expect(readFileSync(await student.save(/svg/), "utf8")).not.toContain("<script");

  await student.button("Explain").click();
  await isUnharmed("#lesson");
  await student.drop({ [`${markup}.jff`]: "<structure>" });
  await isUnharmed("#notice");

  const exercise = { text: text.replace("M accepts", "M rejects"), hints: "repair", task: markup, shown: ["M"] };
  await student.open(fragment("practice", exercise));
  await isUnharmed("#task");
});
