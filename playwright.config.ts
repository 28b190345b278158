import { defineConfig } from "@playwright/test";
import { chromiumOptions } from "./e2e/support/chromium";

const specs = (names: string): string[] => names.split(/\s+/).map((name) => `**/${name}.spec.ts`);

/** The main job, and that its answer stays sealed. These are the ones that fit in `npm test`. */
const core = specs("main-job sealed-everywhere");

/** These start, stop and set up whole installations, connect one to outside services, or drive one by its commands. */
const installation = specs(`start recovery accounts account-security sample client-commands command-output
  outside-postgres live-datasets models requests health sign-on workspaces admin-members usage doors secrets`);

export default defineConfig({
  testDir: "e2e",
  // `npm run test:corpus` sets the variable, and runs only the specs that need it.
  projects: process.env.CARREL_CORPUS
    ? [{ name: "corpus", testMatch: "**/*.corpus.spec.ts" }]
    : [
        { name: "core", testMatch: core },
        {
          name: "features",
          testMatch: "**/*.spec.ts",
          testIgnore: ["**/*.corpus.spec.ts", "**/*.proxy.spec.ts", ...core, ...installation],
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
