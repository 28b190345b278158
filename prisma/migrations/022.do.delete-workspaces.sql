ALTER TABLE "Workspace" ADD COLUMN     "deletingAt" TIMESTAMPTZ(3),
ADD CONSTRAINT "Workspace_deleting_is_suspended" CHECK ("deletingAt" IS NULL OR "suspendedAt" IS NOT NULL);
GRANT UPDATE ("deletingAt") ON "Workspace" TO carrel_app;

CREATE TABLE "DeletedWorkspace" (
    "id" TEXT NOT NULL,

    CONSTRAINT "DeletedWorkspace_pkey" PRIMARY KEY ("id")
);

-- For the operator's list. Like the other look-ups, it gives ids and nothing from inside.
CREATE FUNCTION workspaces_matching(sought text, after_slug text, most integer) RETURNS text[] LANGUAGE sql STABLE SECURITY DEFINER
RETURN ARRAY(
  SELECT id FROM "Workspace"
  WHERE slug COLLATE "C" > $2 AND (strpos(slug, lower($1)) > 0 OR strpos(lower(name), lower($1)) > 0)
  ORDER BY slug COLLATE "C" LIMIT $3
);

-- For whatever no foreign key ties to its workspace: a job, a dataset's table. True holds until the transaction ends.
CREATE FUNCTION hold_workspace() RETURNS boolean
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  PERFORM pg_advisory_xact_lock_shared(hashtextextended('workspace ' || public.app_tenant(), 0));
  RETURN NOT EXISTS (SELECT FROM public."DeletedWorkspace" WHERE id = public.app_tenant());
END $$;

CREATE OR REPLACE FUNCTION enqueue_job(name text, payload json, run_at timestamptz, job_key text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  IF public.hold_workspace() THEN
    PERFORM graphile_worker.add_job(name, payload, run_at => run_at, job_key => job_key);
  END IF;
END $$;

-- An erased journal has no key, so a writer who comes late must make one first, and is stopped here.
CREATE FUNCTION refuse_deleted_workspace() RETURNS trigger
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  IF EXISTS (SELECT FROM public."DeletedWorkspace" WHERE id = to_jsonb(NEW) ->> TG_ARGV[0]) THEN
    RAISE 'That workspace was deleted.';
  END IF;
  RETURN NULL;
END $$;
CREATE TRIGGER refuse_deleted AFTER INSERT ON "Workspace" FOR EACH ROW EXECUTE FUNCTION refuse_deleted_workspace('id');
CREATE TRIGGER refuse_deleted AFTER INSERT ON "JournalKey" FOR EACH ROW EXECUTE FUNCTION refuse_deleted_workspace('workspaceId');

-- The app's only way to delete journal entries. The workspace goes in the same call, and its id can never be used
-- again, so no workspace lives on without its past. Returns the journal's last entry.
CREATE FUNCTION erase_workspace(OUT seq integer, OUT hash text, OUT key text, OUT signature text)
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
DECLARE
  tenant text := public.app_tenant();
  each_table regclass;
BEGIN
  DELETE FROM public."Workspace" WHERE id = tenant AND id <> 'installation' AND "suspendedAt" IS NOT NULL;
  IF NOT FOUND THEN
    RAISE 'Only a suspended workspace can be erased.';
  END IF;
  INSERT INTO public."DeletedWorkspace" VALUES (tenant);
  -- Writers that are under way commit before these locks are granted, and later ones find the row above.
  PERFORM pg_advisory_xact_lock(hashtextextended('workspace ' || tenant, 0));
  PERFORM pg_advisory_xact_lock(hashtextextended('journal ' || tenant, 0));
  SELECT e.seq, e.hash, e.signature INTO seq, hash, signature
  FROM public."JournalEntry" e WHERE e."workspaceId" = tenant ORDER BY e.seq DESC LIMIT 1;
  SELECT k."publicKey" INTO key FROM public."JournalKey" k WHERE k."workspaceId" = tenant ORDER BY k."firstSeq" DESC LIMIT 1;
  -- Whatever the cascade did not reach.
  FOR each_table IN
    SELECT c.oid FROM pg_class c JOIN pg_attribute a ON a.attrelid = c.oid
    WHERE c.relnamespace = 'public'::regnamespace AND c.relkind = 'r' AND a.attname = 'workspaceId'
  LOOP
    EXECUTE format('DELETE FROM %s WHERE "workspaceId" = $1', each_table) USING tenant;
  END LOOP;
  DELETE FROM graphile_worker._private_jobs WHERE strpos(payload::text, '"workspaceId":' || to_json(tenant)::text) > 0;
END $$;

REVOKE ALL ON ROUTINE workspaces_matching, hold_workspace, refuse_deleted_workspace, erase_workspace FROM PUBLIC;
GRANT EXECUTE ON FUNCTION workspaces_matching, hold_workspace, erase_workspace TO carrel_app;
