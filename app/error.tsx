"use client";

import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { ProblemPage } from "@/components/ui/problem-page";

export default function ErrorPage(): ReactNode {
  return (
    <ProblemPage title="This page stopped working" message="All that was saved is safe. Reloading usually helps.">
      <Button variant="primary" onClick={() => location.reload()}>
        Reload
      </Button>
    </ProblemPage>
  );
}
