"use client";

import { createContext, type ReactNode, useContext, useMemo } from "react";
import type { Outputs } from "@/server/api/router";
import { workspaceHref } from "../accounts/workspace-href";

type Current = Outputs["workspaces"]["current"];

export interface WorkspaceValue extends Current {
  /** The address of a page in this workspace: `href("datasets/new")`, or `href()` for its home. */
  href: (path?: string) => string;
}

const WorkspaceContext = createContext<WorkspaceValue | undefined>(undefined);

export function WorkspaceProvider({ current, children }: { current: Current; children: ReactNode }): ReactNode {
  const value = useMemo(
    () => ({ ...current, href: (path?: string) => workspaceHref(current.workspace.slug, path) }),
    [current],
  );
  return <WorkspaceContext value={value}>{children}</WorkspaceContext>;
}

export function useWorkspace(): WorkspaceValue {
  const value = useContext(WorkspaceContext);
  if (!value) throw new Error("useWorkspace works only on a workspace's pages.");
  return value;
}
