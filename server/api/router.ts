import type { AnyProcedure, inferProcedureOutput, inferRouterInputs, inferRouterOutputs } from "@trpc/server";
import type { HoldsLabelled } from "@/lib/labels/labelled";
import { accountRouter } from "./routers/account";
import { adminKeysRouter } from "./routers/admin-keys";
import { agentKeysRouter } from "./routers/agent-keys";
import { agentsRouter } from "./routers/agents";
import { allRunsRouter } from "./routers/all-runs";
import { apiKeysRouter } from "./routers/api-keys";
import { approvalsRouter } from "./routers/approvals";
import { blocksRouter } from "./routers/blocks";
import { budgetsRouter } from "./routers/budgets";
import { changesRouter } from "./routers/changes";
import { commentsRouter } from "./routers/comments";
import { datasetsRouter } from "./routers/datasets";
import { envelopesRouter } from "./routers/envelopes";
import { filesRouter } from "./routers/files";
import { grantsRouter } from "./routers/grants";
import { healthRouter } from "./routers/health";
import { historyRouter } from "./routers/history";
import { importsRouter } from "./routers/imports";
import { invitesRouter } from "./routers/invites";
import { journalRouter } from "./routers/journal";
import { liveBlocksRouter } from "./routers/live-blocks";
import { membersRouter } from "./routers/members";
import { modelsRouter } from "./routers/models";
import { myAccessRouter } from "./routers/my-access";
import { networkRouter } from "./routers/network";
import { notificationsRouter } from "./routers/notifications";
import { outsideRouter } from "./routers/outside";
import { ownerKeyRouter } from "./routers/owner-key";
import { passwordResetRouter } from "./routers/password-reset";
import { policyRouter } from "./routers/policy";
import { releasesRouter } from "./routers/releases";
import { requestsRouter } from "./routers/requests";
import { roomsRouter } from "./routers/rooms";
import { rootKeysRouter } from "./routers/root-keys";
import { runsRouter } from "./routers/runs";
import { sandboxRouter } from "./routers/sandbox";
import { sampleRouter } from "./routers/sample";
import { searchRouter } from "./routers/search";
import { securityRouter } from "./routers/security";
import { setupRouter } from "./routers/setup";
import { signOnRouter, signUpRouter } from "./routers/sign-on";
import { suggestionsRouter } from "./routers/suggestions";
import { tenantsRouter } from "./routers/tenants";
import { threadsRouter } from "./routers/threads";
import { usageRouter } from "./routers/usage";
import { workspacesRouter } from "./routers/workspaces";
import { router } from "./trpc";

export const appRouter = router({
  account: accountRouter,
  adminKeys: adminKeysRouter,
  agentKeys: agentKeysRouter,
  agents: agentsRouter,
  allRuns: allRunsRouter,
  apiKeys: apiKeysRouter,
  approvals: approvalsRouter,
  blocks: blocksRouter,
  budgets: budgetsRouter,
  changes: changesRouter,
  comments: commentsRouter,
  datasets: datasetsRouter,
  envelopes: envelopesRouter,
  files: filesRouter,
  grants: grantsRouter,
  health: healthRouter,
  history: historyRouter,
  imports: importsRouter,
  invites: invitesRouter,
  journal: journalRouter,
  liveBlocks: liveBlocksRouter,
  members: membersRouter,
  models: modelsRouter,
  myAccess: myAccessRouter,
  network: networkRouter,
  notifications: notificationsRouter,
  outside: outsideRouter,
  ownerKey: ownerKeyRouter,
  passwordReset: passwordResetRouter,
  policy: policyRouter,
  releases: releasesRouter,
  requests: requestsRouter,
  rooms: roomsRouter,
  rootKeys: rootKeysRouter,
  runs: runsRouter,
  sandbox: sandboxRouter,
  sample: sampleRouter,
  search: searchRouter,
  security: securityRouter,
  setup: setupRouter,
  signOn: signOnRouter,
  signUp: signUpRouter,
  suggestions: suggestionsRouter,
  tenants: tenantsRouter,
  threads: threadsRouter,
  usage: usageRouter,
  workspaces: workspacesRouter,
});

export type AppRouter = typeof appRouter;
export type Inputs = inferRouterInputs<AppRouter>;
export type Outputs = inferRouterOutputs<AppRouter>;

type OutputOf<T> = T extends AnyProcedure ? inferProcedureOutput<T> : { [Key in keyof T]: OutputOf<T[Key]> }[keyof T];
type Never<T extends never> = T;

/** Fails to compile when a route returns labelled content that was not opened for its reader (P6). */
export type NoLabelledOutput = Never<HoldsLabelled<OutputOf<AppRouter["_def"]["record"]>>>;
