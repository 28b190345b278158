import type { LucideIcon } from "lucide-react";
import type { ReactNode } from "react";

/** Says what belongs here (`children`), and offers the next step (`action`). */
export function EmptyState({
  icon: Icon,
  title,
  action,
  children,
}: {
  icon: LucideIcon;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  return (
    <div className="flex flex-col items-center px-6 py-14 text-center">
      <span className="flex size-11 items-center justify-center rounded-xl border bg-subtle text-muted">
        <Icon className="size-5" />
      </span>
      <h2 className="mt-4 text-[15px] font-semibold">{title}</h2>
      {children && <div className="mt-1 max-w-sm text-pretty text-muted wrap-anywhere">{children}</div>}
      {action && <div className="mt-5 flex flex-wrap justify-center gap-2">{action}</div>}
    </div>
  );
}
