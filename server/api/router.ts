import type { AnyProcedure, inferProcedureOutput, inferRouterInputs, inferRouterOutputs } from "@trpc/server";
import type { HoldsLabelled } from "@/lib/labels/labelled";
import { accountRouter } from "./routers/account";
import { apiKeysRouter } from "./routers/api-keys";
import { changesRouter } from "./routers/changes";
import { invitesRouter } from "./routers/invites";
import { journalRouter } from "./routers/journal";
import { membersRouter } from "./routers/members";
import { roomsRouter } from "./routers/rooms";
import { setupRouter } from "./routers/setup";
import { workspacesRouter } from "./routers/workspaces";
import { router } from "./trpc";

export const appRouter = router({
  account: accountRouter,
  apiKeys: apiKeysRouter,
  changes: changesRouter,
  invites: invitesRouter,
  journal: journalRouter,
  members: membersRouter,
  rooms: roomsRouter,
  setup: setupRouter,
  workspaces: workspacesRouter,
});

export type AppRouter = typeof appRouter;
export type Inputs = inferRouterInputs<AppRouter>;
export type Outputs = inferRouterOutputs<AppRouter>;

type OutputOf<T> = T extends AnyProcedure ? inferProcedureOutput<T> : { [Key in keyof T]: OutputOf<T[Key]> }[keyof T];
type Never<T extends never> = T;

/** Fails to compile when a route returns labelled content that was not opened for its reader (P6). */
export type NoLabelledOutput = Never<HoldsLabelled<OutputOf<AppRouter["_def"]["record"]>>>;
