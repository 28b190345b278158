import { z } from "zod";
import { notifyOfMention } from "../../notifications/document-mention";
import { countUnread, listNotifications, markNotifications } from "../../notifications/read-notifications";
import { memberProcedure, router } from "../trpc";

const marking = z.object({
  ids: z.array(z.uuid()).max(1000).optional(),
  threadId: z.uuid().optional(),
  isRead: z.boolean().default(true),
});
const mention = z.object({ roomId: z.uuid(), personId: z.string().max(100), place: z.string().max(40).optional() });

export const notificationsRouter = router({
  list: memberProcedure
    .input(z.object({ limit: z.int().min(1).max(1000).default(100) }))
    .query(({ input }) => listNotifications(input.limit)),
  unread: memberProcedure.query(() => countUnread()),
  mark: memberProcedure.input(marking).mutation(({ input }) => markNotifications(input)),
  mentioned: memberProcedure.input(mention).mutation(({ input }) => notifyOfMention(input)),
});
