import type { Outputs } from "@/server/api/router";

export type Room = Outputs["rooms"]["get"];

/** The title that a room has until someone gives it one. */
export const UNTITLED = "Untitled";
