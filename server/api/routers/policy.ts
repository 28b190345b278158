import { z } from "zod";
import { checkTexts } from "../../gate/policy/check-texts";
import { describeTools } from "../../gate/policy/describe-tools";
import { dryRun } from "../../gate/policy/dry-run";
import { clearMark, listMarks } from "../../gate/policy/marks";
import { savePolicy } from "../../gate/policy/save-policy";
import { MAX_POLICY_CHARACTERS } from "../../gate/policy/split-policies";
import { listVersions, readVersion } from "../../gate/policy/versions";
import { adminProcedure, router } from "../trpc";

const text = z.string().max(MAX_POLICY_CHARACTERS, "A policy can be at most 100,000 characters long.");
const texts = z.object({ cedar: text, rules: text });
const version = z.int32().min(0);
const markPlace = z.object({ target: z.string().max(1000), mark: text });

export const policyRouter = router({
  current: adminProcedure.query(() => readVersion()),
  version: adminProcedure.input(z.object({ version })).query(({ input }) => readVersion(input.version)),
  versions: adminProcedure
    .input(z.object({ cursor: version.min(1).nullish() }).optional())
    .query(({ input }) => listVersions(input?.cursor ?? undefined)),
  tools: adminProcedure.query(() => describeTools()),
  check: adminProcedure.input(texts).query(({ input }) => checkTexts(input)),
  dryRun: adminProcedure.input(texts).query(({ input }) => dryRun(input)),
  save: adminProcedure
    .input(texts.extend({ note: z.string().trim().max(200).default(""), basedOn: version.optional() }))
    .mutation(({ input }) => savePolicy(input)),
  marks: adminProcedure
    .input(z.object({ cursor: markPlace.nullish() }).optional())
    .query(({ input }) => listMarks(input?.cursor ?? undefined)),
  clearMark: adminProcedure.input(markPlace).mutation(({ input }) => clearMark(input)),
});
