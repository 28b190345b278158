import { clsx } from "clsx";
import { Activity } from "lucide-react";
import type { ReactNode } from "react";

/** The card of a live block, whatever its reader may see of it. */
export function LiveFrame({
  title,
  sealed = false,
  actions,
  children,
}: {
  title: string;
  sealed?: boolean;
  actions: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <div
      role="group"
      aria-label={sealed ? title : `Live block: ${title}`}
      className={clsx(
        "flex break-inside-avoid flex-col gap-3 rounded-lg border px-4 py-3",
        sealed ? "bg-subtle" : "bg-surface",
      )}
    >
      <div className="flex items-start gap-2">
        <Activity className="mt-1 text-accent" />
        <p dir="auto" className="min-w-0 grow leading-6 font-medium wrap-anywhere">
          {title}
        </p>
        <div className="-mr-1.5 flex items-center gap-1 print:hidden">{actions}</div>
      </div>
      {children}
    </div>
  );
}
