import { once } from "node:events";
import type { Command } from "commander";

export function addOperatorCommands(program: Command): void {
  program
    .command("serve")
    .description("run the server")
    .option("--demo", "add the sample company")
    .action(async () => {
      const [{ serve }, { readConfig }] = await Promise.all([
        import("@/server/serve"),
        import("@/server/platform/config"),
      ]);
      await serve(readConfig(process.env), Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]));
    });
}
