import { readHealth } from "../../operator/health/read-health";
import { operatorProcedure, router } from "../trpc";

export const healthRouter = router({
  read: operatorProcedure.query(() => readHealth()),
});
