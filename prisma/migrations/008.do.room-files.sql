CREATE TABLE "RoomFile" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "roomId" TEXT NOT NULL,
    "name" TEXT NOT NULL,
    "size" INTEGER NOT NULL,
    "mediaType" TEXT NOT NULL,
    "data" BYTEA NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "RoomFile_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "RoomFile_roomId_idx" ON "RoomFile"("roomId");

ALTER TABLE "RoomFile" ADD CONSTRAINT "RoomFile_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

-- Uncompressed, so that a slice is read without the rest.
ALTER TABLE "RoomFile" ALTER COLUMN "data" SET STORAGE EXTERNAL;

CALL secure_workspace_table('RoomFile');
