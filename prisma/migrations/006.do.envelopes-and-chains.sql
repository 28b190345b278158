ALTER TYPE "GrantOrigin" ADD VALUE 'envelope';
ALTER TYPE "GrantOrigin" ADD VALUE 'passed';

ALTER TABLE "Grant" ADD COLUMN     "envelopeId" TEXT,
ADD COLUMN     "keyVersion" INTEGER NOT NULL DEFAULT 1,
ADD COLUMN     "parentId" TEXT,
ADD COLUMN     "passToIds" TEXT[] DEFAULT ARRAY[]::TEXT[];

ALTER TABLE "JournalEntry" ADD COLUMN     "datasetId" TEXT;

ALTER TABLE "Member" ADD COLUMN     "removedAt" TIMESTAMPTZ(3);

CREATE TABLE "Envelope" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "datasetId" TEXT NOT NULL,
    "holderIds" TEXT[],
    "fieldIds" TEXT[],
    "scope" JSONB NOT NULL,
    "maxTtlSeconds" INTEGER NOT NULL,
    "forEveryone" BOOLEAN NOT NULL,
    "token" TEXT NOT NULL,
    "revocationId" TEXT NOT NULL,
    "expiresAt" TIMESTAMPTZ(3) NOT NULL,
    "revokedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Envelope_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Handover" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "datasetId" TEXT NOT NULL,
    "toId" TEXT NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Handover_pkey" PRIMARY KEY ("workspaceId","datasetId")
);

CREATE INDEX "Envelope_datasetId_idx" ON "Envelope"("datasetId");

CREATE UNIQUE INDEX "Envelope_workspaceId_id_key" ON "Envelope"("workspaceId", "id");

CREATE UNIQUE INDEX "Envelope_workspaceId_revocationId_key" ON "Envelope"("workspaceId", "revocationId");

CREATE INDEX "Grant_parentId_idx" ON "Grant"("parentId");

CREATE INDEX "Grant_envelopeId_idx" ON "Grant"("envelopeId");

CREATE UNIQUE INDEX "Grant_workspaceId_id_key" ON "Grant"("workspaceId", "id");

CREATE INDEX "JournalEntry_workspaceId_datasetId_seq_idx" ON "JournalEntry"("workspaceId", "datasetId", "seq");

ALTER TABLE "Grant" ADD CONSTRAINT "Grant_workspaceId_parentId_fkey" FOREIGN KEY ("workspaceId", "parentId") REFERENCES "Grant"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Grant" ADD CONSTRAINT "Grant_workspaceId_envelopeId_fkey" FOREIGN KEY ("workspaceId", "envelopeId") REFERENCES "Envelope"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Envelope" ADD CONSTRAINT "Envelope_workspaceId_datasetId_fkey" FOREIGN KEY ("workspaceId", "datasetId") REFERENCES "Dataset"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Handover" ADD CONSTRAINT "Handover_workspaceId_datasetId_fkey" FOREIGN KEY ("workspaceId", "datasetId") REFERENCES "Dataset"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL secure_workspace_table('Envelope');
CALL secure_workspace_table('Handover');

UPDATE "JournalEntry" SET "datasetId" = body::jsonb #>> '{details,datasetId}' WHERE strpos(body, '"datasetId":') > 0;

CREATE OR REPLACE FUNCTION workspaces_of_person(person_id text) RETURNS text[] LANGUAGE sql STABLE SECURITY DEFINER
RETURN ARRAY(
  SELECT "workspaceId" FROM "Member" WHERE "personId" = $1 AND "removedAt" IS NULL
  UNION SELECT "workspaceId" FROM "Sample" WHERE "creatorId" = $1
);
