"use client";

import { useParams } from "next/navigation";
import type { ReactNode } from "react";
import { RunPage } from "@/components/runs/run-page";

export default function Run(): ReactNode {
  const { runId } = useParams<{ runId: string }>();
  return <RunPage key={runId} runId={runId} />;
}
