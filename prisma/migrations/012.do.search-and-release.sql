CREATE TYPE "ReleaseStatus" AS ENUM ('pending', 'released', 'declined', 'withdrawn');

ALTER TABLE "Block" ADD COLUMN     "folded" TEXT NOT NULL DEFAULT '';

CREATE TABLE "RoomText" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "roomId" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "folded" TEXT NOT NULL,
    "blockIds" TEXT[],
    "upTo" BIGINT NOT NULL,

    CONSTRAINT "RoomText_pkey" PRIMARY KEY ("roomId")
);

CREATE TABLE "Release" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "blockId" TEXT NOT NULL,
    "proposerId" TEXT NOT NULL,
    "status" "ReleaseStatus" NOT NULL DEFAULT 'pending',
    "markdown" TEXT NOT NULL,
    "consents" JSONB NOT NULL DEFAULT '{}',
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "Release_pkey" PRIMARY KEY ("id")
);

CREATE UNIQUE INDEX "RoomText_workspaceId_roomId_key" ON "RoomText"("workspaceId", "roomId");

CREATE INDEX "Release_blockId_idx" ON "Release"("blockId");

CREATE INDEX "Release_workspaceId_status_idx" ON "Release"("workspaceId", "status");

ALTER TABLE "RoomText" ADD CONSTRAINT "RoomText_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Release" ADD CONSTRAINT "Release_workspaceId_blockId_fkey" FOREIGN KEY ("workspaceId", "blockId") REFERENCES "Block"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL secure_workspace_table('RoomText');
CALL secure_workspace_table('Release');
