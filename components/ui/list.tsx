import type { ReactNode } from "react";

/** A bordered list of `ListRow`s. */
export function List({ children }: { children: ReactNode }): ReactNode {
  return <ul className="card divide-y">{children}</ul>;
}

export function ListRow({
  leading,
  title,
  detail,
  children,
}: {
  leading?: ReactNode;
  title: ReactNode;
  detail?: ReactNode;
  /** Badges and buttons, at the row's end. */
  children?: ReactNode;
}): ReactNode {
  return (
    <li className="flex items-center gap-3 px-4 py-3">
      {leading}
      <div className="min-w-0 grow">
        <div className="truncate font-medium">{title}</div>
        {detail && <div className="text-[13px] text-muted wrap-anywhere">{detail}</div>}
      </div>
      {children}
    </li>
  );
}
