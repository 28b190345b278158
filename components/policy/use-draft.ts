import { useEffect, useState } from "react";
import type { Outputs } from "@/server/api/router";
import { readSetting, writeSetting } from "../ui/stored-setting";
import { useWorkspace } from "../workspace/workspace-context";

export type Version = Outputs["policy"]["current"];
export type Texts = Pick<Version, "cedar" | "rules">;
export type Part = keyof Texts;

export const PART_NAMES: Record<Part, string> = { cedar: "Cedar policy", rules: "Flow rules" };

interface Kept extends Texts {
  basedOn: number;
}

export interface Draft {
  texts: Texts;
  /** The version that was in force when editing began. */
  basedOn: number;
  isChanged: boolean;
  edit: (change: Partial<Kept>) => void;
  discard: () => void;
}

function readKept(key: string): Kept | undefined {
  try {
    const { cedar, rules, basedOn } = JSON.parse(readSetting(key) ?? "") as Record<string, unknown>;
    const isWhole = typeof cedar === "string" && typeof rules === "string" && typeof basedOn === "number";
    return isWhole ? { cedar, rules, basedOn } : undefined;
  } catch {
    return undefined;
  }
}

/** The texts being edited. This browser keeps them until they are saved or discarded, so leaving the page loses nothing. */
export function useDraft(current: Version): Draft {
  const { workspace, me } = useWorkspace();
  const key = `carrel.policy-draft.${workspace.id}.${me.id}`;
  const [kept, setKept] = useState(() => readKept(key));
  const differs = ({ cedar, rules }: Texts): boolean => cedar !== current.cedar || rules !== current.rules;
  const isChanged = kept !== undefined && differs(kept);
  const { cedar, rules, basedOn } = isChanged ? kept : { ...current, basedOn: current.version };
  const keep = (next: Kept | undefined): void => {
    setKept(next);
    writeSetting(key, next ? JSON.stringify(next) : "");
  };

  useEffect(() => {
    if (!isChanged) return;
    const warn = (event: BeforeUnloadEvent): void => event.preventDefault();
    window.addEventListener("beforeunload", warn);
    return () => window.removeEventListener("beforeunload", warn);
  }, [isChanged]);

  return {
    texts: { cedar, rules },
    basedOn,
    isChanged,
    edit(change) {
      const next = { cedar, rules, basedOn, ...change };
      keep(differs(next) ? next : undefined);
    },
    discard: () => keep(undefined),
  };
}
