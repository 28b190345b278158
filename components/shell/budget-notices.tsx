import { clsx } from "clsx";
import { TriangleAlert, X } from "lucide-react";
import Link from "next/link";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { IconButton } from "../ui/icon-button";
import { useSetting, writeSetting } from "../ui/stored-setting";
import { tones } from "../ui/tone";
import { useWorkspace } from "../workspace/workspace-context";

/** The gravest notice that this person has not put away. */
export function BudgetNotices({ notices }: { notices: Outputs["budgets"]["notices"] }): ReactNode {
  const { me, workspace, href } = useWorkspace();
  const setting = `carrel.budgets.${workspace.slug}.${me.id}`;
  const dismissed = useSetting(setting)?.split(",") ?? [];
  const fresh = notices.filter(({ key }) => !dismissed.includes(key));
  const notice = fresh.find(({ isReached }) => isReached) ?? fresh[0];
  if (!notice) return null;
  const dismiss = (): void => {
    const away = notices.filter((each) => each === notice || !fresh.includes(each));
    writeSetting(setting, away.map(({ key }) => key).join());
  };
  return (
    <section
      aria-label="Budget"
      className={clsx(
        "flex items-center gap-2.5 border-b px-3 py-1 text-[13px] sm:px-4 print:hidden",
        tones[notice.isReached ? "danger" : "warning"],
      )}
    >
      <TriangleAlert />
      <p role="status" className="min-w-0 grow text-ink wrap-anywhere">
        {notice.text} {fresh.length > 1 && `(${fresh.length - 1} more) `}
        {me.role === "admin" && (
          <Link href={href("admin/usage")} prefetch={false} className="underline">
            See usage
          </Link>
        )}
      </p>
      <IconButton icon={X} label="Dismiss this notice" onClick={dismiss} />
    </section>
  );
}
