import type { AnyProcedure, inferProcedureOutput, inferRouterInputs, inferRouterOutputs } from "@trpc/server";
import type { HoldsLabelled } from "@/lib/labels/labelled";
import { changesRouter } from "./routers/changes";
import { journalRouter } from "./routers/journal";
import { roomsRouter } from "./routers/rooms";
import { router } from "./trpc";

export const appRouter = router({
  changes: changesRouter,
  journal: journalRouter,
  rooms: roomsRouter,
});

export type AppRouter = typeof appRouter;
export type Inputs = inferRouterInputs<AppRouter>;
export type Outputs = inferRouterOutputs<AppRouter>;

type OutputOf<T> = T extends AnyProcedure ? inferProcedureOutput<T> : { [Key in keyof T]: OutputOf<T[Key]> }[keyof T];
type Never<T extends never> = T;

/** Fails to compile when a route returns labelled content that was not opened for its reader (P6). */
export type NoLabelledOutput = Never<HoldsLabelled<OutputOf<AppRouter["_def"]["record"]>>>;
