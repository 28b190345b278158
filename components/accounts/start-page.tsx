"use client";

import { useQuery } from "@tanstack/react-query";
import Link from "next/link";
import { useRouter } from "next/navigation";
import { type ReactNode, useEffect } from "react";
import { errorCode } from "../api/error-code";
import { useTRPC } from "../api/trpc";
import { LonePage } from "../ui/lone-page";
import { ProblemPage } from "../ui/problem-page";
import { readSetting } from "../ui/stored-setting";
import { NoWorkspace } from "./no-workspace";
import { LAST_WORKSPACE_SETTING, workspaceHref } from "./workspace-href";

function GoTo({ path }: { path: string }): ReactNode {
  const router = useRouter();
  useEffect(() => router.replace(path), [router, path]);
  return null;
}

export function StartPage(): ReactNode {
  const trpc = useTRPC();
  const workspaces = useQuery(trpc.workspaces.list.queryOptions());
  const needsSetup = useQuery(trpc.setup.needed.queryOptions());

  if (workspaces.data) {
    const last = readSetting(LAST_WORKSPACE_SETTING);
    const open = workspaces.data.filter(({ isSuspended }) => !isSuspended);
    const workspace = open.find(({ slug }) => slug === last) ?? open[0];
    if (workspace) return <GoTo path={workspaceHref(workspace.slug)} />;
    return <NoWorkspace suspended={workspaces.data.map(({ name }) => name)} />;
  }
  if (workspaces.error && errorCode(workspaces.error) !== "unauthenticated") {
    return <ProblemPage title="Carrel did not load" message={workspaces.error.message} />;
  }
  if (workspaces.isPending || needsSetup.isPending) return null;
  if (!needsSetup.data) return <GoTo path="/sign-in" />;
  return (
    <LonePage
      title="Carrel is running"
      description="To create the operator's account, open the set-up link that Carrel printed in its terminal."
    >
      <p className="text-center text-muted">
        Have an account already?{" "}
        <Link href="/sign-in" className="link">
          Sign in
        </Link>
      </p>
    </LonePage>
  );
}
