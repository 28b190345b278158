/**
 * @param {string} find
 * @param {string} replace
 */
function inBrowser(find, replace) {
  const loader = `${import.meta.dirname}/scripts/replace-loader.mjs`;
  return { condition: /** @type {const} */ ("browser"), loaders: [{ loader, options: { find, replace } }] };
}

/** @type {import("next").NextConfig} */
const config = {
  // Without this, signing in at 127.0.0.1 fails its CSRF check.
  skipProxyUrlNormalize: true,
  poweredByHeader: false,
  images: { unoptimized: true },
  // `npm run typecheck` does this, so that a start does not wait for it.
  typescript: { ignoreBuildErrors: true },
  turbopack: {
    root: import.meta.dirname,
    // These keep out of a room's first load what its packages import and it does not need, or not yet.
    resolveAlias: {
      "@tiptap/pm/history": { browser: "./components/editor/stand-ins/history.ts" },
      "floating-ui-later": "./components/editor/stand-ins/floating-ui.ts",
    },
    rules: {
      "**/@tiptap/suggestion/dist/index.js": inBrowser('"@floating-ui/dom"', '"floating-ui-later"'),
      // Only its branches for Node name Buffer, but the bare name brings in a polyfill.
      "**/lib0/buffer.js": inBrowser("Buffer.from(", "globalThis.Buffer.from("),
    },
  },
  agentRules: false,
  // Minifying whole chunks compresses better, and a room has a budget for its JavaScript.
  experimental: { agentUpgrade: false, turbopackMinifyBeforeChunking: false },
};

export default config;
