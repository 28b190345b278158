-- A cascade runs with the owner's rights, so deleting a workspace's row would have taken its journal along.
ALTER TABLE "JournalEntry" DROP CONSTRAINT "JournalEntry_workspaceId_fkey";
ALTER TABLE "JournalKey" DROP CONSTRAINT "JournalKey_workspaceId_fkey";
REVOKE UPDATE ON "Workspace" FROM carrel_app;
GRANT UPDATE (slug, name) ON "Workspace" TO carrel_app;

ALTER TABLE "JournalEntry" ADD COLUMN "kind" TEXT, ADD COLUMN "at" TIMESTAMPTZ(3), ADD COLUMN "personId" TEXT,
  ADD COLUMN "subjectId" TEXT, ADD COLUMN "runId" TEXT, ADD COLUMN "tool" TEXT;

-- jsonb refuses an escaped NUL. OFFSET 0 has each body parsed once.
UPDATE "JournalEntry" SET (kind, at, "personId", "subjectId", "runId", tool) = (
  SELECT split_part(type, '.', 1), (entry ->> 'at')::timestamptz, entry #>> '{actor,personId}',
    coalesce(entry #>> '{details,personId}', entry #>> '{details,holderId}', entry #>> '{details,askerId}', entry #>> '{details,toId}'),
    coalesce(entry #>> '{actor,runId}', entry #>> '{details,runId}'), entry #>> '{details,tool}'
  FROM (SELECT replace(body, '\u0000', '\ufffd')::jsonb AS entry OFFSET 0) parsed
);

ALTER TABLE "JournalEntry" ALTER COLUMN "kind" SET NOT NULL, ALTER COLUMN "at" SET NOT NULL;

CREATE INDEX "JournalEntry_workspaceId_type_seq_idx" ON "JournalEntry"("workspaceId", "type", "seq");
CREATE INDEX "JournalEntry_workspaceId_kind_seq_idx" ON "JournalEntry"("workspaceId", "kind", "seq");
CREATE INDEX "JournalEntry_workspaceId_at_seq_idx" ON "JournalEntry"("workspaceId", "at", "seq");
CREATE INDEX "JournalEntry_workspaceId_personId_seq_idx" ON "JournalEntry"("workspaceId", "personId", "seq");
CREATE INDEX "JournalEntry_workspaceId_subjectId_seq_idx" ON "JournalEntry"("workspaceId", "subjectId", "seq");
CREATE INDEX "JournalEntry_workspaceId_runId_seq_idx" ON "JournalEntry"("workspaceId", "runId", "seq");
CREATE INDEX "JournalEntry_workspaceId_tool_seq_idx" ON "JournalEntry"("workspaceId", "tool", "seq");

ALTER TABLE "JournalKey" ADD COLUMN "firstSeq" INTEGER NOT NULL DEFAULT 1, ALTER COLUMN "privateKey" DROP NOT NULL;
CREATE UNIQUE INDEX "JournalKey_workspaceId_firstSeq_key" ON "JournalKey"("workspaceId", "firstSeq");

-- Whoever took a retired key from the database could sign another past. The app itself cannot change a key's row.
CREATE FUNCTION erase_retired_journal_keys() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  UPDATE public."JournalKey" SET "privateKey" = NULL
  WHERE "workspaceId" = NEW."workspaceId" AND "firstSeq" < NEW."firstSeq" AND "privateKey" IS NOT NULL;
  RETURN NULL;
END $$;
CREATE TRIGGER erase_retired AFTER INSERT ON "JournalKey" FOR EACH ROW EXECUTE FUNCTION erase_retired_journal_keys();

CREATE TABLE "JournalWebhook" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "url" TEXT NOT NULL,
    "secret" TEXT NOT NULL,
    "deliveredSeq" INTEGER NOT NULL,
    "deliveredAt" TIMESTAMPTZ(3),
    "turn" TEXT,
    "failures" INTEGER NOT NULL DEFAULT 0,
    "lastError" TEXT,
    "retryAt" TIMESTAMPTZ(3),

    CONSTRAINT "JournalWebhook_pkey" PRIMARY KEY ("workspaceId")
);
ALTER TABLE "JournalWebhook" ADD CONSTRAINT "JournalWebhook_workspaceId_fkey" FOREIGN KEY ("workspaceId") REFERENCES "Workspace"("id") ON DELETE CASCADE ON UPDATE CASCADE;
CALL secure_workspace_table('JournalWebhook');

-- All that a writer needs, in one round trip. One plain statement would not do: its snapshot is taken before it gets
-- the lock, so it would miss the entries of the writer that it waited for.
CREATE FUNCTION lock_journal(OUT seq integer, OUT hash text, OUT "publicKey" text, OUT "privateKey" text, OUT "webhookIdle" boolean)
LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_advisory_xact_lock(hashtextextended('journal ' || app_tenant(), 0));
  SELECT e.seq, e.hash INTO seq, hash FROM "JournalEntry" e WHERE e."workspaceId" = app_tenant() ORDER BY e.seq DESC LIMIT 1;
  SELECT k."publicKey", k."privateKey" INTO "publicKey", "privateKey" FROM "JournalKey" k
  WHERE k."workspaceId" = app_tenant() ORDER BY k."firstSeq" DESC LIMIT 1;
  "webhookIdle" := EXISTS (SELECT FROM "JournalWebhook" WHERE "workspaceId" = app_tenant() AND turn IS NULL);
END $$;

REVOKE ALL ON ROUTINE erase_retired_journal_keys, lock_journal FROM PUBLIC;
GRANT EXECUTE ON FUNCTION lock_journal TO carrel_app;
