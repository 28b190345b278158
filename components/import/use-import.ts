import { useMutation, type UseMutationResult, useQueryClient } from "@tanstack/react-query";
import { useEffect, useRef, useState } from "react";
import { FILES_PATH, type RoomFileView } from "@/lib/editor/file-address";
import type { ImportEntry, ImportOptions, ImportTarget } from "@/lib/import/import-types";
import { runImport } from "@/lib/import/run-import";
import { postFile } from "../api/post-file";
import { showsOwnError } from "../api/query-client";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { type ChosenFiles, sourceOf } from "./chosen-files";

export interface Importing {
  job: UseMutationResult<ImportEntry[], Error, Promise<ChosenFiles> | ChosenFiles>;
  progress?: { path: string; done: number };
  stop: () => void;
}

/** The browser reads the files, so the import goes on while the page is open, and stops when it is left. */
export function useImport(options: Pick<ImportOptions, "parentId" | "encoding">): Importing {
  const [trpc, client, queryClient] = [useTRPC(), useTRPCClient(), useQueryClient()];
  const { workspace } = useWorkspace();
  const stopping = useRef<AbortController>(null);
  const [progress, setProgress] = useState<Importing["progress"]>();
  useEffect(() => () => stopping.current?.abort(), []);

  const job: Importing["job"] = useMutation({
    ...showsOwnError,
    async mutationFn(chosen) {
      const { signal } = (stopping.current = new AbortController());
      setProgress(undefined);
      const target: ImportTarget = {
        addRoom: (file) => client.imports.addRoom.mutate(file),
        relink: (roomId, changes) => client.imports.relink.mutate({ roomId, changes }),
        async upload(room, name, content) {
          const url = `${FILES_PATH}?${new URLSearchParams({ room, name }).toString()}`;
          const sending = { signal, onProgress: () => undefined };
          const stored = await postFile<RoomFileView>(url, workspace.slug, new File([content], name), sending);
          if (!stored) throw new Error("The import was stopped.");
          return stored.address;
        },
      };
      const onProgress = (path: string, done: number): void => setProgress({ path, done });
      return runImport(sourceOf(await chosen), target, { ...options, signal, onProgress });
    },
    onSettled: () => queryClient.invalidateQueries(trpc.rooms.list.queryFilter()),
  });

  useEffect(() => {
    if (!job.isPending) return;
    const warn = (event: BeforeUnloadEvent): void => event.preventDefault();
    addEventListener("beforeunload", warn);
    return () => removeEventListener("beforeunload", warn);
  }, [job.isPending]);
  return { job, progress, stop: () => stopping.current?.abort() };
}
