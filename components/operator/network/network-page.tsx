"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { useTRPC } from "../../api/trpc";
import { Loaded } from "../../ui/loaded";
import { AllowedHosts } from "./allowed-hosts";
import { MailServer } from "./mail-server";

export function NetworkPage(): ReactNode {
  const network = useQuery(useTRPC().network.show.queryOptions());
  return (
    <Loaded query={network}>
      {({ hosts, mail }) => (
        <div className="max-w-3xl">
          <AllowedHosts hosts={hosts} onChanged={network.refetch} />
          <MailServer mail={mail} onChanged={network.refetch} />
        </div>
      )}
    </Loaded>
  );
}
