-- The server works as carrel_app, which owns none of Prisma's tables and so cannot step around their policies.
-- A role belongs to the whole cluster, where another database may be creating it at the same moment.
DO $$
BEGIN
  IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = 'carrel_app') THEN
    CREATE ROLE carrel_app NOLOGIN NOSUPERUSER NOBYPASSRLS;
  END IF;
EXCEPTION WHEN duplicate_object OR unique_violation THEN NULL;
END $$;

DO $$
BEGIN
  SET LOCAL ROLE carrel_app;
  RESET ROLE;
EXCEPTION WHEN insufficient_privilege THEN
  GRANT carrel_app TO CURRENT_USER;
END $$;

-- The workspace of the current transaction, or null, which matches no row.
CREATE FUNCTION app_tenant() RETURNS text LANGUAGE sql STABLE PARALLEL SAFE
RETURN nullif(current_setting('app.tenant', true), '');

CREATE SCHEMA datasets;
GRANT USAGE, CREATE ON SCHEMA datasets TO carrel_app;
GRANT USAGE ON SCHEMA public TO carrel_app;
