import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "./e2e/support/chromium";

/** These start, stop and set up whole installations, connect one to outside services, or drive one by its commands. */
const installation = [
  "account-security",
  "admin-members",
  ...["doors", "secrets"],
  ...["start", "recovery", "accounts", "sample", "client-commands", "command-output"],
  ...["outside-postgres", "live-datasets", "models", "health", "sign-on", "requests"],
  "usage",
  "workspaces",
].map((name) => `**/${name}.spec.ts`);

export default defineConfig({
  testDir: "e2e",
  // `npm run test:corpus` sets the variable, and runs only the specs that need it.
  projects: process.env.CARREL_CORPUS
    ? [{ name: "corpus", testMatch: "**/*.corpus.spec.ts" }]
    : [
        {
          name: "product",
          testMatch: "**/*.spec.ts",
          testIgnore: ["**/*.corpus.spec.ts", "**/*.proxy.spec.ts", ...installation],
        },
        { name: "installation", testMatch: installation },
        { name: "proxy", testMatch: "**/*.proxy.spec.ts" },
      ],
  // Each test runs a server, a database and a browser.
  workers: 2,
  fullyParallel: true,
  forbidOnly: true,
  timeout: 300_000,
  expect: { timeout: 30_000 },
  reporter: "list",
  use: { launchOptions: chromiumOptions(), screenshot: "only-on-failure", actionTimeout: 30_000 },
});
