"use client";

import type { ReactNode } from "react";
import { useWorkspace } from "@/components/workspace/workspace-context";
import { Page, PageHeader } from "@/components/ui/page";
import { TabLinks } from "@/components/ui/tabs";

export default function SettingsLayout({ children }: { children: ReactNode }): ReactNode {
  const { href } = useWorkspace();
  const links = [
    { label: "Profile", href: href("settings") },
    { label: "Security", href: href("settings/security") },
    { label: "My access", href: href("settings/access") },
    { label: "Members", href: href("settings/members") },
    { label: "API keys", href: href("settings/api-keys") },
    { label: "Owner key", href: href("settings/owner-key") },
  ];
  return (
    <Page>
      <PageHeader title="Settings" />
      <TabLinks label="Settings" links={links} />
      {children}
    </Page>
  );
}
