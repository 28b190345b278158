CREATE TYPE "MemberRole" AS ENUM ('member', 'admin');

CREATE TYPE "RoomRole" AS ENUM ('viewer', 'editor');

CREATE TYPE "FieldType" AS ENUM ('text', 'integer', 'decimal', 'boolean', 'date', 'timestamp');

CREATE TYPE "GrantOrigin" AS ENUM ('owner', 'direct', 'request');

CREATE TYPE "RequestStatus" AS ENUM ('draft', 'pending', 'approved', 'denied', 'withdrawn');

CREATE TYPE "RunStatus" AS ENUM ('queued', 'running', 'waiting', 'succeeded', 'failed', 'timed_out', 'cancelled');

CREATE TABLE "Installation" (
    "id" INTEGER NOT NULL DEFAULT 1,
    "secretCheck" TEXT NOT NULL,
    "setupToken" TEXT,

    CONSTRAINT "Installation_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Person" (
    "id" TEXT NOT NULL,
    "email" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "isOperator" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Person_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Password" (
    "personId" TEXT NOT NULL,
    "hash" TEXT NOT NULL,

    CONSTRAINT "Password_pkey" PRIMARY KEY ("personId")
);

CREATE TABLE "OwnerKey" (
    "personId" TEXT NOT NULL,
    "wrapped" JSONB NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "OwnerKey_pkey" PRIMARY KEY ("personId")
);

CREATE TABLE "SignIn" (
    "id" TEXT NOT NULL,
    "personId" TEXT NOT NULL,
    "samplePersonId" TEXT,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "SignIn_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "RateLimit" (
    "key" VARCHAR(255) NOT NULL,
    "points" INTEGER NOT NULL DEFAULT 0,
    "expire" BIGINT,

    CONSTRAINT "RateLimit_pkey" PRIMARY KEY ("key")
);

CREATE TABLE "WorkerPool" (
    "id" TEXT NOT NULL,
    "beatAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "WorkerPool_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Workspace" (
    "id" TEXT NOT NULL,
    "slug" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Workspace_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Member" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "personId" TEXT NOT NULL,
    "role" "MemberRole" NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Member_pkey" PRIMARY KEY ("workspaceId","personId")
);

CREATE TABLE "Invite" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "tokenHash" TEXT NOT NULL,
    "role" "MemberRole" NOT NULL,
    "note" TEXT NOT NULL,
    "createdById" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "usedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Invite_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "ApiKey" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "personId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "tokenHash" TEXT NOT NULL,
    "lastUsedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "ApiKey_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Sample" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "creatorId" TEXT,
    "personIds" TEXT[],
    "passphrase" TEXT NOT NULL,

    CONSTRAINT "Sample_pkey" PRIMARY KEY ("workspaceId")
);

CREATE TABLE "JournalKey" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "publicKey" TEXT NOT NULL,
    "privateKey" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "JournalKey_pkey" PRIMARY KEY ("workspaceId","publicKey")
);

CREATE TABLE "JournalEntry" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "seq" INTEGER NOT NULL,
    "type" TEXT NOT NULL,
    "body" TEXT NOT NULL,
    "hash" TEXT NOT NULL,
    "signature" TEXT NOT NULL,

    CONSTRAINT "JournalEntry_pkey" PRIMARY KEY ("workspaceId","seq")
);

CREATE TABLE "Room" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "title" TEXT NOT NULL,
    "ownerId" TEXT NOT NULL,
    "everyoneRole" "RoomRole",
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Room_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "RoomShare" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "roomId" TEXT NOT NULL,
    "personId" TEXT NOT NULL,
    "role" "RoomRole" NOT NULL,

    CONSTRAINT "RoomShare_pkey" PRIMARY KEY ("roomId","personId")
);

CREATE TABLE "RoomUpdate" (
    "id" BIGSERIAL NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "roomId" TEXT NOT NULL,
    "data" BYTEA NOT NULL,
    "isSnapshot" BOOLEAN NOT NULL DEFAULT false,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "RoomUpdate_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Block" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "roomId" TEXT NOT NULL,
    "label" JSONB NOT NULL,
    "content" TEXT NOT NULL,
    "byline" JSONB NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Block_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Upload" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "personId" TEXT NOT NULL,
    "fileName" TEXT NOT NULL,
    "progress" DOUBLE PRECISION NOT NULL DEFAULT 0,
    "findings" TEXT NOT NULL DEFAULT '[]',
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Upload_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "UploadChunk" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "uploadId" TEXT NOT NULL,
    "seq" INTEGER NOT NULL,
    "data" BYTEA NOT NULL,

    CONSTRAINT "UploadChunk_pkey" PRIMARY KEY ("uploadId","seq")
);

CREATE TABLE "Dataset" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "name" TEXT NOT NULL,
    "ownerId" TEXT NOT NULL,
    "rootPublicKey" TEXT NOT NULL,
    "keyVersion" INTEGER NOT NULL DEFAULT 1,
    "tableName" TEXT NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Dataset_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Field" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "datasetId" TEXT NOT NULL,
    "id" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "type" "FieldType" NOT NULL,
    "locked" BOOLEAN NOT NULL,
    "position" INTEGER NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "removed" BOOLEAN NOT NULL DEFAULT false,

    CONSTRAINT "Field_pkey" PRIMARY KEY ("datasetId","id")
);

