import { z } from "zod";
import { agreeToRelease, endRelease, proposeRelease } from "../../releases/decide-release";
import { listReleases } from "../../releases/list-releases";
import { memberProcedure, router } from "../trpc";

const release = z.object({ releaseId: z.uuid() });

export const releasesRouter = router({
  list: memberProcedure.query(() => listReleases()),
  propose: memberProcedure
    .input(z.object({ blockId: z.uuid() }))
    .mutation(({ input }) => proposeRelease(input.blockId)),
  agree: memberProcedure.input(release).mutation(({ input }) => agreeToRelease(input.releaseId)),
  end: memberProcedure.input(release).mutation(({ input }) => endRelease(input.releaseId)),
});
