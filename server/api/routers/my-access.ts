import { z } from "zod";
import { listMyDatasets } from "../../access/mine/my-datasets";
import { listMyRoles } from "../../access/mine/my-roles";
import { listMyRooms } from "../../access/mine/my-rooms";
import { memberProcedure, router } from "../trpc";

const page = z.object({ cursor: z.int32().min(0).default(0) });

export const myAccessRouter = router({
  roles: memberProcedure.query(() => listMyRoles()),
  datasets: memberProcedure.input(page).query(({ input }) => listMyDatasets(input.cursor)),
  rooms: memberProcedure.input(page).query(({ input }) => listMyRooms(input.cursor)),
});