CREATE TABLE "Grant" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "datasetId" TEXT NOT NULL,
    "holderId" TEXT NOT NULL,
    "fieldIds" TEXT[],
    "scope" JSONB NOT NULL,
    "origin" "GrantOrigin" NOT NULL,
    "forEveryone" BOOLEAN NOT NULL DEFAULT false,
    "token" TEXT NOT NULL,
    "revocationId" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "revokedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Grant_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Allowance" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "datasetId" TEXT NOT NULL,
    "modelId" TEXT NOT NULL,
    "includesLocked" BOOLEAN NOT NULL,
    "addressVersion" INTEGER NOT NULL,
    "secretVersion" INTEGER,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Allowance_pkey" PRIMARY KEY ("datasetId","modelId")
);

CREATE TABLE "AccessRequest" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "datasetId" TEXT NOT NULL,
    "askerId" TEXT NOT NULL,
    "status" "RequestStatus" NOT NULL,
    "needsGrant" BOOLEAN NOT NULL,
    "fieldIds" TEXT[],
    "ttlSeconds" INTEGER NOT NULL,
    "scope" JSONB NOT NULL,
    "reason" TEXT NOT NULL,
    "scopeLabel" JSONB NOT NULL,
    "reasonLabel" JSONB NOT NULL,
    "modelId" TEXT,
    "blockId" TEXT,
    "note" TEXT,
    "sentAt" TIMESTAMPTZ(3),
    "decidedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "AccessRequest_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Model" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "name" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "providerModel" TEXT NOT NULL,
    "url" TEXT,
    "secret" TEXT,
    "addressVersion" INTEGER NOT NULL DEFAULT 1,
    "secretVersion" INTEGER NOT NULL DEFAULT 1,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Model_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Agent" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "name" TEXT NOT NULL,
    "instructions" TEXT NOT NULL,
    "modelId" TEXT NOT NULL,
    "tools" TEXT[],
    "maxSteps" INTEGER NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Agent_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Run" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "roomId" TEXT NOT NULL,
    "blockId" TEXT NOT NULL,
    "personId" TEXT NOT NULL,
    "via" JSONB NOT NULL,
    "agent" JSONB NOT NULL,
    "status" "RunStatus" NOT NULL,
    "attempt" INTEGER NOT NULL DEFAULT 0,
    "requestId" TEXT,
    "endedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Run_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "RunStep" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "runId" TEXT NOT NULL,
    "seq" INTEGER NOT NULL,
    "message" TEXT NOT NULL,
    "inputTokens" INTEGER NOT NULL DEFAULT 0,
    "outputTokens" INTEGER NOT NULL DEFAULT 0,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "RunStep_pkey" PRIMARY KEY ("runId","seq")
);

CREATE UNIQUE INDEX "Person_email_key" ON "Person"("email");

CREATE INDEX "SignIn_personId_idx" ON "SignIn"("personId");

CREATE UNIQUE INDEX "Workspace_slug_key" ON "Workspace"("slug");

CREATE INDEX "Member_personId_idx" ON "Member"("personId");

CREATE UNIQUE INDEX "Invite_tokenHash_key" ON "Invite"("tokenHash");

CREATE INDEX "Invite_workspaceId_idx" ON "Invite"("workspaceId");

CREATE UNIQUE INDEX "ApiKey_tokenHash_key" ON "ApiKey"("tokenHash");

CREATE INDEX "ApiKey_workspaceId_personId_idx" ON "ApiKey"("workspaceId", "personId");

CREATE UNIQUE INDEX "Room_workspaceId_id_key" ON "Room"("workspaceId", "id");

CREATE INDEX "RoomShare_workspaceId_personId_idx" ON "RoomShare"("workspaceId", "personId");

CREATE INDEX "RoomUpdate_roomId_id_idx" ON "RoomUpdate"("roomId", "id");

CREATE INDEX "Block_roomId_idx" ON "Block"("roomId");

CREATE UNIQUE INDEX "Block_workspaceId_id_key" ON "Block"("workspaceId", "id");

CREATE UNIQUE INDEX "Upload_workspaceId_id_key" ON "Upload"("workspaceId", "id");

CREATE UNIQUE INDEX "Dataset_tableName_key" ON "Dataset"("tableName");

CREATE UNIQUE INDEX "Dataset_workspaceId_id_key" ON "Dataset"("workspaceId", "id");

CREATE UNIQUE INDEX "Dataset_workspaceId_name_key" ON "Dataset"("workspaceId", "name");

CREATE INDEX "Grant_workspaceId_holderId_idx" ON "Grant"("workspaceId", "holderId");

CREATE INDEX "Grant_datasetId_idx" ON "Grant"("datasetId");

