import type { Outputs } from "@/server/api/router";

export type RosterEntry = Outputs["members"]["roster"]["members"][number];
