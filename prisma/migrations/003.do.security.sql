-- Every migration that adds a workspace table calls this for it.
CREATE PROCEDURE secure_workspace_table(table_name text, tenant_column text DEFAULT 'workspaceId') LANGUAGE plpgsql AS $$
BEGIN
  EXECUTE format('ALTER TABLE %I ENABLE ROW LEVEL SECURITY', table_name);
  EXECUTE format('CREATE POLICY tenant ON %I USING (%I = app_tenant())', table_name, tenant_column);
  EXECUTE format('GRANT SELECT, INSERT, UPDATE, DELETE ON %I TO carrel_app', table_name);
END $$;

CALL secure_workspace_table('Workspace', 'id');
DO $$
DECLARE
  table_name text;
BEGIN
  FOREACH table_name IN ARRAY ARRAY[
    'Member', 'Invite', 'ApiKey', 'Sample', 'JournalKey', 'JournalEntry', 'Room', 'RoomShare', 'RoomUpdate', 'Block',
    'Upload', 'UploadChunk', 'Dataset', 'Field', 'Grant', 'Allowance', 'AccessRequest', 'Model', 'Agent', 'Run', 'RunStep'
  ] LOOP
    CALL secure_workspace_table(table_name);
  END LOOP;
END $$;

-- An upload is read a few times and deleted, so compressing it would cost more than it saves.
ALTER TABLE "UploadChunk" ALTER COLUMN data SET STORAGE EXTERNAL;

REVOKE UPDATE, DELETE ON "JournalEntry", "JournalKey" FROM carrel_app;
GRANT USAGE ON ALL SEQUENCES IN SCHEMA public TO carrel_app;
GRANT SELECT, INSERT, UPDATE, DELETE ON "Installation", "Person", "Password", "OwnerKey", "SignIn", "RateLimit" TO carrel_app;

-- Look-ups that find a workspace. They give its id and nothing from inside it.
CREATE FUNCTION workspace_of_slug(slug text) RETURNS text LANGUAGE sql STABLE SECURITY DEFINER
RETURN (SELECT id FROM "Workspace" WHERE slug = $1);

CREATE FUNCTION workspace_of_api_key(token_hash text) RETURNS text LANGUAGE sql STABLE SECURITY DEFINER
RETURN (SELECT "workspaceId" FROM "ApiKey" WHERE "tokenHash" = $1);

CREATE FUNCTION workspace_of_invite(token_hash text) RETURNS text LANGUAGE sql STABLE SECURITY DEFINER
RETURN (SELECT "workspaceId" FROM "Invite" WHERE "tokenHash" = $1);

CREATE FUNCTION workspaces_of_person(person_id text) RETURNS text[] LANGUAGE sql STABLE SECURITY DEFINER
RETURN ARRAY(
  SELECT "workspaceId" FROM "Member" WHERE "personId" = $1
  UNION SELECT "workspaceId" FROM "Sample" WHERE "creatorId" = $1
);

CREATE FUNCTION sample_workspaces() RETURNS text[] LANGUAGE sql STABLE SECURITY DEFINER
RETURN ARRAY(SELECT "workspaceId" FROM "Sample");

-- Enqueues within the caller's transaction, without giving the app any right over the queue's tables.
CREATE FUNCTION enqueue_job(name text, payload json, run_at timestamptz, job_key text) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = pg_catalog, pg_temp AS $$
BEGIN
  PERFORM graphile_worker.add_job(name, payload, run_at => run_at, job_key => job_key);
END $$;

REVOKE ALL ON ROUTINE secure_workspace_table, workspace_of_slug, workspace_of_api_key, workspace_of_invite,
  workspaces_of_person, sample_workspaces, enqueue_job FROM PUBLIC;
GRANT EXECUTE ON FUNCTION workspace_of_slug, workspace_of_api_key, workspace_of_invite, workspaces_of_person,
  sample_workspaces, enqueue_job TO carrel_app;
