/** @type {import("next").NextConfig} */
const config = {
  // Without this, signing in at 127.0.0.1 fails its CSRF check.
  skipProxyUrlNormalize: true,
  poweredByHeader: false,
  images: { unoptimized: true },
  // `npm run typecheck` does this, so that a start does not wait for it.
  typescript: { ignoreBuildErrors: true },
  turbopack: { root: import.meta.dirname },
  agentRules: false,
  // Minifying whole chunks compresses better, and a room has a budget for its JavaScript.
  experimental: { agentUpgrade: false, turbopackMinifyBeforeChunking: false },
};

export default config;
