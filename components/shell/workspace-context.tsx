"use client";

import { createContext, type ReactNode, useContext, useMemo } from "react";
import type { Outputs } from "@/server/api/router";

type Current = Outputs["workspaces"]["current"];

export interface WorkspaceValue extends Current {
  /** The address of a page in this workspace: `href("datasets/new")`, or `href()` for its home. */
  href: (path?: string) => string;
}

export const LAST_WORKSPACE_SETTING = "carrel.workspace";

const WorkspaceContext = createContext<WorkspaceValue | undefined>(undefined);

export function workspaceHref(slug: string, path = ""): string {
  return `/w/${slug}/${path.replace(/^\//, "")}`.replace(/\/$/, "");
}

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
