"use client";

import { ShieldCheck } from "lucide-react";
import type { ReactNode } from "react";
import { EmptyState } from "../ui/empty-state";
import { Page, PageHeader } from "../ui/page";
import { TabLinks } from "../ui/tabs";
import { useWorkspace } from "../workspace/workspace-context";

const tabs = { Members: "admin", Keys: "admin/keys", Usage: "admin/usage", Runs: "admin/runs", Export: "admin/export" };

export function AdminFrame({ children }: { children: ReactNode }): ReactNode {
  const { me, href } = useWorkspace();
  const links = Object.entries(tabs).map(([label, path]) => ({ label, href: href(path) }));
  return (
    <Page wide>
      <PageHeader title="Admin console" />
      {me.role === "admin" ? (
        <>
          <TabLinks label="Admin console" links={links} />
          {children}
        </>
      ) : (
        <EmptyState icon={ShieldCheck} title="Only admins open the console">
          It is where they manage this workspace’s members, keys and spending.
        </EmptyState>
      )}
    </Page>
  );
}
