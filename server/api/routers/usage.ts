import { periodSchema } from "@/lib/usage/period";
import { usageCsv } from "../../admin/usage-csv";
import { usageReport } from "../../usage/usage-report";
import { adminProcedure, router } from "../trpc";

export const usageRouter = router({
  report: adminProcedure.input(periodSchema).query(({ input }) => usageReport(input)),
  csv: adminProcedure.input(periodSchema).query(({ input }) => usageCsv(input)),
});
