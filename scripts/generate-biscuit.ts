// Biscuit's glue is a module with its own state, so it can serve one WebAssembly instance in the life of a process.
// This rewrites it as a function that gives fresh glue for each instance, and puts the binary where the browser's
// bundler can reach it.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";

const source = new URL(".", import.meta.resolve("@biscuit-auth/biscuit-wasm"));
const target = new URL("../lib/tokens/generated/", import.meta.url);

const glue = readFileSync(new URL("biscuit_bg.js", source), "utf8");
const names: string[] = glue.match(/(?<=^export (?:function|class|const) )\w+/gm) ?? [];
const body = glue.replace(/^export (?=function|class|const)/gm, "");
if (!names.includes("__wbg_set_wasm") || /^(import|export)\b/m.test(body)) {
  throw new Error("The glue of @biscuit-auth/biscuit-wasm has changed its form. Update scripts/generate-biscuit.ts.");
}

const notice = "/*! Generated from @biscuit-auth/biscuit-wasm (Apache-2.0) by scripts/generate-biscuit.ts. */";
const factory = `${notice}
export function createGlue({ console, FinalizationRegistry }) {
${body}
return { ${names.join(", ")} };
}
`;
const types = `${notice}
export function createGlue(globals: {
  console: Pick<Console, "debug" | "error" | "info" | "log" | "warn">;
  FinalizationRegistry: undefined;
}): typeof import("@biscuit-auth/biscuit-wasm") & { __wbg_set_wasm(exports: WebAssembly.Exports): void };
`;

mkdirSync(target, { recursive: true });
writeFileSync(new URL("biscuit-glue.js", target), factory);
writeFileSync(new URL("biscuit-glue.d.ts", target), types);
copyFileSync(new URL("biscuit_bg.wasm", source), new URL("biscuit.wasm", target));
