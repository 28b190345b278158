import { z } from "zod";
import { savePolicy } from "../../gate/policy/save-policy";
import { MAX_POLICY_CHARACTERS } from "../../gate/policy/split-policies";
import { adminProcedure, router } from "../trpc";

const text = z.string().max(MAX_POLICY_CHARACTERS, "A policy can be at most 100,000 characters long.");
const texts = z.object({ cedar: text, rules: text });

export const policyRouter = router({
  save: adminProcedure
    .input(texts.extend({ note: z.string().trim().max(200).default(""), basedOn: z.int32().min(0).optional() }))
    .mutation(({ input }) => savePolicy(input)),
});
