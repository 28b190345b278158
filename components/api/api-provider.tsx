"use client";

import { QueryClientProvider } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { createClient } from "./create-client";
import { createQueryClient } from "./query-client";
import { TRPCProvider } from "./trpc";

/** One client and one cache. Key it by the workspace, so that nothing cached in one is shown in another. */
export function ApiProvider({ workspace, children }: { workspace?: string; children: ReactNode }): ReactNode {
  const [queryClient] = useState(createQueryClient);
  const [client] = useState(() => createClient(workspace));
  return (
    <QueryClientProvider client={queryClient}>
      <TRPCProvider trpcClient={client} queryClient={queryClient}>
        {children}
      </TRPCProvider>
    </QueryClientProvider>
  );
}
