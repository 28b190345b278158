"use client";

import { useQuery } from "@tanstack/react-query";
import { useSearchParams } from "next/navigation";
import { type ReactNode, useState } from "react";
import { allows } from "@/lib/room-roles";
import { MAX_ROOM_DEPTH, roomTree } from "@/lib/room-tree";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { Field } from "../ui/field";
import { FormError } from "../ui/form";
import { Select } from "../ui/input";
import { Page, PageHeader } from "../ui/page";
import { Progress } from "../ui/progress";
import { ImportDrop } from "./import-drop";
import { ImportReport } from "./import-report";
import { useImport } from "./use-import";

const ENCODINGS = {
  "windows-1252": "Western European",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-1257": "Baltic",
  "windows-874": "Thai",
  shift_jis: "Japanese",
  "euc-kr": "Korean",
  gb18030: "Simplified Chinese",
  big5: "Traditional Chinese",
  macintosh: "Classic Mac",
};

function ParentField({ value, onChange }: { value: string; onChange: (roomId: string) => void }): ReactNode {
  const rooms = useQuery(useTRPC().rooms.list.queryOptions()).data ?? [];
  const places = roomTree(rooms)
    .inside(null)
    .filter(({ room, level }) => allows(room.access, "editor") && level < MAX_ROOM_DEPTH);
  return (
    <Field label="Put them inside" hint={value ? "They start with that room's sharing." : "They start private."}>
      <Select value={value} onChange={({ target }) => onChange(target.value)}>
        <option value="">No room</option>
        {places.map(({ room, level }) => (
          <option key={room.id} value={room.id}>
            {"\u2003".repeat(level - 1) + room.title}
          </option>
        ))}
      </Select>
    </Field>
  );
}

export function ImportPage(): ReactNode {
  const [parentId, setParentId] = useState(useSearchParams().get("inside") ?? "");
  const [encoding, setEncoding] = useState("");
  const { job, progress, stop } = useImport({ parentId: parentId || undefined, encoding: encoding || undefined });
  return (
    <Page>
      <PageHeader
        title="Import Markdown"
        description="Each file becomes a room, and each folder a room that holds others."
      />
      {job.isPending && (
        <div className="card flex items-center gap-4 p-5">
          <Progress label={progress ? `Importing ${progress.path}` : "Reading the files"} done={progress?.done} />
          <Button onClick={stop}>Stop</Button>
        </div>
      )}
      {job.isSuccess && <ImportReport entries={job.data} onAgain={job.reset} />}
      {(job.isIdle || job.isError) && (
        <div className="flex flex-col gap-4">
          <div className="grid gap-4 sm:grid-cols-2">
            <ParentField value={parentId} onChange={setParentId} />
            <Field label="Encoding of older files" hint="Files in Unicode are always recognised.">
              <Select value={encoding} onChange={({ target }) => setEncoding(target.value)}>
                <option value="">Detect</option>
                {Object.entries(ENCODINGS).map(([name, label]) => (
                  <option key={name} value={name}>
                    {label} ({name})
                  </option>
                ))}
              </Select>
            </Field>
          </div>
          <FormError error={job.error} />
          <ImportDrop onChosen={job.mutate} />
        </div>
      )}
    </Page>
  );
}
