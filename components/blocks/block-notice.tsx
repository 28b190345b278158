import { EyeOff, Funnel, Lock } from "lucide-react";
import dynamic from "next/dynamic";
import { type ReactNode, useState } from "react";
import type { Byline, Notice } from "@/lib/blocks/block-content";
import { useWorkspace } from "../workspace/workspace-context";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { listWords } from "./list-words";

const RequestDialog = dynamic(async () => (await import("../requests/request-dialog")).RequestDialog, { ssr: false });

const icons = { rows_limited: Funnel, withheld: EyeOff, locked: Lock };

function describe({ kind, dataset, fields }: Notice, asker: string): string {
  const subject = `${listWords(fields.map(({ name }) => name))} in ${dataset} ${fields.length > 1 ? "are" : "is"}`;
  switch (kind) {
    case "rows_limited":
      return `This answer covers only the rows of ${dataset} that ${asker} may read.`;
    case "withheld":
      return `${subject} withheld from this answer.`;
    case "locked":
      return `${subject} locked, and cannot be requested.`;
  }
}

/** The host's word on what it kept from a run. It was kept from the asker, so only they are offered the rest. */
export function BlockNotice({ notice, byline }: { notice: Notice; byline: Byline }): ReactNode {
  const isAsker = useWorkspace().me.id === byline.personId;
  const [asking, setAsking] = useState(false);
  const action = isAsker && notice.kind !== "locked" && (
    <Button size="sm" onClick={() => setAsking(true)}>
      Request the rest
    </Button>
  );
  return (
    <>
      <Callout icon={icons[notice.kind]} action={action}>
        {describe(notice, isAsker ? "you" : byline.personName)}
      </Callout>
      {asking && (
        <RequestDialog
          datasetId={notice.datasetId}
          fieldIds={notice.fields.map(({ id }) => id)}
          open
          onOpenChange={setAsking}
        />
      )}
    </>
  );
}
