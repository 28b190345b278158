/**
 * V8 optimises a WebAssembly function on another core as soon as it has run a little. For Prisma's query compiler and
 * the HTTP parser, that takes longer than a command's whole work. Under this budget only hot functions are optimised.
 */
export const WASM_BUDGET_FLAG = "--wasm-tiering-budget=100000000";
