import { useSubscription } from "@trpc/tanstack-react-query";
import { Box, Check, type LucideIcon, Minus } from "lucide-react";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { useResubscribe } from "../api/use-resubscribe";
import { Button } from "../ui/button";
import { Popover } from "../ui/popover";

function Abilities({ title, icon: Icon, items }: { title: string; icon: LucideIcon; items: string[] }): ReactNode {
  if (items.length === 0) return null;
  return (
    <>
      <h3 className="mt-3 mb-1 text-xs font-medium text-muted">{title}</h3>
      <ul className="flex flex-col gap-1 text-[13px]">
        {items.map((item) => (
          <li key={item} className="flex gap-2">
            <Icon className="mt-0.5 text-muted" />
            {item}
          </li>
        ))}
      </ul>
    </>
  );
}

export function SandboxChip({ roomId }: { roomId: string }): ReactNode {
  const watch = useSubscription(useTRPC().sandbox.watch.subscriptionOptions({ roomId }));
  useResubscribe(watch);
  if (!watch.data || watch.status !== "pending") return null;
  const { state, tier } = watch.data;
  const trigger = (
    <Button variant="ghost" size="sm" icon={Box} className="font-normal">
      <span className="max-sm:sr-only">Sandbox {state}</span>
    </Button>
  );
  return (
    <Popover label="Sandbox" trigger={trigger} align="start">
      <h2 className="font-medium">Sandbox {state}</h2>
      <p className="mt-1 text-[13px] text-muted">
        Agents work in a process that belongs to this room alone. Its tier of confinement is{" "}
        <span className="font-medium text-ink">{tier.name}</span>.
      </p>
      <Abilities title="It stops" icon={Check} items={tier.stops} />
      <Abilities title="It does not stop" icon={Minus} items={tier.doesNotStop} />
    </Popover>
  );
}
