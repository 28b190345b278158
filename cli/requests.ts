import type { Command } from "commander";
import { z } from "zod";
import { intersectScopes, type Scope, testedFields } from "@/lib/data/scope";
import { CarrelError } from "@/lib/errors";
import type { Outputs } from "@/server/api/router";
import { type Api, withApi } from "./client";
import { describeRequest, summariseCard } from "./describe-request";
import { datasetNamed } from "./look-up";
import { printProgress, printResult } from "./output";
import { signAsOwner } from "./owner-key";
import { fieldIdsOf, fieldsOption, scopeOf, type SliceOptions, ttlOption, whereOption } from "./slice-options";
import { textTable } from "./text-table";

type Request = Outputs["requests"]["list"][number];

export function requestWithId(api: Api, requestId: string): Promise<Request> {
  if (!z.uuid().safeParse(requestId).success)
    throw new CarrelError("not_found", "That request does not exist, or it is not yours to see.");
  return api.requests.get.query({ requestId });
}

async function list(api: Api): Promise<void> {
  const requests = (await api.requests.list.query()).map(summariseCard);
  const keys = ["id", "status", "asker", "dataset", "fields", "rows", "model", "reason"] as const;
  printResult(
    requests,
    textTable(
      [...keys],
      requests.map((request) => keys.map((key) => String(request[key] ?? ""))),
    ),
  );
}

function narrowed(request: Request, { fields, where }: SliceOptions): { fieldIds: string[]; scope: Scope } {
  const { dataset } = request;
  const scope = intersectScopes(request.scope ?? [], scopeOf(dataset, where));
  if (!scope) throw new CarrelError("invalid_input", "None of the rows that were asked for meets those conditions.");
  const chosen = fields === undefined ? request.fields.map(({ id }) => id) : fieldIdsOf(dataset, fields);
  return { fieldIds: [...new Set([...chosen, ...testedFields(scope)])], scope };
}

async function show(api: Api, requestId: string, options: SliceOptions): Promise<void> {
  const request = await requestWithId(api, requestId);
  const isMineToGrant = request.status === "pending" && request.needsMe && request.needsGrant;
  const preview = isMineToGrant
    ? await api.requests.preview.query({ requestId, slice: narrowed(request, options) })
    : null;
  printResult({ ...summariseCard(request), preview }, describeRequest(request, preview));
}

async function approve(api: Api, requestId: string, options: SliceOptions): Promise<void> {
  const request = await requestWithId(api, requestId);
  const { dataset, asker, model, status } = request;
  if (status !== "pending")
    throw new CarrelError("conflict", `That request is ${status === "draft" ? "not sent yet" : `already ${status}`}.`);
  const slice = narrowed(request, options);
  if (model) printProgress(`This also allows "${dataset.name}" to go to ${model.provider}, without its locked fields.`);
  const grant = request.needsGrant
    ? await signAsOwner(api, dataset, asker, slice, options.ttl ?? request.ttlSeconds)
    : undefined;
  await api.requests.approve.mutate({ requestId, grant, model: model ?? undefined });
  printResult({ id: requestId, status: "approved" }, "Approved.");
}

type Stated = SliceOptions & { reason?: string };

async function reportSent(api: Api, id: string): Promise<void> {
  const { status, dataset } = await requestWithId(api, id);
  const text = status === "approved" ? "Approved at once, by an envelope." : `Asked ${dataset.owner.name}.`;
  printResult({ id, status }, `${text} The request's id is ${id}.`);
}

async function add(api: Api, name: string, { fields = "", where, ttl, reason }: Stated): Promise<void> {
  const dataset = await datasetNamed(api, name);
  const slice = { fieldIds: fieldIdsOf(dataset, fields), scope: scopeOf(dataset, where) };
  const { id } = await api.requests.create.mutate({ datasetId: dataset.id, ...slice, ttlSeconds: ttl, reason });
  await reportSent(api, id);
}

async function send(api: Api, requestId: string, { where, ttl, reason }: Stated): Promise<void> {
  const { dataset, ttlSeconds } = await requestWithId(api, requestId);
  await api.requests.send.mutate({ requestId, scope: scopeOf(dataset, where), ttlSeconds: ttl ?? ttlSeconds, reason });
  await reportSent(api, requestId);
}

export function addRequestCommands(program: Command): void {
  const request = program.command("request").description("ask for access, and decide what others ask of you");
  request
    .command("list")
    .description("list your requests, and those for datasets that you own")
    .action(() => withApi(list));
  request
    .command("show")
    .description("show a request and, to its owner, what approving it would expose")
    .argument("<id>")
    .addOption(fieldsOption("preview only these of the fields"))
    .addOption(whereOption())
    .action((id: string, options: SliceOptions) => withApi((api) => show(api, id, options)));
  request
    .command("approve")
    .description("sign a grant for what was asked, or for less")
    .argument("<id>")
    .addOption(fieldsOption("only these of the fields"))
    .addOption(whereOption())
    .addOption(ttlOption("as asked"))
    .action((id: string, options: SliceOptions) => withApi((api) => approve(api, id, options)));
  request
    .command("deny")
    .description("deny a request")
    .argument("<id>")
    .option("--note <text>", "a word for the asker")
    .action((requestId: string, { note }: { note?: string }) =>
      withApi(async (api) => {
        await api.requests.deny.mutate({ requestId, note });
        printResult({ id: requestId, status: "denied" }, "Denied.");
      }),
    );
  request
    .command("add")
    .description("ask a dataset's owner for fields")
    .argument("<dataset>")
    .addOption(fieldsOption("the fields").makeOptionMandatory())
    .addOption(whereOption())
    .addOption(ttlOption("30d"))
    .option("--reason <text>", "for the owner to read")
    .action((name: string, options: Stated) => withApi((api) => add(api, name, options)));
  request
    .command("send")
    .description("state the rows and the reason of a request that your run drafted, and send it")
    .argument("<id>")
    .addOption(whereOption())
    .addOption(ttlOption("as drafted"))
    .option("--reason <text>", "for the owner to read")
    .action((id: string, options: Stated) => withApi((api) => send(api, id, options)));
  request
    .command("withdraw")
    .description("take back a request of yours")
    .argument("<id>")
    .action((requestId: string) =>
      withApi(async (api) => {
        await api.requests.withdraw.mutate({ requestId });
        printResult({ id: requestId, status: "withdrawn" }, "Withdrawn.");
      }),
    );
}
