ALTER TABLE "Room" ADD COLUMN     "parentId" TEXT,
ADD COLUMN     "position" DOUBLE PRECISION NOT NULL DEFAULT 0,
ADD COLUMN     "trashedAt" TIMESTAMPTZ(3),
ADD COLUMN     "trashedById" TEXT,
ADD COLUMN     "trashedWithId" TEXT;

-- Rooms that exist keep their order, newest first.
UPDATE "Room" SET position = ranked.rank
FROM (SELECT id, row_number() OVER (PARTITION BY "workspaceId" ORDER BY "createdAt" DESC, id) AS rank FROM "Room") ranked
WHERE "Room".id = ranked.id;

CREATE TABLE "RoomMark" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "roomId" TEXT NOT NULL,
    "personId" TEXT NOT NULL,
    "starredAt" TIMESTAMPTZ(3),
    "visitedAt" TIMESTAMPTZ(3),

    CONSTRAINT "RoomMark_pkey" PRIMARY KEY ("roomId","personId")
);

CREATE INDEX "RoomMark_workspaceId_personId_idx" ON "RoomMark"("workspaceId", "personId");

CREATE INDEX "Room_parentId_idx" ON "Room"("parentId");

ALTER TABLE "Room" ADD CONSTRAINT "Room_workspaceId_parentId_fkey" FOREIGN KEY ("workspaceId", "parentId") REFERENCES "Room"("workspaceId", "id") ON DELETE NO ACTION ON UPDATE NO ACTION;

ALTER TABLE "RoomMark" ADD CONSTRAINT "RoomMark_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "RoomMark" ADD CONSTRAINT "RoomMark_workspaceId_personId_fkey" FOREIGN KEY ("workspaceId", "personId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

CALL secure_workspace_table('RoomMark');
