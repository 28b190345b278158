CREATE TYPE "GateCallState" AS ENUM ('held', 'dispatched', 'paused', 'done', 'failed', 'denied');

CREATE TYPE "GateDecision" AS ENUM ('allow', 'deny', 'modify', 'step_up', 'defer');

CREATE TYPE "CallWaitKind" AS ENUM ('approval', 'deferral');

CREATE TYPE "CallWaitStatus" AS ENUM ('open', 'approved', 'declined', 'released', 'passed', 'expired', 'withdrawn');

ALTER TABLE "Agent" ADD COLUMN     "maxSeconds" INTEGER NOT NULL DEFAULT 900,
ADD COLUMN     "maxTokens" INTEGER NOT NULL DEFAULT 2000000,
ADD COLUMN     "maxToolCalls" INTEGER NOT NULL DEFAULT 250;

ALTER TABLE "Model" ADD COLUMN     "embeddingModel" TEXT;

ALTER TABLE "Run" ADD COLUMN     "workedMs" INTEGER NOT NULL DEFAULT 0;

CREATE TABLE "PolicyVersion" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "version" INTEGER NOT NULL,
    "cedar" TEXT NOT NULL,
    "rules" TEXT NOT NULL,
    "note" TEXT NOT NULL,
    "authorId" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "PolicyVersion_pkey" PRIMARY KEY ("workspaceId","version")
);

CREATE TABLE "GateCall" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "runId" TEXT NOT NULL,
    "step" INTEGER NOT NULL,
    "tool" TEXT,
    "version" INTEGER,
    "state" "GateCallState" NOT NULL,
    "decision" "GateDecision" NOT NULL DEFAULT 'allow',
    "policyIds" TEXT[],
    "policyVersion" INTEGER,
    "label" JSONB NOT NULL,
    "summary" TEXT NOT NULL,
    "proposed" TEXT,
    "arguments" TEXT,
    "invocation" TEXT,
    "mixedScripts" TEXT[],
    "salt" TEXT NOT NULL,
    "proposedFacts" TEXT,
    "facts" TEXT,
    "events" TEXT NOT NULL,
    "happened" TEXT NOT NULL,
    "notes" TEXT[],
    "reason" TEXT,
    "recoveries" INTEGER NOT NULL,
    "durationMs" INTEGER,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "GateCall_pkey" PRIMARY KEY ("workspaceId","runId","step")
);

CREATE TABLE "CallWait" (
    "id" TEXT NOT NULL,
    "seq" BIGSERIAL NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "runId" TEXT NOT NULL,
    "step" INTEGER NOT NULL,
    "tool" TEXT NOT NULL,
    "kind" "CallWaitKind" NOT NULL,
    "status" "CallWaitStatus" NOT NULL DEFAULT 'open',
    "reasons" TEXT[],
    "needs" JSONB NOT NULL DEFAULT '[]',
    "approverIds" TEXT[] DEFAULT ARRAY[]::TEXT[],
    "fingerprint" TEXT,
    "decidedById" TEXT,
    "note" TEXT,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "endedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "CallWait_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "FlowMark" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "target" TEXT NOT NULL,
    "mark" TEXT NOT NULL,

    CONSTRAINT "FlowMark_pkey" PRIMARY KEY ("workspaceId","target","mark")
);

CREATE TABLE "ToolBreaker" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "tool" TEXT NOT NULL,
    "resource" TEXT NOT NULL,
    "failures" INTEGER NOT NULL,
    "openUntil" TIMESTAMPTZ(3),

    CONSTRAINT "ToolBreaker_pkey" PRIMARY KEY ("workspaceId","tool","resource")
);

CREATE INDEX "GateCall_workspaceId_createdAt_idx" ON "GateCall"("workspaceId", "createdAt");

CREATE INDEX "CallWait_runId_step_idx" ON "CallWait"("runId", "step");

CREATE INDEX "CallWait_workspaceId_status_idx" ON "CallWait"("workspaceId", "status");

CREATE INDEX "CallWait_approverIds_idx" ON "CallWait" USING GIN ("approverIds");

ALTER TABLE "PolicyVersion" ADD CONSTRAINT "PolicyVersion_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "GateCall" ADD CONSTRAINT "GateCall_workspaceId_runId_fkey" FOREIGN KEY ("workspaceId", "runId") REFERENCES "Run"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "CallWait" ADD CONSTRAINT "CallWait_workspaceId_runId_step_fkey" FOREIGN KEY ("workspaceId", "runId", "step") REFERENCES "GateCall"("workspaceId", "runId", "step") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "FlowMark" ADD CONSTRAINT "FlowMark_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ToolBreaker" ADD CONSTRAINT "ToolBreaker_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL secure_workspace_table('PolicyVersion');
CALL secure_workspace_table('GateCall');
CALL secure_workspace_table('CallWait');
CALL secure_workspace_table('FlowMark');
CALL secure_workspace_table('ToolBreaker');
GRANT USAGE ON SEQUENCE "CallWait_seq_seq" TO carrel_app;
REVOKE UPDATE, DELETE ON "PolicyVersion" FROM carrel_app;
