"use client";

import type { ReactNode } from "react";
import { useDocumentTitle } from "./use-document-title";

/** A page outside any workspace: one narrow column under the product's mark. */
export function LonePage({
  title,
  description,
  children,
}: {
  title: string;
  description?: ReactNode;
  children?: ReactNode;
}): ReactNode {
  useDocumentTitle(title);
  return (
    <main className="min-h-dvh bg-sidebar px-4 pt-[max(2rem,10vh)] pb-12">
      <div className="mx-auto max-w-sm">
        <img src="/icon.svg" alt="Carrel" className="mx-auto size-10" />
        <h1 className="mt-5 text-center text-xl font-semibold tracking-tight wrap-anywhere">{title}</h1>
        {description && <p className="mt-1.5 text-center text-pretty text-muted wrap-anywhere">{description}</p>}
        {children && <div className="card mt-7 flex flex-col gap-4 rounded-xl p-6 shadow-control">{children}</div>}
      </div>
    </main>
  );
}
