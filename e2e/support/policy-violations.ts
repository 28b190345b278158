import type { Browser } from "@playwright/test";

const MARK = "Blocked by the policy:";

/** Chromium logs nothing by itself for a violation that the page catches. */
function report(mark: string) {
  addEventListener("securitypolicyviolation", ({ effectiveDirective, blockedURI, sourceFile, lineNumber }) =>
    console.warn(
      `${mark} ${effectiveDirective} ${blockedURI} on ${location.pathname}, from ${sourceFile}:${lineNumber}`,
    ),
  );
}

/** A list that grows with each violation in any context that the browser makes from now on. */
export function watchPolicy(browser: Browser): string[] {
  const violations: string[] = [];
  const newContext = browser.newContext.bind(browser);
  browser.newContext = async (options) => {
    const context = await newContext(options);
    await context.addInitScript(report, MARK);
    return context.on("console", (message) => {
      if (message.text().startsWith(MARK)) violations.push(message.text());
    });
  };
  return violations;
}
