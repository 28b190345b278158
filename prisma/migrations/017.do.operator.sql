CREATE TYPE "SignInMethod" AS ENUM ('password', 'sso');

ALTER TABLE "Person" ADD COLUMN     "emailVerifiedAt" TIMESTAMPTZ(3);

ALTER TABLE "SignIn" ADD COLUMN     "address" TEXT,
ADD COLUMN     "lastSeenAt" TIMESTAMPTZ(3),
ADD COLUMN     "method" "SignInMethod" NOT NULL DEFAULT 'password',
ADD COLUMN     "userAgent" TEXT;

ALTER TABLE "Workspace" ADD COLUMN     "quotas" JSONB NOT NULL DEFAULT '{}',
ADD COLUMN     "suspendedAt" TIMESTAMPTZ(3);

CREATE TABLE "Setting" (
    "key" TEXT NOT NULL,
    "value" TEXT NOT NULL,

    CONSTRAINT "Setting_pkey" PRIMARY KEY ("key")
);

GRANT SELECT, INSERT, UPDATE, DELETE ON "Setting" TO carrel_app;
GRANT UPDATE (quotas, "suspendedAt") ON "Workspace" TO carrel_app;
