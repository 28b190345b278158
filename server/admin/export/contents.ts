/** `shared` holds no cell and nothing labelled (P2). */
export type Extent = "shared" | "everything";

export interface Contents {
  included: { path: string; holds: string }[];
  leftOut: { what: string; why: string }[];
}

const always = {
  "members.json": "Members, present and former. The other files name people by these ids",
  "agents.json": "Agents, with their instructions, tools and limits",
  "models.json": "Models, with the origin of each address",
  "policies.json": "Every version of the policy and the flow rules",
  "datasets.json": "Each dataset's owner, fields and public root key",
  "journal.jsonl": "The journal, which `carrel journal verify` checks",
  "rooms/*/comments.json": "A room's comments. An agent's reply is only its block's id",
  "rooms/*/files/": "A room's images and attachments",
};

const included: Record<Extent, Record<string, string>> = {
  shared: {
    "grants.json": "Grants, with the fields that each scope tests",
    "envelopes.json": "Envelopes, with the fields that each scope tests",
    "rooms/*/room.md": "Each room that every member can open, with a placeholder for each sealed or live block",
  },
  everything: {
    "grants.json": "Grants, with their scopes",
    "envelopes.json": "Envelopes, with their scopes",
    "datasets/*.csv": "Every cell of each uploaded dataset. Text that a spreadsheet would run begins with an added '",
    "rooms/*/room.md": "Every room, private and trashed ones too, with its sealed blocks opened",
    "rooms/*/blocks.json": "A room's sealed blocks, with their labels",
    "rooms/*/live-blocks.json": "A room's pinned queries, with their labels",
    "rooms/*/threads.json": "A room's threads, private ones too",
  },
};

const never = {
  "Passwords, keys, provider secrets and tokens": "Whoever had the file could use them",
  "Usage, prices and budgets": "The usage page gives a CSV of its own. The journal records each price and budget",
  "The rows of live datasets": "They are in their own databases",
  "Room history, suggestions, access requests, approvals and the steps of runs":
    "They have no form outside Carrel. The journal records the decisions among them",
};

const leftOut: Record<Extent, Record<string, string>> = {
  shared: {
    "Cells, row counts and the values in scopes": "Only a grant opens them. Each reader exports what theirs reach",
    "Sealed blocks, live blocks and threads": "They can be derived from cells, and reach only readers who are cleared",
    "Rooms that some member cannot open, and the trash": "Being an admin opens no room. Their readers can export them",
  },
  everything: {},
};

export function contentsOf(extent: Extent): Contents {
  return {
    included: Object.entries({ ...always, ...included[extent] })
      .map(([path, holds]) => ({ path, holds }))
      .sort((a, b) => a.path.localeCompare(b.path, "en")),
    leftOut: Object.entries({ ...leftOut[extent], ...never }).map(([what, why]) => ({ what, why })),
  };
}

export function readmeOf(slug: string, extent: Extent): string {
  const contents = contentsOf(extent);
  const warning =
    extent === "everything"
      ? "**It holds every cell, locked fields too, and every private room. Guard it as you would the database.**"
      : "It holds no cell of a dataset, and nothing that is sealed.";
  return `# Export of the Carrel workspace \`${slug}\`

${warning}

It is for reading, and cannot be restored as a backup can. \`manifest.json\` lists its rooms, with their titles and folders.

## What is in it

${contents.included.map(({ path, holds }) => `- \`${path}\`: ${holds}.`).join("\n")}

## What is left out, and why

${contents.leftOut.map(({ what, why }) => `- ${what}. ${why}.`).join("\n")}
`;
}
