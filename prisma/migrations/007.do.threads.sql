CREATE TYPE "BlockPlace" AS ENUM ('document', 'thread', 'comment', 'suggestion');

ALTER TYPE "RoomRole" ADD VALUE 'commenter';

ALTER TABLE "Block" ADD COLUMN     "place" "BlockPlace" NOT NULL DEFAULT 'document',
ADD COLUMN     "privateToId" TEXT;

CREATE TABLE "Thread" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "roomId" TEXT NOT NULL,
    "starterId" TEXT NOT NULL,
    "isPrivate" BOOLEAN NOT NULL,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Thread_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "ThreadMessage" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "threadId" TEXT NOT NULL,
    "authorId" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "blockId" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "ThreadMessage_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "Thread_roomId_idx" ON "Thread"("roomId");

CREATE UNIQUE INDEX "Thread_workspaceId_id_key" ON "Thread"("workspaceId", "id");

CREATE INDEX "ThreadMessage_threadId_createdAt_idx" ON "ThreadMessage"("threadId", "createdAt");

CREATE UNIQUE INDEX "ThreadMessage_workspaceId_blockId_key" ON "ThreadMessage"("workspaceId", "blockId");

ALTER TABLE "Thread" ADD CONSTRAINT "Thread_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ThreadMessage" ADD CONSTRAINT "ThreadMessage_workspaceId_threadId_fkey" FOREIGN KEY ("workspaceId", "threadId") REFERENCES "Thread"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ThreadMessage" ADD CONSTRAINT "ThreadMessage_workspaceId_authorId_fkey" FOREIGN KEY ("workspaceId", "authorId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "ThreadMessage" ADD CONSTRAINT "ThreadMessage_workspaceId_blockId_fkey" FOREIGN KEY ("workspaceId", "blockId") REFERENCES "Block"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL secure_workspace_table('Thread');
CALL secure_workspace_table('ThreadMessage');
