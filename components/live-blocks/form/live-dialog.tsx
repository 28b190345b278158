import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { ReadableLiveBlock } from "@/lib/live-blocks/live-view";
import { useTRPC } from "../../api/trpc";
import { useWorkspace } from "../../workspace/workspace-context";
import { ButtonLink } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { Dialog } from "../../ui/dialog";
import { Loaded } from "../../ui/loaded";
import { LiveForm } from "./live-form";

/** Builds a live block, or changes `edited`. `onClose` is given the block's id when it was saved. */
export function LiveDialog({
  edited,
  onClose,
}: {
  edited?: ReadableLiveBlock;
  onClose: (id?: string) => void;
}): ReactNode {
  const query = useQuery(useTRPC().datasets.list.queryOptions());
  const { href } = useWorkspace();
  const isSealed = edited !== undefined && (edited.sources.length > 0 || edited.isPrivate);
  return (
    <Dialog
      open
      size="xl"
      title={edited ? "Edit live block" : "New live block"}
      description={`Each reader sees the result under their own grants. ${
        isSealed
          ? "It stays sealed to everyone who cannot open it now."
          : "Everyone in the room can read its title and its query, with the values in its filters."
      }`}
      onOpenChange={() => onClose()}
    >
      <Loaded query={query}>
        {(datasets) => {
          const first = datasets.find(({ hasGrant }) => hasGrant) ?? datasets[0];
          return first ? (
            <LiveForm datasets={datasets} first={first} edited={edited} onSaved={onClose} />
          ) : (
            <Callout action={<ButtonLink href={href("datasets/new")}>Add a dataset</ButtonLink>}>
              A live block shows a query of a dataset, and this workspace has none yet.
            </Callout>
          );
        }}
      </Loaded>
    </Dialog>
  );
}
