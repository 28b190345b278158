import { z } from "zod";
import { isAllowedLink } from "@/lib/editor/links";
import { MARKDOWN_TOO_LONG, MAX_MARKDOWN_BYTES } from "@/lib/import/paths";
import { roomRoles } from "@/lib/room-roles";
import { importRoom } from "../../rooms/import/import-room";
import { relinkRoom } from "../../rooms/import/relink-room";
import { memberProcedure, router } from "../trpc";

const id = z.string().max(100);
const file = z.object({
  name: z.string().max(1000),
  content: z.string().max(Math.ceil(MAX_MARKDOWN_BYTES / 3) * 4, MARKDOWN_TOO_LONG),
  encoding: z.string().max(50).optional(),
  parentId: id.optional(),
  everyone: z.enum(roomRoles).optional(),
});
const change = z.object({
  from: z.string().min(1),
  to: z.string().max(2000).refine(isAllowedLink, "A link is to the web, to an email address or relative."),
});

export const importsRouter = router({
  addRoom: memberProcedure.input(file).mutation(({ input }) => importRoom(input)),
  relink: memberProcedure
    .input(z.object({ roomId: id, changes: z.array(change).max(10_000) }))
    .mutation(({ input }) => relinkRoom(input.roomId, input.changes)),
});
