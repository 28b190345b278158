CREATE TYPE "NotificationKind" AS ENUM ('comment_mention', 'reply', 'document_mention');

CREATE TABLE "CommentThread" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "roomId" TEXT NOT NULL,
    "anchor" TEXT,
    "quote" TEXT,
    "resolvedAt" TIMESTAMPTZ(3),
    "resolvedById" TEXT,
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "CommentThread_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Comment" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "threadId" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "authorId" TEXT NOT NULL,
    "text" TEXT NOT NULL,
    "mentions" JSONB NOT NULL,
    "blockId" TEXT,
    "editedAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Comment_pkey" PRIMARY KEY ("id")
);

CREATE TABLE "Notification" (
    "id" TEXT NOT NULL,
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "personId" TEXT NOT NULL,
    "actorId" TEXT NOT NULL,
    "kind" "NotificationKind" NOT NULL,
    "roomId" TEXT NOT NULL,
    "commentId" TEXT,
    "place" TEXT,
    "readAt" TIMESTAMPTZ(3),
    "createdAt" TIMESTAMPTZ(3) NOT NULL DEFAULT CURRENT_TIMESTAMP,

    CONSTRAINT "Notification_pkey" PRIMARY KEY ("id")
);

CREATE INDEX "CommentThread_roomId_idx" ON "CommentThread"("roomId");

CREATE UNIQUE INDEX "CommentThread_workspaceId_id_key" ON "CommentThread"("workspaceId", "id");

CREATE INDEX "Comment_authorId_createdAt_idx" ON "Comment"("authorId", "createdAt");

CREATE UNIQUE INDEX "Comment_workspaceId_id_key" ON "Comment"("workspaceId", "id");

CREATE UNIQUE INDEX "Comment_workspaceId_blockId_key" ON "Comment"("workspaceId", "blockId");

CREATE UNIQUE INDEX "Comment_threadId_position_key" ON "Comment"("threadId", "position");

CREATE INDEX "Notification_workspaceId_personId_createdAt_idx" ON "Notification"("workspaceId", "personId", "createdAt");

CREATE INDEX "Notification_actorId_createdAt_idx" ON "Notification"("actorId", "createdAt");

CREATE UNIQUE INDEX "Notification_commentId_personId_key" ON "Notification"("commentId", "personId");

CREATE UNIQUE INDEX "Notification_roomId_personId_place_key" ON "Notification"("roomId", "personId", "place");

ALTER TABLE "CommentThread" ADD CONSTRAINT "CommentThread_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "CommentThread" ADD CONSTRAINT "CommentThread_workspaceId_resolvedById_fkey" FOREIGN KEY ("workspaceId", "resolvedById") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Comment" ADD CONSTRAINT "Comment_workspaceId_threadId_fkey" FOREIGN KEY ("workspaceId", "threadId") REFERENCES "CommentThread"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Comment" ADD CONSTRAINT "Comment_workspaceId_authorId_fkey" FOREIGN KEY ("workspaceId", "authorId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Comment" ADD CONSTRAINT "Comment_workspaceId_blockId_fkey" FOREIGN KEY ("workspaceId", "blockId") REFERENCES "Block"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Notification" ADD CONSTRAINT "Notification_workspaceId_personId_fkey" FOREIGN KEY ("workspaceId", "personId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Notification" ADD CONSTRAINT "Notification_workspaceId_actorId_fkey" FOREIGN KEY ("workspaceId", "actorId") REFERENCES "Member"("workspaceId", "personId") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Notification" ADD CONSTRAINT "Notification_workspaceId_roomId_fkey" FOREIGN KEY ("workspaceId", "roomId") REFERENCES "Room"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

ALTER TABLE "Notification" ADD CONSTRAINT "Notification_workspaceId_commentId_fkey" FOREIGN KEY ("workspaceId", "commentId") REFERENCES "Comment"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL secure_workspace_table('CommentThread');
CALL secure_workspace_table('Comment');
CALL secure_workspace_table('Notification');
