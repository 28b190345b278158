-- CreateTable
CREATE TABLE "OutsideTable" (
    "workspaceId" TEXT NOT NULL DEFAULT app_tenant(),
    "datasetId" TEXT NOT NULL,
    "host" TEXT NOT NULL,
    "port" INTEGER NOT NULL,
    "database" TEXT NOT NULL,
    "user" TEXT NOT NULL,
    "password" TEXT NOT NULL,
    "tls" TEXT NOT NULL,
    "certificate" TEXT,
    "schema" TEXT NOT NULL,
    "table" TEXT NOT NULL,
    "oid" TEXT NOT NULL,
    "links" JSONB NOT NULL,

    CONSTRAINT "OutsideTable_pkey" PRIMARY KEY ("datasetId")
);

-- CreateIndex
CREATE UNIQUE INDEX "OutsideTable_workspaceId_datasetId_key" ON "OutsideTable"("workspaceId", "datasetId");

-- AddForeignKey
ALTER TABLE "OutsideTable" ADD CONSTRAINT "OutsideTable_workspaceId_datasetId_fkey" FOREIGN KEY ("workspaceId", "datasetId") REFERENCES "Dataset"("workspaceId", "id") ON DELETE CASCADE ON UPDATE CASCADE;

CALL secure_workspace_table('OutsideTable');
