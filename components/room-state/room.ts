import type { Outputs } from "@/server/api/router";

export type Room = Outputs["rooms"]["get"];
