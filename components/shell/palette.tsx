"use client";

import { useQuery } from "@tanstack/react-query";
import { Command as Cmdk, defaultFilter } from "cmdk";
import { Database, FileText, Search } from "lucide-react";
import { useRouter } from "next/navigation";
import { type ReactNode, useState } from "react";
import { useTRPC } from "../api/trpc";
import { useRoomCommands } from "../rooms/tree/room-commands";
import { recentFirst, useRoomTree } from "../rooms/tree/use-room-tree";
import { type Hit, HitRow, useHits } from "./search-hits";
import { ShortcutKeys } from "./shortcuts";
import { seek } from "../workspace/sought-text";
import type { Command } from "../workspace/command";
import type { Commands } from "./use-commands";
import { useWorkspace } from "../workspace/workspace-context";

const ITEM = "flex min-h-9 cursor-pointer items-center gap-3 rounded-md px-2.5 aria-selected:bg-selected";
const HEADING = "px-2.5 pt-2 pb-1 text-xs font-medium text-muted";
/** The server has matched and ordered a hit already. It goes below whatever has the words in its name. */
const HIT = "hit ";
const HIT_SCORE = 0.001;

/** An item's value is its id, since two rooms may share a title. Only the label is searched. */
function byLabel(id: string, search: string, [label = ""]: string[] = []): number {
  return id.startsWith(HIT) ? HIT_SCORE : defaultFilter(label, search);
}

export function Palette({ commands, onClose }: { commands: Commands; onClose: () => void }): ReactNode {
  const { href } = useWorkspace();
  const router = useRouter();
  const trpc = useTRPC();
  const { tree, current } = useRoomTree();
  const { commandsFor } = useRoomCommands();
  const { data: datasets = [] } = useQuery(trpc.datasets.list.queryOptions());
  const open = (path: string) => () => router.push(href(path));
  const [typed, setTyped] = useState("");
  const found = useHits(typed);
  const hits = typed.trim() && !found.error ? (found.data ?? []) : [];
  const show = ({ roomId, snippet, marks: [mark] }: Hit): void => {
    onClose();
    seek(mark && { roomId, words: snippet.slice(...mark) });
    open(`rooms/${roomId}`)();
  };
  const groups: Record<string, (Command & { id?: string; detail?: string })[]> = {
    Rooms: recentFirst(tree.inside(null).map(({ room }) => room)).map(({ id, title, parentId }) => ({
      id,
      label: title,
      detail: tree.find(parentId)?.title,
      icon: FileText,
      run: open(`rooms/${id}`),
    })),
    "This room": current ? Object.values(commandsFor(current)) : [],
    Datasets: datasets.map(({ id, name }) => ({ id, label: name, icon: Database, run: open(`datasets/${id}`) })),
    "Go to": Object.values(commands.pages),
    Actions: [...Object.values(commands.actions), ...commands.themes],
  };
  return (
    <Cmdk label="Search" filter={byLabel} vimBindings={false} loop>
      <div className="flex items-center gap-3 border-b px-4">
        <Search className="text-muted" />
        <Cmdk.Input
          autoFocus
          value={typed}
          onValueChange={setTyped}
          maxLength={200}
          placeholder="Search rooms, datasets and actions"
          className="h-12 min-w-0 grow text-base outline-none placeholder:text-muted"
        />
      </div>
      <Cmdk.Empty className="pt-10 pb-7 text-center text-muted">
        {found.error?.message ?? (found.isFetching || !found.data ? "Searching…" : "Nothing was found.")}
      </Cmdk.Empty>
      <Cmdk.List className="max-h-[min(24rem,60vh)] scroll-py-8 overflow-y-auto p-1.5">
        {Object.entries(groups)
          .filter(([, items]) => items.length > 0)
          .map(([heading, items]) => (
            <Cmdk.Group key={heading} value={heading} heading={<p className={HEADING}>{heading}</p>}>
              {items.map(({ label, id = label, detail, icon: Icon, shortcut, run }) => (
                <Cmdk.Item
                  key={id}
                  value={id}
                  keywords={[label]}
                  className={ITEM}
                  onSelect={() => {
                    onClose();
                    run();
                  }}
                >
                  <Icon className="text-muted" />
                  <span className="truncate">{label}</span>
                  {detail && <span className="shrink-[4] truncate text-[13px] text-muted">in {detail}</span>}
                  <ShortcutKeys shortcut={shortcut} />
                </Cmdk.Item>
              ))}
            </Cmdk.Group>
          ))}
        {hits.length > 0 && (
          <Cmdk.Group value="In rooms" heading={<p className={HEADING}>In rooms</p>}>
            {hits.map((hit, at) => (
              // Its place is in its value, so that a new order is a new item and not an old one that was sorted elsewhere.
              <Cmdk.Item
                key={`${at} ${hit.blockId ?? hit.roomId}`}
                value={`${HIT}${at} ${hit.blockId ?? hit.roomId}`}
                className={ITEM}
                onSelect={() => show(hit)}
              >
                <HitRow hit={hit} />
              </Cmdk.Item>
            ))}
          </Cmdk.Group>
        )}
      </Cmdk.List>
    </Cmdk>
  );
}
