import type { Command } from "commander";
import { withApi } from "./client";
import { printResult } from "./output";
import { textTable } from "./text-table";

export function addSearchCommand(program: Command): void {
  program
    .command("search")
    .description("find words in the rooms that you can open, and in the sealed blocks that you are cleared for")
    .argument("<text...>")
    .action((words: string[]) =>
      withApi(async (api) => {
        const hits = await api.search.find.query({ text: words.join(" ") });
        const rows = hits.map(({ roomId, title, snippet }) => [roomId, title, snippet]);
        printResult(hits, hits.length > 0 ? textTable(["room", "title", "text"], rows) : "Nothing was found.");
      }),
    );
}
