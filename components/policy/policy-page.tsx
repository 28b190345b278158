"use client";

import { useQuery } from "@tanstack/react-query";
import { Scale } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useTRPC } from "../api/trpc";
import { EmptyState } from "../ui/empty-state";
import { Loaded } from "../ui/loaded";
import { Page, PageHeader } from "../ui/page";
import { Tabs } from "../ui/tabs";
import { useWorkspace } from "../workspace/workspace-context";
import { MarkList } from "./mark-list";
import { PolicyEditor } from "./policy-editor";
import { PolicyReference } from "./policy-reference";
import { type Texts, useDraft, type Version } from "./use-draft";
import { VersionList } from "./version-list";

function PolicyTabs({ current }: { current: Version }): ReactNode {
  const draft = useDraft(current);
  const [tab, setTab] = useState("edit");
  const restore = (texts: Texts): void => {
    draft.edit({ ...texts, basedOn: current.version });
    setTab("edit");
  };
  const versions = <VersionList current={current} hasDraft={draft.isChanged} onRestore={restore} />;
  return (
    <Tabs
      label="Policy"
      value={tab}
      onValueChange={setTab}
      tabs={[
        { value: "edit", label: "Edit", content: <PolicyEditor current={current} draft={draft} /> },
        { value: "versions", label: "Versions", content: versions },
        { value: "marks", label: "Marks", content: <MarkList /> },
        { value: "reference", label: "Reference", content: <PolicyReference /> },
      ]}
    />
  );
}

export function PolicyPage(): ReactNode {
  const isAdmin = useWorkspace().me.role === "admin";
  const current = useQuery(useTRPC().policy.current.queryOptions(undefined, { enabled: isAdmin }));
  return (
    <Page>
      <PageHeader
        title="Policy"
        description="What agents may do in this workspace. It can restrict what grants allow, and never widen it."
      />
      {isAdmin ? (
        <Loaded query={current}>{(version) => <PolicyTabs current={version} />}</Loaded>
      ) : (
        <EmptyState icon={Scale} title="Only admins read and change the policy">
          When it stops one of your runs, the run says why.
        </EmptyState>
      )}
    </Page>
  );
}
