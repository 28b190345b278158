"use client";

import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect, useState } from "react";
import { isSigningOut } from "../accounts/auth-client";
import { signInHref } from "../accounts/return-path";
import { LAST_WORKSPACE_SETTING } from "../accounts/workspace-href";
import { errorCode } from "../api/error-code";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { ProblemPage } from "../ui/problem-page";
import { Skeleton } from "../ui/skeleton";
import { writeSetting } from "../ui/stored-setting";
import { WorkspaceProvider } from "../workspace/workspace-context";

/** Shows its children to a member, and only for as long as it is the same member. */
export function WorkspaceGate({ children }: { children: ReactNode }): ReactNode {
  const { data: current, error, refetch } = useQuery(useTRPC().workspaces.current.queryOptions());
  const [firstPersonId, setFirstPersonId] = useState<string>();
  if (current && !firstPersonId) setFirstPersonId(current.me.id);

  const refusal = errorCode(error);
  // Another tab signed in as someone else, or switched to another of the sample's parts.
  const becameAnother = firstPersonId !== undefined && current?.me.id !== firstPersonId;
  const slug = current?.workspace.slug;
  useEffect(() => {
    if (isSigningOut()) return;
    if (refusal === "unauthenticated") location.replace(signInHref(location.pathname + location.search));
    else if (becameAnother) location.reload();
    else if (slug) writeSetting(LAST_WORKSPACE_SETTING, slug);
  }, [refusal, becameAnother, slug]);

  if (refusal === "unauthenticated" || becameAnother) return null;
  if (error && refusal === "not_found") return <ProblemPage title="Workspace not found" message={error.message} />;
  if (refusal === "suspended") {
    const message =
      "The operator of this server has shut it for now. Ask them about it. Any other workspace of yours still works.";
    return (
      <ProblemPage title="This workspace is suspended" message={message}>
        <Button onClick={() => location.reload()}>Try again</Button>
      </ProblemPage>
    );
  }
  if (current) return <WorkspaceProvider current={current}>{children}</WorkspaceProvider>;
  if (!error) return <Skeleton className="mx-auto mt-24 max-w-md px-4" />;
  return (
    <ProblemPage title="This workspace did not load" message={error.message}>
      <Button onClick={() => void refetch()}>Try again</Button>
    </ProblemPage>
  );
}
