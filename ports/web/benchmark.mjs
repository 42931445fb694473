// Measures the built site: its download, the time to the first verdict, and the time to recheck a spec.
// After `ports/build web`, run `CHROMIUM=/path/to/chromium npm run benchmark` in this folder.

import { readdirSync, readFileSync } from "node:fs";
import * as path from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "@playwright/test";
import { BROWSER, SITE, serve } from "./site.mjs";

const LOADS = 7;
const EDITS = 30;

/** @param {number[]} times */
function spread(times) {
  const sorted = times.toSorted((a, b) => a - b).map(Math.round);
  return `${sorted[Math.floor(sorted.length / 2)]} ms, at most ${sorted.at(-1)} ms`;
}

/** In the page: notes when the verdicts are final, and how long after the last key that was. */
function watchVerdicts() {
  let pressed = 0;
  addEventListener(
    "keydown",
    (event) => {
      pressed = event.timeStamp;
    },
    { capture: true },
  );

  new MutationObserver((changes) => {
    const verdicts = document.getElementById("verdicts");
    if (changes.some((change) => change.target === verdicts) && verdicts?.ariaBusy === "false") {
      performance.measure("verdicts", { start: pressed });
    }
  }).observe(document, { subtree: true, attributeFilter: ["aria-busy"] });
}

/**
 * @param {import("@playwright/test").Page} page
 * @returns {Promise<number>}
 */
function nextTime(page) {
  return page.evaluate(
    () =>
      new Promise((resolve) => {
        const observer = new PerformanceObserver((entries) => {
          observer.disconnect();
          performance.clearMeasures();
          resolve(entries.getEntries()[0]?.duration ?? Number.NaN);
        });
        observer.observe({ type: "measure", buffered: true });
      }),
  );
}

/**
 * Opens an example in a new browser, which has nothing cached or compiled.
 * @param {string} address
 * @param {(page: import("@playwright/test").Page, firstVerdict: number) => Promise<void>} measure
 */
async function visit(address, measure) {
  const browser = await chromium.launch(BROWSER);
  try {
    const page = await browser.newPage();
    await page.addInitScript(watchVerdicts);
    await page.goto(address);
    await measure(page, await nextTime(page));
  } finally {
    await browser.close();
  }
}

const sizes = readdirSync(SITE).map((name) => gzipSync(readFileSync(path.join(SITE, name))).length);
console.log("| Measure | Aim | Result |\n|---|---|---|");
console.log(`| The whole site, with gzip | 2 MB | ${(sizes.reduce((a, b) => a + b) / 1e6).toFixed(2)} MB |`);

const { address, stop } = await serve();
try {
  /** @type {number[]} */
  const loads = [];
  for (let load = 0; load < LOADS; load += 1) {
    await visit(`${address}?example=homework`, async (_, time) => void loads.push(time));
  }
  console.log(`| From navigation to the first verdicts | 2 s | ${spread(loads)} |`);

  for (const example of ["homework", "minimization", "tour", "irregular"]) {
    await visit(`${address}?example=${example}`, async (page) => {
      await page.locator("#canvas[aria-busy=false]").waitFor();
      await page.locator(".cm-content").focus();

      // Nothing of a check is kept, so any key costs a whole one.
      const times = [];
      for (let edit = 0; edit < EDITS; edit += 1) {
        await page.keyboard.press(edit % 2 === 0 ? "Space" : "Backspace");
        times.push(await nextTime(page));
        await page.waitForTimeout(100);
      }
      console.log(`| From a key to the verdicts of \`${example}\` | 50 ms | ${spread(times)} |`);
    });
  }
} finally {
  stop();
}
