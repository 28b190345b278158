CREATE TYPE "VersionKind" AS ENUM ('start', 'edit', 'restore');

CREATE TABLE "RoomVersion" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "roomId" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "kind" "VersionKind" NOT NULL,
    "restoredFrom" INTEGER,
    "authors" JSONB NOT NULL,
    "text" BYTEA NOT NULL,
    "hash" TEXT NOT NULL,
    "at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "RoomVersion_pkey" PRIMARY KEY ("roomId","number")
);

CREATE TABLE "RecentAuthor" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "roomId" TEXT NOT NULL,
    "personId" TEXT NOT NULL,
    "agent" TEXT NOT NULL,
    "since" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "RecentAuthor_pkey" PRIMARY KEY ("roomId","personId","agent")
);

ALTER TABLE "RoomVersion" ADD CONSTRAINT "RoomVersion_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "RecentAuthor" ADD CONSTRAINT "RecentAuthor_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL secure_workspace_table('RoomVersion');
CALL secure_workspace_table('RecentAuthor');