CREATE UNIQUE INDEX "Grant_workspaceId_revocationId_key" ON "Grant"("workspaceId", "revocationId");

CREATE INDEX "AccessRequest_datasetId_status_idx" ON "AccessRequest"("datasetId", "status");

CREATE INDEX "AccessRequest_workspaceId_askerId_idx" ON "AccessRequest"("workspaceId", "askerId");

CREATE UNIQUE INDEX "Model_workspaceId_id_key" ON "Model"("workspaceId", "id");

CREATE UNIQUE INDEX "Model_workspaceId_name_key" ON "Model"("workspaceId", "name");

CREATE UNIQUE INDEX "Agent_workspaceId_name_key" ON "Agent"("workspaceId", "name");

CREATE INDEX "Run_requestId_idx" ON "Run"("requestId");

CREATE UNIQUE INDEX "Run_workspaceId_id_key" ON "Run"("workspaceId", "id");

CREATE UNIQUE INDEX "Run_workspaceId_blockId_key" ON "Run"("workspaceId", "blockId");

ALTER TABLE "Password" ADD CONSTRAINT "Password_personId_fkey" FOREIGN KEY ("personId") REFERENCES "Person"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "OwnerKey" ADD CONSTRAINT "OwnerKey_personId_fkey" FOREIGN KEY ("personId") REFERENCES "Person"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "SignIn" ADD CONSTRAINT "SignIn_personId_fkey" FOREIGN KEY ("personId") REFERENCES "Person"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Member" ADD CONSTRAINT "Member_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Member" ADD CONSTRAINT "Member_personId_fkey" FOREIGN KEY ("personId") REFERENCES "Person"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

ALTER TABLE "Invite" ADD CONSTRAINT "Invite_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ApiKey" ADD CONSTRAINT "ApiKey_workspaceId_personId_fkey" FOREIGN KEY ("workspaceId", "personId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Sample" ADD CONSTRAINT "Sample_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "JournalKey" ADD CONSTRAINT "JournalKey_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "JournalEntry" ADD CONSTRAINT "JournalEntry_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Room" ADD CONSTRAINT "Room_workspaceId_ownerId_fkey" FOREIGN KEY ("workspaceId", "ownerId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "RoomShare" ADD CONSTRAINT "RoomShare_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "RoomShare" ADD CONSTRAINT "RoomShare_workspaceId_personId_fkey" FOREIGN KEY ("workspaceId", "personId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "RoomUpdate" ADD CONSTRAINT "RoomUpdate_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Block" ADD CONSTRAINT "Block_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Upload" ADD CONSTRAINT "Upload_workspaceId_personId_fkey" FOREIGN KEY ("workspaceId", "personId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "UploadChunk" ADD CONSTRAINT "UploadChunk_workspaceId_uploadId_fkey" FOREIGN KEY ("workspaceId", "uploadId") REFERENCES "Upload"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Dataset" ADD CONSTRAINT "Dataset_workspaceId_ownerId_fkey" FOREIGN KEY ("workspaceId", "ownerId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Field" ADD CONSTRAINT "Field_workspaceId_datasetId_fkey" FOREIGN KEY ("workspaceId", "datasetId") REFERENCES "Dataset"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Grant" ADD CONSTRAINT "Grant_workspaceId_datasetId_fkey" FOREIGN KEY ("workspaceId", "datasetId") REFERENCES "Dataset"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Grant" ADD CONSTRAINT "Grant_workspaceId_holderId_fkey" FOREIGN KEY ("workspaceId", "holderId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Allowance" ADD CONSTRAINT "Allowance_workspaceId_datasetId_fkey" FOREIGN KEY ("workspaceId", "datasetId") REFERENCES "Dataset"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Allowance" ADD CONSTRAINT "Allowance_workspaceId_modelId_fkey" FOREIGN KEY ("workspaceId", "modelId") REFERENCES "Model"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "AccessRequest" ADD CONSTRAINT "AccessRequest_workspaceId_datasetId_fkey" FOREIGN KEY ("workspaceId", "datasetId") REFERENCES "Dataset"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "AccessRequest" ADD CONSTRAINT "AccessRequest_workspaceId_askerId_fkey" FOREIGN KEY ("workspaceId", "askerId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Model" ADD CONSTRAINT "Model_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Agent" ADD CONSTRAINT "Agent_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Agent" ADD CONSTRAINT "Agent_workspaceId_modelId_fkey" FOREIGN KEY ("workspaceId", "modelId") REFERENCES "Model"("workspaceId", "id") ON DELETE NO ACTION ON UPDATE CASCADE;

ALTER TABLE "Run" ADD CONSTRAINT "Run_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Run" ADD CONSTRAINT "Run_workspaceId_blockId_fkey" FOREIGN KEY ("workspaceId", "blockId") REFERENCES "Block"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Run" ADD CONSTRAINT "Run_workspaceId_personId_fkey" FOREIGN KEY ("workspaceId", "personId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "RunStep" ADD CONSTRAINT "RunStep_workspaceId_runId_fkey" FOREIGN KEY ("workspaceId", "runId") REFERENCES "Run"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

