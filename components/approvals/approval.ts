import type { Outputs } from "@/server/api/router";

export type Approval = Outputs["approvals"]["list"][number];
export type ApprovalContent = NonNullable<Approval["content"]>;
