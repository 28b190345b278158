import type { ReactNode } from "react";
import { Badge } from "../ui/badge";
import type { Tone } from "../ui/tone";

const TONES: Partial<Record<string, Tone>> = { medium: "accent", high: "warning", critical: "danger" };

export function RiskBadge({ risk }: { risk: string }): ReactNode {
  return <Badge tone={TONES[risk]}>{risk} risk</Badge>;
}
