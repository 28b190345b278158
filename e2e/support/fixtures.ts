import { test as base } from "@playwright/test";
import { type Carrel, type CarrelOptions, newCarrel } from "./carrel";

interface Fixtures {
  /** Set with `test.use({ carrelOptions: { demo: true } })`. */
  carrelOptions: CarrelOptions;
  /** A running server of this test's own. */
  carrel: Carrel;
  /** Makes an installation that is not started yet, and removes it after the test. */
  install: (options?: CarrelOptions) => Promise<Carrel>;
}

export const test = base.extend<Fixtures>({
  carrelOptions: [{}, { option: true }],

  install: async ({ carrelOptions }, use, testInfo) => {
    const made: Carrel[] = [];
    await use(async (options = carrelOptions) => {
      made.push(await newCarrel(options));
      return made[made.length - 1];
    });
    for (const carrel of made.reverse()) {
      if (testInfo.status !== testInfo.expectedStatus) await testInfo.attach("server", { body: carrel.output() });
      await carrel.dispose();
    }
  },

  carrel: async ({ install, browser }, use) => {
    const carrel = await install();
    await carrel.start();
    await use(carrel);
    // Pages left open would keep calling a server that has gone, all through the later tests.
    for (const context of browser.contexts()) await context.close();
  },
});
