import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { toast } from "sonner";
import { EXPORT_PATH, WORKSPACE_HEADER } from "@/lib/api-headers";
import { describeOmissions, wholeExport } from "@/lib/data/csv-export";
import type { RowView } from "@/lib/data/row-view";
import { fetchAnswer, UNREACHABLE } from "../../api/create-client";
import { useTRPCClient } from "../../api/trpc";
import { useWorkspace } from "../../workspace/workspace-context";
import { Button } from "../../ui/button";
import { saveFile } from "../../ui/save-file";
import { counted } from "../dataset";

const NAMES_IN_NOTICE = 5;
const UNTIL_DISMISSED = { duration: Infinity, action: { label: "Close", onClick: (): void => undefined } };

/** Saves the view as CSV, once every row of it has come. */
export function ExportButton({ view }: { view: RowView }): ReactNode {
  const client = useTRPCClient();
  const { workspace } = useWorkspace();
  const [percent, setPercent] = useState(0);
  const underWay = useRef<AbortController>(null);

  const download = useMutation({
    async mutationFn({ signal }: AbortController) {
      setPercent(0);
      const summary = await client.datasets.exportSummary.query(view, { signal });
      const { fileName, rowCount, version } = summary;
      const headers = { [WORKSPACE_HEADER]: workspace.slug };
      const init = { method: "POST", headers, body: JSON.stringify({ ...view, version }), signal };
      const { ok, body } = await fetchAnswer(EXPORT_PATH, init, "text/csv");
      if (!ok || !body) throw new Error(UNREACHABLE);
      const onRows = (rows: number): void => setPercent(Math.floor((100 * rows) / Math.max(1, rowCount)));
      // Blobs are kept outside the page's memory, and on disk when they are large.
      const parts: Blob[] = [];
      for await (const bytes of wholeExport(body, rowCount, onRows)) parts.push(new Blob([bytes]));
      saveFile(fileName, new Blob(parts, { type: "text/csv" }));
      const description = describeOmissions(summary, NAMES_IN_NOTICE).join(" ");
      toast.success(`Exported ${counted(rowCount, "row")}`, description ? { description, ...UNTIL_DISMISSED } : {});
    },
    onError({ message }, { signal }) {
      if (!signal.aborted) toast.error("No file was saved", { description: message, ...UNTIL_DISMISSED });
    },
  });
  const toggle = (): void => {
    if (download.isPending) return underWay.current?.abort();
    underWay.current = new AbortController();
    download.mutate(underWay.current);
  };
  return (
    <Button size="sm" icon={download.isPending ? undefined : Download} className="tabular-nums" onClick={toggle}>
      {download.isPending ? `Cancel export (${percent}%)` : "Export CSV"}
    </Button>
  );
}
