export type TierName = "bubblewrap" | "unshare" | "permission";

/** How well runners are confined on this machine, in words for the interface. */
export interface SandboxTier {
  name: TierName;
  stops: string[];
  doesNotStop: string[];
}

export const abilities = {
  files: "Reading or writing the server's files",
  environment: "Seeing the server's environment variables",
  programs: "Starting other programs",
  network: "Connecting to the network, this machine included",
  unixSockets: "Using Unix sockets on this machine",
  signals: "Signalling or ending other programs that run as the server's user",
  nodeFlaw: "Reaching the server's files through a flaw in Node",
  kernelFlaw: "Escaping through a flaw in the operating system",
  resources: "Using up processor time, or memory outside the JavaScript heap",
} as const;
type Ability = keyof typeof abilities;

export function describeTier(name: TierName): SandboxTier {
  // Node's permission model covers sockets from the release that has a flag to allow them.
  const sockets: Ability[] = process.allowedNodeEnvironmentFlags.has("--allow-net") ? ["network", "unixSockets"] : [];
  const byNamespaces: Record<TierName, Ability[]> = {
    bubblewrap: ["network", "signals", "unixSockets", "nodeFlaw"],
    unshare: ["network", "signals"],
    permission: [],
  };
  const stopped = new Set<string>(["files", "environment", "programs", ...sockets, ...byNamespaces[name]]);
  const tier: SandboxTier = { name, stops: [], doesNotStop: [] };
  for (const [ability, words] of Object.entries(abilities)) {
    (stopped.has(ability) ? tier.stops : tier.doesNotStop).push(words);
  }
  return tier;
}
