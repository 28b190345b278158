import { z } from "zod";
import { clearHistory, restoreVersion } from "../../rooms/history/change-history";
import { listVersions, readVersion } from "../../rooms/history/read-history";
import { versionMarkdown } from "../../rooms/history/version-markdown";
import { mergeEdits } from "../../rooms/merge-edits";
import { memberProcedure, router } from "../trpc";

const room = z.object({ roomId: z.string().max(100) });
const number = z.int32().min(1);
const version = room.extend({ version: number });
const update = z.base64().transform((text) => Buffer.from(text, "base64"));

export const historyRouter = router({
  list: memberProcedure
    .input(room.extend({ cursor: number.nullish() }))
    .query(({ input }) => listVersions(input.roomId, input.cursor ?? undefined)),
  // As text, since the router's types cannot follow a tree of any depth.
  read: memberProcedure
    .input(version)
    .query(async ({ input }) => ({ json: JSON.stringify(await readVersion(input.roomId, input.version)) })),
  markdown: memberProcedure
    .input(version.partial({ version: true }))
    .query(({ input }) => versionMarkdown(input.roomId, input.version)),
  restore: memberProcedure.input(version).mutation(({ input }) => restoreVersion(input.roomId, input.version)),
  clear: memberProcedure.input(room).mutation(({ input }) => clearHistory(input.roomId)),
  mergeEdits: memberProcedure
    .input(room.extend({ personId: z.string().max(100), updates: z.array(update).max(10_000) }))
    .mutation(({ input }) => mergeEdits(input.roomId, input.personId, input.updates)),
});
