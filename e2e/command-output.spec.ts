import { expect } from "@playwright/test";
import { test } from "./support/fixtures";

test("with --json, help and every failure are exactly one JSON value", async ({ install }) => {
  const carrel = await install();
  const outcome = async (args: string[], env = {}) => {
    const { status, stdout } = await carrel.run([...args, "--json"], undefined, env);
    return [status, JSON.parse(stdout)];
  };
  const failure = (code: string, text: string) => ({ error: { code, message: expect.stringContaining(text) } });

  expect(await outcome([])).toEqual([2, failure("usage", "Name a command")]);
  expect(await outcome(["serv"])).toEqual([2, failure("usage", "Did you mean serve?")]);
  expect(await outcome(["serve", "extra"])).toEqual([2, failure("usage", "Too many arguments")]);
  expect(await outcome(["user", "add", "ann@example.com"])).toEqual([2, failure("usage", "carrel user add --help")]);
  expect(await outcome(["serve"], { PORT: "-1" })).toEqual([1, failure("invalid_input", "PORT must be")]);
  expect(await outcome(["user", "add", "--help"])).toEqual([0, { help: expect.stringContaining("--workspace") }]);
});

test("without --json, a failure goes to standard error and help to standard output", async ({ install }) => {
  const carrel = await install();
  const stderr = "Unknown option '--port'. See `carrel serve --help`.\n";
  expect(await carrel.run(["serve", "--port"])).toMatchObject({ status: 2, stdout: "", stderr });
  expect(await carrel.run(["serve", "--help"])).toMatchObject({ status: 0, stdout: expect.stringContaining("--json") });
});
