ALTER TABLE "RunStep" ADD COLUMN     "label" JSONB;

CREATE TABLE "LiveBlock" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "roomId" TEXT NOT NULL,
    "pinnerId" TEXT NOT NULL,
    "pin" TEXT NOT NULL,
    "label" JSONB NOT NULL,
    "version" INTEGER NOT NULL DEFAULT 1,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "LiveBlock_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "LiveBlock_roomId_idx" ON "LiveBlock"("roomId");

ALTER TABLE "LiveBlock" ADD CONSTRAINT "LiveBlock_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "LiveBlock" ADD CONSTRAINT "LiveBlock_workspaceId_pinnerId_fkey" FOREIGN KEY ("workspaceId", "pinnerId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

CALL secure_workspace_table('LiveBlock');
