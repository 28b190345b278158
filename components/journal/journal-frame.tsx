"use client";

import { useMutation } from "@tanstack/react-query";
import { Download, ScrollText, Stamp } from "lucide-react";
import type { ReactNode } from "react";
import { JOURNAL_PATH, WORKSPACE_PARAMETER } from "@/lib/api-headers";
import { useTRPCClient } from "../api/trpc";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { Page, PageHeader } from "../ui/page";
import { saveFile } from "../ui/save-file";
import { startDownload } from "../ui/start-download";
import { TabLinks } from "../ui/tabs";
import { useWorkspace } from "../workspace/workspace-context";

function Downloads(): ReactNode {
  const { slug } = useWorkspace().workspace;
  const client = useTRPCClient();
  const saveHead = useMutation({
    mutationFn: () => client.journal.head.query(),
    onSuccess: ({ seq, line }) => saveFile(`${slug}-head-${seq}.json`, new Blob([`${line}\n`])),
  });
  const download = (): void => startDownload(`${JOURNAL_PATH}/journal.jsonl?${WORKSPACE_PARAMETER}=${slug}`);
  return (
    <>
      <Button icon={Stamp} pending={saveHead.isPending} onClick={() => saveHead.mutate()}>
        Save the head
      </Button>
      <Button icon={Download} onClick={download}>
        Download all
      </Button>
    </>
  );
}

export function JournalFrame({ children }: { children: ReactNode }): ReactNode {
  const { me, href } = useWorkspace();
  if (me.role !== "admin") {
    return (
      <Page>
        <PageHeader title="Journal" />
        <EmptyState icon={ScrollText} title="Only admins read the journal">
          It is the signed record of who did what in this workspace. Ask an admin if you need to know something from it.
        </EmptyState>
      </Page>
    );
  }
  return (
    <Page wide>
      <PageHeader
        title="Journal"
        description="The signed record of every decision, and every change to access. It holds no cell, question or answer."
        actions={<Downloads />}
      />
      <TabLinks
        label="Journal"
        links={[
          { href: href("journal"), label: "Entries" },
          { href: href("journal/keys"), label: "Signing keys" },
          { href: href("journal/webhook"), label: "Webhook" },
        ]}
      />
      {children}
    </Page>
  );
}
