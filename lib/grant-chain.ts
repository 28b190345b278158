const ORIGINS = {
  owner: "The owner’s own",
  direct: "Granted directly",
  request: "From a request",
  envelope: "From an envelope",
  passed: "Passed on",
};

/** How a grant reached its holder, such as "Passed on by Eli, who had it from Ana". */
export function describeChain({
  origin,
  passedBy,
}: {
  origin: keyof typeof ORIGINS;
  passedBy: { name: string }[];
}): string {
  const names = passedBy.map(({ name }) => name).reverse();
  return names.length > 0 ? `${ORIGINS[origin]} by ${names.join(", who had it from ")}` : ORIGINS[origin];
}
