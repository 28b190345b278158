CREATE TYPE "SuggestionStatus" AS ENUM ('open', 'accepting', 'accepted', 'rejected');

CREATE TABLE "Suggestion" (
    "id" TEXT NOT NULL,
    "seq" BIGSERIAL NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "roomId" TEXT NOT NULL,
    "blockId" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "status" "SuggestionStatus" NOT NULL DEFAULT 'open',
    "ask" JSONB,
    "span" JSONB,
    "label" JSONB NOT NULL,
    "content" TEXT NOT NULL,

    CONSTRAINT "Suggestion_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "Suggestion_roomId_status_idx" ON "Suggestion"("roomId", "status");

CREATE UNIQUE INDEX "Suggestion_workspaceId_blockId_key_key" ON "Suggestion"("workspaceId", "blockId", "key");

ALTER TABLE "Suggestion" ADD CONSTRAINT "Suggestion_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Suggestion" ADD CONSTRAINT "Suggestion_workspaceId_blockId_fkey" FOREIGN KEY ("workspaceId", "blockId") REFERENCES "Block"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL secure_workspace_table('Suggestion');
GRANT USAGE ON SEQUENCE "Suggestion_seq_seq" TO carrel_app;
