"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import { Tabs as Radix } from "radix-ui";
import type { ComponentProps, ReactNode } from "react";

const list = "mb-6 flex gap-1 overflow-x-auto shadow-[inset_0_-1px_var(--color-line)]";
const tab =
  "flex h-9 shrink-0 items-center gap-1.5 rounded-t-md border-b-2 border-transparent px-2 font-medium text-muted -outline-offset-2 hover:text-ink aria-selected:border-ink aria-selected:text-ink aria-[current]:border-ink aria-[current]:text-ink";

interface Props extends Omit<ComponentProps<typeof Radix.Root>, "children"> {
  label: string;
  tabs: { value: string; label: ReactNode; content: ReactNode }[];
}

export function Tabs({ label, tabs, ...props }: Props): ReactNode {
  return (
    <Radix.Root defaultValue={tabs[0]?.value} {...props}>
      <Radix.List aria-label={label} className={list}>
        {tabs.map(({ value, label }) => (
          <Radix.Trigger key={value} value={value} className={tab}>
            {label}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {tabs.map(({ value, content }) => (
        <Radix.Content key={value} value={value} className="rounded-sm outline-offset-4">
          {content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}

/** Tabs that are pages of their own. */
export function TabLinks({ label, links }: { label: string; links: { href: string; label: string }[] }): ReactNode {
  const pathname = usePathname();
  return (
    <nav aria-label={label} className={list}>
      {links.map(({ href, label }) => (
        <Link key={href} href={href} aria-current={href === pathname ? "page" : undefined} className={tab}>
          {label}
        </Link>
      ))}
    </nav>
  );
}
