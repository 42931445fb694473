import { readFileSync } from "node:fs";
import { AxeBuilder } from "@axe-core/playwright";
import { EXAMPLES, expect, test } from "./student";

const SETTINGS = {
  light: { colorScheme: "light" },
  dark: { colorScheme: "dark" },
  "at a phone's width": { viewport: { width: 360, height: 740 }, hasTouch: true, isMobile: true },
} as const;

for (const [name, settings] of Object.entries(SETTINGS)) {
  test.describe(name, () => {
    test.use(settings);

    test("each view passes axe's checks, and fits the width", async ({ student, page }) => {
      const check = async (view: string) => {
        await student.settle();
        // This mode spares a second page, which only frames need.
        const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
        expect
          .soft(
            violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html}`)),
            view,
          )
          .toEqual([]);
        expect
          .soft(await page.evaluate(() => document.documentElement.scrollWidth), view)
          .toBe(page.viewportSize()?.width);
      };

      await student.open("?example=homework");
      await student.button('Run "abbabb"').click();
      await student.button("Next step").click();
      await student.state("q1").click();
      await student.button("Loop").click();
      await check("writing, running and drawing");

      await student.button("Explain").click();
      await student.button("Finish the round").click();
      await student.button("Next step").click();
      await page.getByText("The whole worked solution").click();
      await page.locator("summary", { hasText: "Examples" }).click();
      await check("table filling, and a menu");

      await page.keyboard.press("Escape");
      await student.button("Help").click();
      await check("help");

      await student.open("?example=minimize");
      await student.drop({ "mine.jff": readFileSync(`${EXAMPLES}/course/minimize.answers/one-merge-short.jff`) });
      await check("practice");
    });
  });
}
