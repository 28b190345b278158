"use client";

import { useMutation } from "@tanstack/react-query";
import { Copy } from "lucide-react";
import type { ReactNode } from "react";
import { samplePeople } from "@/lib/sample-people";
import { useTRPC } from "../api/trpc";
import { Avatar } from "../ui/avatar";
import { copyText } from "../ui/copy-text";
import { IconButton } from "../ui/icon-button";
import { toast } from "../ui/toast";
import { useWorkspace } from "../workspace/workspace-context";

const firstName = (name: string): string => name.replace(/ .*/, "");

/** The switcher between the sample's fictional accounts, which only its creator gets. */
export function SampleBar(): ReactNode {
  const { me, sample } = useWorkspace();
  // A fresh page, so that nothing that the last part could read stays in this one.
  const play = useMutation(useTRPC().sample.play.mutationOptions({ onSuccess: () => location.reload() }));
  if (!sample) return null;
  const copy = async (): Promise<void> => {
    toast((await copyText(sample.passphrase)) ? "Passphrase copied" : "Select the passphrase to copy it.");
  };
  return (
    <section
      aria-label="Sample company"
      className="flex flex-wrap items-center justify-between gap-x-6 gap-y-1 border-b bg-accent-soft px-3 py-1.5 text-[13px] sm:px-4"
    >
      <div role="group" aria-label="Play as" className="flex items-center gap-1">
        <span className="mr-1.5 font-medium whitespace-nowrap text-accent">Play as</span>
        {sample.people.map((person) => (
          <button
            key={person.id}
            type="button"
            aria-pressed={person.id === me.id}
            disabled={play.isPending || play.isSuccess}
            className="flex h-8 min-w-0 items-center gap-1.5 rounded-md border border-transparent px-2 hover:bg-hover aria-pressed:border-accent/50 aria-pressed:bg-surface aria-pressed:shadow-control"
            onClick={() => person.id !== me.id && play.mutate({ personId: person.id })}
          >
            <Avatar person={person} size="sm" />
            <span className="truncate font-medium">{firstName(person.name)}</span>{" "}
            <span className="text-muted max-sm:sr-only">
              {Object.values(samplePeople).find(({ email }) => email === person.email)?.job}
            </span>
          </button>
        ))}
      </div>
      <p className="flex flex-wrap items-center gap-x-2 text-muted">
        {firstName(samplePeople.owner.name)}’s passphrase
        <code className="text-xs text-ink select-all">{sample.passphrase}</code>
        <IconButton icon={Copy} size="sm" label="Copy" onClick={() => void copy()} />
      </p>
    </section>
  );
}
