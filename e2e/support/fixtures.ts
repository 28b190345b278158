import { test as base, type TestInfo } from "@playwright/test";
import { type Carrel, type CarrelOptions, newCarrel } from "./carrel";

interface Fixtures {
  /** Set with `test.use({ carrelOptions: { demo: true } })`. */
  carrelOptions: CarrelOptions;
  /**
   * A running server, on which every email address and slug is free. Without `carrelOptions`, it may hold the
   * workspaces of earlier tests.
   */
  carrel: Carrel;
  /** Makes an installation that is not started yet, and removes it after the test. */
  install: (options?: CarrelOptions) => Promise<Carrel>;
}

interface WorkerFixtures {
  /** The server that the last test left fit for the next. */
  spare: Carrel[];
}

const failed = ({ status, expectedStatus }: TestInfo) => status !== expectedStatus;

export const test = base.extend<Fixtures, WorkerFixtures>({
  carrelOptions: [{}, { option: true }],

  spare: [
    async ({ browserName: _ }, use) => {
      const spare: Carrel[] = [];
      await use(spare);
      for (const carrel of spare) await carrel.dispose();
    },
    { scope: "worker" },
  ],

  install: async ({ carrelOptions }, use, testInfo) => {
    const made: Carrel[] = [];
    await use(async (options = carrelOptions) => {
      made.push(await newCarrel(options));
      return made[made.length - 1];
    });
    for (const carrel of made.reverse()) {
      if (failed(testInfo)) await testInfo.attach("server", { body: carrel.output() });
      await carrel.dispose();
    }
  },

  carrel: async ({ carrelOptions, spare, browser }, use, testInfo) => {
    const isPlain = Object.keys(carrelOptions).length === 0;
    const carrel = (isPlain && spare.pop()) || (await newCarrel(carrelOptions));
    try {
      if (!carrel.url) await carrel.start();
      await use(carrel);
      // Pages left open would keep calling the server, all through the later tests.
      for (const context of browser.contexts()) await context.close();
      if (failed(testInfo)) await testInfo.attach("server", { body: carrel.output() });
      else if (isPlain && (await carrel.makeReusable())) spare.push(carrel);
    } finally {
      if (!spare.includes(carrel)) await carrel.dispose();
    }
  },
});
