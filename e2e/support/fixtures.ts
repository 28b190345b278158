import { isDeepStrictEqual } from "node:util";
import { expect, test as base, type TestInfo } from "@playwright/test";
import { type Carrel, type CarrelOptions, newCarrel } from "./carrel";
import { watchPolicy } from "./policy-violations";

interface Fixtures {
  /** Set with `test.use({ carrelOptions: { demo: true } })`. */
  carrelOptions: CarrelOptions;
  /**
   * A running server, on which every email address and slug is free. Without `carrelOptions`, or with `WITH_MOCKS`,
   * it may hold the workspaces of earlier tests.
   */
  carrel: Carrel;
  /** Makes an installation that is not started yet, and removes it after the test. */
  install: (options?: CarrelOptions) => Promise<Carrel>;
  /** What the content security policy blocked, in any page. The test fails unless this is empty at its end. */
  violations: string[];
}

interface WorkerFixtures {
  /** The servers that earlier tests left fit for the next. */
  spare: Map<CarrelOptions, Carrel>;
  reported: string[];
}

const PLAIN: CarrelOptions = {};
/** For a test whose server calls a mock on loopback: `test.use({ carrelOptions: WITH_MOCKS })`. */
export const WITH_MOCKS: CarrelOptions = { env: { CARREL_ALLOW_HOSTS: "127.0.0.1" } };

const failed = ({ status, expectedStatus }: TestInfo) => status !== expectedStatus;

export const test = base.extend<Fixtures, WorkerFixtures>({
  carrelOptions: [PLAIN, { option: true }],

  violations: [
    async ({ reported }, use) => {
      await use(reported);
      expect(reported.splice(0), "what the content security policy blocked").toEqual([]);
    },
    { auto: true },
  ],

  reported: [({ browser }, use) => use(watchPolicy(browser)), { scope: "worker" }],

  spare: [
    async ({ browserName: _ }, use) => {
      const spare = new Map<CarrelOptions, Carrel>();
      await use(spare);
      for (const carrel of spare.values()) await carrel.dispose();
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
    const shared = [PLAIN, WITH_MOCKS].find((options) => isDeepStrictEqual(options, carrelOptions));
    const carrel = spare.get(shared) ?? (await newCarrel(carrelOptions));
    spare.delete(shared);
    try {
      if (!carrel.url) await carrel.start();
      await use(carrel);
      // Pages left open would keep calling the server, all through the later tests.
      for (const context of browser.contexts()) await context.close();
      if (failed(testInfo)) await testInfo.attach("server", { body: carrel.output() });
      else if (shared && (await carrel.makeReusable())) spare.set(shared, carrel);
    } finally {
      if (!spare.has(shared)) await carrel.dispose();
    }
  },
});
