import { initTRPC, TRPCError } from "@trpc/server";
import { LayoutError } from "@/lib/data/table-preview";
import { CarrelError } from "@/lib/errors";
import { checkStorable } from "@/lib/storable";
import { type Actor, currentAdmin, currentMember, refuseReadOnly, runAs } from "../platform/actor";
import { type Audience, currentAccount, currentOperator } from "./audience";
import { publicError, trpcCodes } from "./public-error";

export interface Context {
  actor: Actor;
  /** The caller's network address, for rate limits. */
  address: string;
  /** On a socket, where no door sees each call. */
  countCall?: () => Promise<void>;
}

export interface Meta {
  audience: Audience;
}

const t = initTRPC
  .context<Context>()
  .meta<Meta>()
  .create({
    isDev: false,
    errorFormatter({ shape, error }) {
      const shown = publicError(error);
      const { code, message } = shown;
      const remedies = shown instanceof LayoutError ? shown.remedies : undefined;
      return { code: shape.code, message, data: { code, httpStatus: shape.data.httpStatus, remedies } };
    },
  });

export const router = t.router;

/** Binds the actor for the call. A subscription's generator runs later, so wrap it in `iterateAs`. */
const procedure = t.procedure
  .use(async ({ ctx, next }) => {
    const result = await runAs(ctx.actor, next);
    const cause = result.ok ? undefined : result.error.cause;
    if (cause instanceof CarrelError) throw new TRPCError({ code: trpcCodes[cause.code], cause });
    return result;
  })
  .use(async ({ ctx, type, getRawInput, next }) => {
    await ctx.countCall?.();
    if (type === "mutation") refuseReadOnly(ctx.actor);
    checkStorable(await getRawInput());
    return next();
  });

export const publicProcedure = procedure.meta({ audience: "public" });

export const accountProcedure = procedure
  .meta({ audience: "account" })
  .use(({ next }) => next({ ctx: { account: currentAccount() } }));

export const operatorProcedure = accountProcedure
  .meta({ audience: "operator" })
  .use(async ({ next }) => next({ ctx: { operator: await currentOperator() } }));

export const memberProcedure = procedure
  .meta({ audience: "member" })
  .use(({ next }) => next({ ctx: { member: currentMember() } }));

export const adminProcedure = procedure
  .meta({ audience: "admin" })
  .use(({ next }) => next({ ctx: { member: currentAdmin() } }));
