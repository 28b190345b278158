import { readFileSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { plan, root, sign, terms } from "@/test/sample-grant";
import { authorizePlan } from "./authorize-plan";
import { createBiscuitEngine } from "./biscuit-engine";
import { signGrant } from "./sign-grant";

const compiled = new WebAssembly.Module(readFileSync(new URL("generated/biscuit.wasm", import.meta.url)));
const libraryOf = (engine) => engine.use((library) => library);

function panic({ Biscuit, KeyPair, SignatureAlgorithm }) {
  const builder = Biscuit.builder();
  builder.addCodeWithParameters("check if {{nested}}.contains(1);", { nested: 1 }, {});
  builder.build(new KeyPair(SignatureAlgorithm.Ed25519).getPrivateKey());
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

test("Biscuit prints nothing, when it starts or when it panics", () => {
  const spies = ["log", "info", "warn", "error", "debug"].map((level) => vi.spyOn(console, level));
  expect(() => createBiscuitEngine(compiled).use(panic)).toThrow(WebAssembly.RuntimeError);
  for (const spy of spies) expect(spy).not.toHaveBeenCalled();
});

test("an instance outlives a refusal, but not a panic", () => {
  const engine = createBiscuitEngine(compiled);
  const first = libraryOf(engine);
  expect(() => authorizePlan(engine, sign().token, root.publicKey, { ...plan, fieldIds: ["f9"] })).toThrow("not allow");
  expect(libraryOf(engine) === first).toBe(true);
  expect(() => engine.use(panic)).toThrow(WebAssembly.RuntimeError);
  expect(libraryOf(engine) === first).toBe(false);
  expect(authorizePlan(engine, sign().token, root.publicKey, plan).revocationIds).toHaveLength(1);
});

test("no finalizer is registered that could call into a discarded instance", () => {
  const register = vi.spyOn(FinalizationRegistry.prototype, "register");
  signGrant(createBiscuitEngine(compiled), root.secretKey, terms);
  expect(register).not.toHaveBeenCalled();
});

test("a machine that stalls does not turn an allowed plan into a timeout", () => {
  const { token } = sign();
  let clock = 0;
  vi.spyOn(performance, "now").mockImplementation(() => (clock += 60_000));
  expect(authorizePlan(createBiscuitEngine(compiled), token, root.publicKey, plan).revocationIds).toHaveLength(1);
});

test("signing needs nothing of WebCrypto but random bytes", () => {
  vi.stubGlobal("crypto", { getRandomValues: crypto.getRandomValues.bind(crypto) });
  const engine = createBiscuitEngine(compiled);
  const { token } = signGrant(engine, root.secretKey, terms);
  expect(authorizePlan(engine, token, root.publicKey, plan).revocationIds).toHaveLength(1);
});

test("memory stays bounded over thousands of calls", () => {
  const { token } = sign();
  const memories = [];
  const { Instance } = WebAssembly;
  vi.spyOn(WebAssembly, "Instance").mockImplementation(function (...given) {
    const instance = new Instance(...given);
    memories.push(instance.exports.memory);
    return instance;
  });
  const engine = createBiscuitEngine(compiled);
  for (let run = 0; run < 2000; run++) authorizePlan(engine, token, root.publicKey, { ...plan, runId: `run-${run}` });
  expect(memories.length).toBeGreaterThan(1);
  expect(Math.max(...memories.map(({ buffer }) => buffer.byteLength))).toBeLessThan(17 * 1024 * 1024);
});
