"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Dialog, DialogActions } from "../ui/dialog";
import { Loaded } from "../ui/loaded";
import { PolicyDiff } from "./policy-diff";
import type { Draft, Version } from "./use-draft";

export function ConflictNotice({ current, draft }: { current: Version; draft: Draft }): ReactNode {
  const base = useQuery(useTRPC().policy.version.queryOptions({ version: draft.basedOn }));
  // A text that the draft left alone takes the other admin's changes.
  const carryOn = (): void =>
    draft.edit({
      basedOn: current.version,
      ...(draft.texts.cedar === base.data?.cedar && { cedar: current.cedar }),
      ...(draft.texts.rules === base.data?.rules && { rules: current.rules }),
    });
  return (
    <Callout
      tone="warning"
      className="mb-6"
      title={`${current.author ?? "Someone"} saved version ${current.version} while you were editing`}
      action={
        <Dialog
          size="lg"
          trigger={<Button size="sm">See what changed</Button>}
          title={`Changes since version ${draft.basedOn}`}
          description="Where you both edited the same text, yours replaces theirs when you save. Copy what you want to keep."
        >
          <Loaded query={base}>{(before) => <PolicyDiff before={before} after={current} />}</Loaded>
          <DialogActions>
            <Button variant="primary" disabled={!base.data} onClick={carryOn}>
              Carry on with my draft
            </Button>
          </DialogActions>
        </Dialog>
      }
    >
      Your draft is kept. Look at their changes before you save it.
    </Callout>
  );
}
