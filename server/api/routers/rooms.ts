import { z } from "zod";
import { MAX_TITLE_LENGTH } from "@/lib/editor/room-socket";
import { MARKDOWN_TOO_LONG, MAX_MARKDOWN_CHARACTERS } from "@/lib/import/paths";
import { roomRoles } from "@/lib/room-roles";
import { copyLiveBlocks } from "../../live-blocks/copy-live-blocks";
import { createRoom } from "../../rooms/create-room";
import { duplicateRoom } from "../../rooms/duplicate-room";
import { moveRoom, renameRoom } from "../../rooms/manage-room";
import { noteVisit, starRoom } from "../../rooms/mark-room";
import { getRoom, listRooms } from "../../rooms/read-rooms";
import { sharedOtherwise, shareInside, shareRoom } from "../../rooms/share-room";
import { deleteRoom, listTrash, restoreRoom, trashRoom } from "../../rooms/trash";
import { memberProcedure, router } from "../trpc";

const roomId = z.string().max(100);
const room = z.object({ roomId });
const role = z.enum(roomRoles);
const title = z
  .string()
  .transform((text) => text.replace(/[\s\p{Cc}]+/gu, " ").trim())
  .pipe(
    z
      .string()
      .min(1, "A room needs a title.")
      .max(MAX_TITLE_LENGTH, `A title has at most ${MAX_TITLE_LENGTH} characters.`),
  );
const markdown = z.string().max(MAX_MARKDOWN_CHARACTERS, MARKDOWN_TOO_LONG);
const people = z.array(z.object({ personId: z.string().max(100), role: role.nullable() })).max(500);

export const roomsRouter = router({
  list: memberProcedure.query(() => listRooms()),
  get: memberProcedure.input(room).query(({ input }) => getRoom(input.roomId)),
  create: memberProcedure
    .input(z.object({ title, markdown: markdown.optional(), everyone: role.optional(), parentId: roomId.optional() }))
    .mutation(({ input }) => createRoom(input)),
  rename: memberProcedure.input(room.extend({ title })).mutation(({ input }) => renameRoom(input.roomId, input.title)),
  share: memberProcedure
    .input(room.extend({ everyone: role.nullish(), people: people.optional() }))
    .mutation(({ input }) => shareRoom(input.roomId, input)),
  sharedOtherwise: memberProcedure.input(room).query(({ input }) => sharedOtherwise(input.roomId)),
  shareInside: memberProcedure
    .input(room.extend({ only: z.array(roomId).max(5000).optional() }))
    .mutation(({ input }) => shareInside(input.roomId, input.only)),
  move: memberProcedure
    .input(room.extend({ parentId: roomId.nullable(), beforeId: roomId.optional() }))
    .mutation(({ input }) => moveRoom(input.roomId, input)),
  star: memberProcedure
    .input(room.extend({ starred: z.boolean().default(true) }))
    .mutation(({ input }) => starRoom(input.roomId, input.starred)),
  visit: memberProcedure.input(room).mutation(({ input }) => noteVisit(input.roomId)),
  duplicate: memberProcedure
    .input(room.extend({ title: title.optional(), inside: z.boolean().optional() }))
    .mutation(({ input }) => duplicateRoom(input.roomId, input, copyLiveBlocks)),
  listTrash: memberProcedure.query(() => listTrash()),
  trash: memberProcedure.input(room).mutation(({ input }) => trashRoom(input.roomId)),
  restore: memberProcedure.input(room).mutation(({ input }) => restoreRoom(input.roomId)),
  delete: memberProcedure.input(room).mutation(({ input }) => deleteRoom(input.roomId)),
});
