import { z } from "zod";
import { adoptFiles } from "../../rooms/files/copy-files";
import { deleteRoomFile, listRoomFiles } from "../../rooms/files/room-files";
import { memberProcedure, router } from "../trpc";

const id = z.string().max(100);
const addresses = z.array(z.string().max(200)).max(200, "At most 200 files can be pasted at once.");

export const filesRouter = router({
  list: memberProcedure.input(z.object({ roomId: id })).query(({ input }) => listRoomFiles(input.roomId)),
  adopt: memberProcedure
    .input(z.object({ roomId: id, addresses }))
    .mutation(({ input }) => adoptFiles(input.roomId, input.addresses)),
  delete: memberProcedure.input(z.object({ fileId: id })).mutation(({ input }) => deleteRoomFile(input.fileId)),
});
