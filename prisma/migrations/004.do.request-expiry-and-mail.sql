ALTER TYPE "RequestStatus" ADD VALUE 'expired';
ALTER TYPE "RequestStatus" ADD VALUE 'fulfilled';

ALTER TABLE "Person" ADD COLUMN "requestMail" BOOLEAN NOT NULL DEFAULT true;

-- Requests that are open now get their whole time from here, and the job that ends them.
ALTER TABLE "AccessRequest"
  ADD COLUMN "joinedId" TEXT,
  ADD COLUMN "expiresAt" TIMESTAMPTZ(3) NOT NULL DEFAULT now() + interval '14 days';
ALTER TABLE "AccessRequest" ALTER COLUMN "expiresAt" DROP DEFAULT;

SELECT enqueue_job(
  'request.due',
  json_build_object(
    'actor', json_build_object('kind', 'system', 'workspaceId', "workspaceId"),
    'payload', json_build_object('requestId', id, 'dueAtMs', extract(epoch FROM "expiresAt") * 1000)
  ),
  "expiresAt",
  'request.due ' || id
)
FROM "AccessRequest" WHERE status IN ('draft', 'pending');
