CREATE TABLE "Identity" (
    "issuer" TEXT NOT NULL,
    "subject" TEXT NOT NULL,
    "personId" TEXT NOT NULL,
    "email" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Identity_pkey" PRIMARY KEY ("issuer", "subject")
);
CREATE UNIQUE INDEX "Identity_personId_issuer_key" ON "Identity"("personId", "issuer");
ALTER TABLE "Identity" ADD CONSTRAINT "Identity_personId_fkey" FOREIGN KEY ("personId") REFERENCES "Person"("id") ON DELETE CASCADE ON UPDATE CASCADE;
GRANT SELECT, INSERT, DELETE ON "Identity" TO carrel_app;

UPDATE "Person" SET "emailVerifiedAt" = "createdAt" WHERE "isOperator" AND "emailVerifiedAt" IS NULL;

ALTER TABLE "Workspace" ADD COLUMN "creatorId" TEXT;

CREATE FUNCTION count_workspaces_created_by(person_id text) RETURNS integer LANGUAGE sql STABLE SECURITY DEFINER
RETURN (SELECT count(*)::integer FROM "Workspace" WHERE "creatorId" = $1);

REVOKE ALL ON ROUTINE count_workspaces_created_by FROM PUBLIC;
GRANT EXECUTE ON FUNCTION count_workspaces_created_by TO carrel_app;
