import { z } from "zod";
import { allowHost, removeHost } from "../../operator/network/allowed-hosts";
import { mailInputSchema, removeMail, setMail } from "../../operator/network/mail-server";
import { sendTestMail } from "../../operator/network/send-test-mail";
import { showNetwork } from "../../operator/network/show-network";
import { fixedSite } from "../../platform/site";
import { operatorProcedure, router } from "../trpc";

const hostSchema = z.object({ host: z.string().max(300) });

export const networkRouter = router({
  show: operatorProcedure.query(() => showNetwork(fixedSite())),
  allowHost: operatorProcedure
    .input(hostSchema)
    .mutation(({ ctx, input }) => allowHost(ctx.operator, fixedSite(), input.host)),
  removeHost: operatorProcedure
    .input(hostSchema)
    .mutation(({ ctx, input }) => removeHost(ctx.operator, fixedSite(), input.host)),
  setMail: operatorProcedure
    .input(mailInputSchema)
    .mutation(({ ctx, input }) => setMail(ctx.operator, fixedSite(), input)),
  removeMail: operatorProcedure.mutation(({ ctx }) => removeMail(ctx.operator, fixedSite())),
  testMail: operatorProcedure
    .input(z.object({ to: z.string().trim().max(320) }))
    .mutation(({ ctx, input }) => sendTestMail(ctx.operator, fixedSite(), input.to)),
});
