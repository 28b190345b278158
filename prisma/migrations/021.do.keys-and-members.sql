CREATE TYPE "ApiKeyScope" AS ENUM ('full', 'no_admin', 'read_only');

ALTER TABLE "ApiKey" ADD COLUMN     "expiresAt" TIMESTAMPTZ(3),
ADD COLUMN     "scope" "ApiKeyScope" NOT NULL DEFAULT 'full';

ALTER TABLE "Invite" ADD COLUMN     "email" TEXT;

ALTER TABLE "Model" ADD COLUMN     "secretChangedAt" TIMESTAMPTZ(3);

ALTER TABLE "Room" ADD COLUMN     "isScratch" BOOLEAN NOT NULL DEFAULT false;

CREATE TABLE "AgentKey" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "personId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "lastUsedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "AgentKey_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "AgentKeySlice" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "keyId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "datasetId" TEXT NOT NULL,
    "fieldIds" TEXT[],
    "lockedIds" TEXT[],
    "scope" JSONB NOT NULL,

    CONSTRAINT "AgentKeySlice_pkey" PRIMARY KEY ("keyId","position")
);

CREATE UNIQUE INDEX "AgentKey_tokenHash_key" ON "AgentKey"("tokenHash");

CREATE INDEX "AgentKey_workspaceId_personId_idx" ON "AgentKey"("workspaceId", "personId");

CREATE UNIQUE INDEX "AgentKey_workspaceId_id_key" ON "AgentKey"("workspaceId", "id");

CREATE UNIQUE INDEX "AgentKey_workspaceId_name_key" ON "AgentKey"("workspaceId", "name");

CREATE INDEX "AgentKeySlice_datasetId_idx" ON "AgentKeySlice"("datasetId");

ALTER TABLE "AgentKey" ADD CONSTRAINT "AgentKey_workspaceId_personId_fkey" FOREIGN KEY ("workspaceId", "personId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "AgentKeySlice" ADD CONSTRAINT "AgentKeySlice_workspaceId_keyId_fkey" FOREIGN KEY ("workspaceId", "keyId") REFERENCES "AgentKey"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "AgentKeySlice" ADD CONSTRAINT "AgentKeySlice_workspaceId_datasetId_fkey" FOREIGN KEY ("workspaceId", "datasetId") REFERENCES "Dataset"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Member" ADD COLUMN     "hasLeft" BOOLEAN NOT NULL DEFAULT false;

CALL secure_workspace_table('AgentKey');
CALL secure_workspace_table('AgentKeySlice');

CREATE FUNCTION workspace_of_agent_key(token_hash text) RETURNS text LANGUAGE sql STABLE SECURITY DEFINER
RETURN (SELECT "workspaceId" FROM "AgentKey" WHERE "tokenHash" = $1);
REVOKE ALL ON ROUTINE workspace_of_agent_key FROM PUBLIC;
GRANT EXECUTE ON FUNCTION workspace_of_agent_key TO carrel_app;
