CREATE TYPE "BudgetScope" AS ENUM ('workspace', 'each_person', 'person', 'agent');

CREATE TYPE "BudgetUnit" AS ENUM ('cost', 'tokens');

ALTER TABLE "Model" ADD COLUMN     "embeddingPrice" INTEGER,
ADD COLUMN     "inputPrice" INTEGER,
ADD COLUMN     "outputPrice" INTEGER;

ALTER TABLE "Run" ADD COLUMN     "costMicros" BIGINT NOT NULL DEFAULT 0,
ADD COLUMN     "inputTokens" BIGINT NOT NULL DEFAULT 0,
ADD COLUMN     "isInLine" BOOLEAN NOT NULL DEFAULT false,
ADD COLUMN     "outputTokens" BIGINT NOT NULL DEFAULT 0,
ADD COLUMN     "unpricedTokens" BIGINT NOT NULL DEFAULT 0;

CREATE TABLE "UsageDay" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "day" DATE NOT NULL,
    "personId" TEXT NOT NULL,
    "agentId" TEXT NOT NULL,
    "modelId" TEXT NOT NULL,
    "agentName" TEXT NOT NULL,
    "modelName" TEXT NOT NULL,
    "runs" INTEGER NOT NULL,
    "denials" INTEGER NOT NULL,
    "inputTokens" BIGINT NOT NULL,
    "outputTokens" BIGINT NOT NULL,
    "unpricedTokens" BIGINT NOT NULL,
    "costMicros" BIGINT NOT NULL,

    CONSTRAINT "UsageDay_pkey" PRIMARY KEY ("workspaceId","day","personId","agentId","modelId")
);

CREATE TABLE "Budget" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "scope" "BudgetScope" NOT NULL,
    "subjectId" TEXT NOT NULL,
    "unit" "BudgetUnit" NOT NULL,
    "amount" BIGINT NOT NULL,
    "warnPercent" INTEGER NOT NULL,

    CONSTRAINT "Budget_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "BudgetAlert" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "month" DATE NOT NULL,
    "key" TEXT NOT NULL,

    CONSTRAINT "BudgetAlert_pkey" PRIMARY KEY ("workspaceId","month","key")
);

CREATE UNIQUE INDEX "Budget_workspaceId_scope_subjectId_unit_key" ON "Budget"("workspaceId", "scope", "subjectId", "unit");

CREATE INDEX "Run_workspaceId_createdAt_id_idx" ON "Run"("workspaceId", "createdAt", "id");

CREATE INDEX "Run_workspaceId_status_createdAt_idx" ON "Run"("workspaceId", "status", "createdAt");

ALTER TABLE "UsageDay" ADD CONSTRAINT "UsageDay_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Budget" ADD CONSTRAINT "Budget_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "BudgetAlert" ADD CONSTRAINT "BudgetAlert_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL secure_workspace_table('UsageDay');
CALL secure_workspace_table('Budget');
CALL secure_workspace_table('BudgetAlert');

-- Earlier runs had no prices, so their tokens cost nothing.
UPDATE "Run" SET "inputTokens" = input, "outputTokens" = output, "unpricedTokens" = input + output
FROM (SELECT "runId", sum("inputTokens") input, sum("outputTokens") output FROM "RunStep" GROUP BY 1) steps
WHERE "runId" = id AND input + output > 0;

-- A step is matched as text, since it can hold characters that the JSON types refuse.
INSERT INTO "UsageDay"
SELECT run."workspaceId", (at AT TIME ZONE 'UTC')::date, "personId",
  coalesce(agent ->> 'id', ''), coalesce(agent #>> '{model,id}', ''),
  max(agent ->> 'name'), coalesce(max(agent #>> '{model,name}'), ''),
  sum(runs), sum(denials), sum(input), sum(output), sum(input) + sum(output), 0
FROM "Run" run JOIN (
  SELECT id "runId", "createdAt" at, 1 runs, 0 denials, 0 input, 0 output FROM "Run"
  UNION ALL
  SELECT "runId", "createdAt", 0, 0, "inputTokens", "outputTokens" FROM "RunStep"
  WHERE "inputTokens" > 0 OR "outputTokens" > 0
  UNION ALL
  SELECT step."runId", step."createdAt", 0, 1, 0, 0
  FROM "RunStep" step LEFT JOIN "GateCall" gate
    ON (gate."workspaceId", gate."runId", gate.step) = (step."workspaceId", step."runId", step.seq)
  WHERE gate.state = 'denied' OR message ~
    '^\{"role":"tool",("\w+":"(\\.|[^"\\])*",)*"outcome":\{"ok":false,"error":\{"code":"(access_denied|field_locked)"'
) counted ON "runId" = run.id
GROUP BY 1, 2, 3, 4, 5;
