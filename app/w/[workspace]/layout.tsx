"use client";

import { useParams } from "next/navigation";
import type { ReactNode } from "react";
import { ApiProvider } from "@/components/api/api-provider";
import { RoomCommandsProvider } from "@/components/rooms/tree/room-commands";
import { Shell } from "@/components/shell/shell";
import { WorkspaceGate } from "@/components/shell/workspace-gate";

export default function WorkspaceLayout({ children }: { children: ReactNode }): ReactNode {
  const workspace = encodeURIComponent(useParams<{ workspace: string }>().workspace);
  return (
    <ApiProvider key={workspace} workspace={workspace}>
      <WorkspaceGate>
        <RoomCommandsProvider>
          <Shell>{children}</Shell>
        </RoomCommandsProvider>
      </WorkspaceGate>
    </ApiProvider>
  );
}
