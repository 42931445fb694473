import { defineConfig } from "@playwright/test";
import { BROWSER } from "./site.mjs";

/** In milliseconds. It is long because it only ends a test that has failed, and measures nothing. */
const PATIENCE = Number(process.env.PATIENCE ?? 120_000);

export default defineConfig({
  testDir: "test",
  timeout: 600_000,
  expect: { timeout: PATIENCE },
  workers: 2,
  // Input races the page on a busy machine. A test that needs its second try is reported as flaky.
  retries: 1,
  forbidOnly: true,
  reporter: "list",
  // Cases that are no part of the repository are tried if a folder with them is named.
  testIgnore: process.env.AUTC_CASES ? [] : ["cases.spec.ts"],
  use: {
    launchOptions: BROWSER,
    viewport: { width: 1360, height: 800 },
    actionTimeout: PATIENCE,
    contextOptions: { reducedMotion: "reduce" },
  },
});
