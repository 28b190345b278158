import type { ReactNode } from "react";

export function OwnerKeyNote(): ReactNode {
  return (
    <p className="text-[13px] text-muted">
      If you own datasets, your owner key’s passphrase is a separate thing. This does not change it, and only your
      recovery file can replace it.
    </p>
  );
}
