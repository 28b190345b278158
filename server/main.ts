import type { Server } from "node:http";
import { expireRequest } from "./access/requests/expire-request";
import { sendRequestMail } from "./access/requests/request-mail";
import { mountDoors, type Pages } from "./api/doors";
import { withSignIn } from "./api/sign-in-door";
import { dropAbandonedTable } from "./datasets/load-table";
import { datasetTools } from "./datasets/tools";
import { expireUpload } from "./datasets/uploads";
import { setCatalogue } from "./gate/catalogue";
import type { Tool } from "./gate/define-tool";
import { createGate } from "./gate/gate";
import { sendApprovalMail } from "./gate/waits/approval-mail";
import { waitJobs } from "./gate/waits/wait-jobs";
import { deliverJournal } from "./journal/webhook/deliver-journal";
import { type Machine, startReporting } from "./operator/health/report-self";
import { followNetwork } from "./operator/network/network-settings";
import { finishDeletion } from "./operator/workspaces/delete-workspace";
import { runAs } from "./platform/actor";
import { openDatabase } from "./platform/database";
import { listenForChanges } from "./platform/events";
import { startJobs } from "./platform/jobs";
import { adoptSecret } from "./platform/secrets";
import { setSite, type Site } from "./platform/site";
import { applyRelease } from "./releases/decide-release";
import { blockTools } from "./rooms/blocks/tools";
import { cutDueVersion, keepVersions } from "./rooms/history/keep-versions";
import { closeDocuments } from "./rooms/live-documents";
import { tellOfEdits } from "./rooms/room-edited";
import { roomTools } from "./rooms/tools";
import { advanceLine } from "./runs/advance-line";
import { executeRuns } from "./runs/execute-run";
import { startSandboxes } from "./runs/sandboxes";
import { settleAnswer } from "./runs/settle-answer";
import { wakeRuns } from "./runs/wake-runs";
import { indexRoom } from "./search/index-room";
import { searchTools } from "./search/tools";
import { sendConfirmationMail } from "./sign-on/confirm-email";
import { sendSignUpMail } from "./sign-on/sign-up";
import { finishAccepting } from "./suggestions/decide-suggestions";
import { settleSelection } from "./suggestions/settle-selection";
import { suggestionTools } from "./suggestions/tools";
import { sendBudgetMail } from "./usage/budget-mail";
import { sendInviteMail } from "./workspaces/invite-mail";
import { sendResetMail } from "./workspaces/reset-mail";

export interface HostSettings {
  /** Already listening, with no handlers of its own. */
  server: Server;
  site: Site;
  /** Already migrated. */
  databaseUrl: string;
  secret: string;
  /** For the health page. */
  machine: Machine;
  pages: Pages;
  /** Offered beside the built-in ones. */
  moreTools?: Tool[];
}

/** Wires the features together and serves them. Returns the way to stop. */
export async function startHost({
  server,
  site,
  databaseUrl,
  secret,
  machine,
  pages,
  moreTools = [],
}: HostSettings): Promise<() => Promise<void>> {
  const started: (() => Promise<void> | void)[] = [];
  const stop = async (): Promise<void> => {
    for (const stopPart of started.splice(0).reverse()) await stopPart();
  };
  try {
    setSite(site);
    started.push(await openDatabase(databaseUrl));
    await runAs({ kind: "system" }, () => adoptSecret(secret));
    started.push(await listenForChanges(databaseUrl));
    started.push(await followNetwork());
    started.push(closeDocuments);
    started.push(await startSandboxes());
    const tools = [...datasetTools, ...roomTools, ...blockTools, ...searchTools, ...suggestionTools, ...moreTools];
    setCatalogue(tools.map(({ contract }) => contract));
    started.push(
      await startJobs(
        databaseUrl,
        [
          ...wakeRuns,
          advanceLine,
          ...waitJobs,
          expireRequest,
          settleAnswer,
          applyRelease,
          settleSelection,
          finishAccepting,
          expireUpload,
          dropAbandonedTable,
          finishDeletion,
        ],
        4,
      ),
    );
    started.push(await startJobs(databaseUrl, [tellOfEdits([indexRoom, keepVersions]), cutDueVersion], 2));
    // A mail server that hangs must not hold up the other jobs.
    started.push(
      await startJobs(
        databaseUrl,
        [
          sendRequestMail,
          sendApprovalMail,
          sendBudgetMail,
          sendInviteMail,
          sendResetMail,
          sendSignUpMail,
          sendConfirmationMail,
        ],
        2,
      ),
    );
    // Nor must a webhook that hangs.
    started.push(await startJobs(databaseUrl, [deliverJournal], 8));
    // A run holds its worker for as long as its model takes, so runs have workers of their own.
    started.push(await startJobs(databaseUrl, [executeRuns(createGate(tools))], 32));
    started.push(await startReporting(machine, databaseUrl));
    started.push(mountDoors(server, withSignIn(pages)));
    return stop;
  } catch (error) {
    await stop();
    throw error;
  }
}
