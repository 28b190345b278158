import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "./e2e/support/chromium";

export default defineConfig({
  testDir: "e2e",
  // `npm run test:corpus` sets the variable, and runs only the specs that need it.
  testMatch: process.env.CARREL_CORPUS ? "**/*.corpus.spec.ts" : /(?<!\.corpus)\.spec\.ts$/,
  // Each test runs a server, a database and a browser.
  workers: 2,
  fullyParallel: true,
  forbidOnly: true,
  timeout: 300_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: { launchOptions: chromiumOptions(), screenshot: "only-on-failure", actionTimeout: 30_000 },
});
