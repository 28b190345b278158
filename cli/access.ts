import type { Command } from "commander";
import { groupFields, whyGranted, whyOpen } from "@/lib/access-reasons";
import { listNames } from "@/lib/data/field-names";
import type { Outputs } from "@/server/api/router";
import { type Api, withApi } from "./client";
import { describeTerms, describeTtl } from "./describe-terms";
import { printResult } from "./output";
import { textTable } from "./text-table";

type Mine = Outputs["myAccess"];

async function allPages<Page extends { nextCursor: number | null }>(
  read: (input: { cursor: number }) => Promise<Page>,
): Promise<Page[]> {
  const pages: Page[] = [];
  for (let cursor: number | null = 0; cursor !== null; cursor = pages.at(-1)?.nextCursor ?? null)
    pages.push(await read({ cursor }));
  return pages;
}

function describeDataset(dataset: Mine["datasets"]["datasets"][number]): string {
  const { name, owner, ownerHasLeft, grants, envelopes, openRequests } = dataset;
  return [
    `Dataset "${name}", owned by ${owner.name}${ownerHasLeft ? ", who has left" : ""}`,
    ...groupFields(dataset.fields).map(({ heading, fields }) => `${heading}: ${listNames(fields, fields.length)}`),
    ...grants.map((grant) => {
      const request = grant.request ? ` ${grant.request.id}` : "";
      return `${whyGranted(grant, owner)}${request}, until ${grant.expiresAt}: ${describeTerms(dataset, grant)}`;
    }),
    ...envelopes.map(
      (envelope) =>
        `Until ${envelope.expiresAt}, an envelope approves up to ${describeTtl(envelope.maxTtlSeconds)} of: ${describeTerms(dataset, envelope)}`,
    ),
    ...openRequests.map(({ id, status }) => `Your request ${id} is ${status === "draft" ? "not sent yet" : status}`),
  ].join("\n  ");
}

function describeRole({ role, adds, doesNotAdd }: Mine["roles"][number]): string {
  const lines = [...adds.map((text) => `Adds: ${text}`), ...doesNotAdd.map((text) => `Does not add: ${text}`)];
  return [`Role: ${role}`, ...lines].join("\n  ");
}

async function show({ myAccess }: Api): Promise<void> {
  const roles = await myAccess.roles.query();
  const datasets = (await allPages((input) => myAccess.datasets.query(input))).flatMap((page) => page.datasets);
  const rooms = (await allPages((input) => myAccess.rooms.query(input))).flatMap((page) => page.rooms);
  const rows = rooms.map((room) => [room.title, room.access, whyOpen(room)]);
  const parts = [
    ...(datasets.length > 0 ? datasets.map(describeDataset) : ["This workspace has no datasets."]),
    rooms.length > 0 ? textTable(["room", "access", "why"], rows) : "You can open no rooms.",
    ...roles.map(describeRole),
  ];
  printResult({ datasets, rooms, roles }, parts.join("\n\n"));
}

export function addAccessCommand(program: Command): void {
  program
    .command("access")
    .description("say what you can see in this workspace, and why")
    .action(() => withApi(show));
}
