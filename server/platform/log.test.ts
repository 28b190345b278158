import { expect, onTestFinished, test, vi } from "vitest";
import { log, logFailure } from "./log";

test("a failure is logged with its kind and place, and none of its text", () => {
  const logged = vi.spyOn(log, "error").mockImplementation(() => undefined);
  onTestFinished(() => logged.mockRestore());
  const error = new Error("hunter2\n    at hunter2 (hunter2.js:1:1)", { cause: new Error("hunter2") });
  logFailure("testing", Object.assign(error, { code: "EAUTH", responseCode: 535, response: "hunter2" }));
  logFailure("testing", Object.assign(new Error("x"), { name: "bad key hunter2", code: { key: "hunter2" } }));
  logFailure("testing", "hunter2");
  expect(logged.mock.calls[0][0]).toMatchObject({ name: "Error", code: "EAUTH", status: 535 });
  expect(JSON.stringify(logged.mock.calls)).toContain("log.test.ts");
  expect(JSON.stringify(logged.mock.calls)).not.toContain("hunter2");
});
