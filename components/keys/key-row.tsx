import { KeyRound } from "lucide-react";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { EmptyState } from "../ui/empty-state";
import { ListRow } from "../ui/list";
import { RelativeTime } from "../ui/relative-time";

interface Props {
  entry: Omit<Outputs["apiKeys"]["list"][number], "scope">;
  showsPerson?: boolean;
  /** What it can do or reach. */
  children: ReactNode;
  onRevoke: () => unknown;
}

/** A personal key or an agent key. */
export function KeyRow({ entry, showsPerson = false, children, onRevoke }: Props): ReactNode {
  const { name, person, createdAt, expiresAt, expired, lastUsedAt } = entry;
  const detail = (
    <>
      <div className="text-ink">{children}</div>
      {showsPerson && `${person.name} · `}
      Created <RelativeTime value={createdAt} /> · {!expiresAt ? "Never expires" : expired ? "Expired " : "Expires "}
      {expiresAt && <RelativeTime value={expiresAt} />} · {lastUsedAt ? "Last used " : "Never used"}
      {lastUsedAt && <RelativeTime value={lastUsedAt} />}
    </>
  );
  return (
    <ListRow leading={<KeyRound className="mx-2 text-muted max-sm:hidden" />} title={name} detail={detail}>
      {expired && <Badge tone="warning">Expired</Badge>}
      <ConfirmDialog
        trigger={<Button size="sm">Revoke</Button>}
        title={`Revoke the key “${name}”${showsPerson ? ` of ${person.name}` : ""}?`}
        description="Anything that uses it stops working at once."
        confirmLabel="Revoke key"
        onConfirm={onRevoke}
      />
    </ListRow>
  );
}

export function NoKeys({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <div className="card">
      <EmptyState icon={KeyRound} title={title}>
        {children}
      </EmptyState>
    </div>
  );
}
