"use client";

import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { WaysIn } from "../../accounts/ways-in";
import { useTRPC } from "../../api/trpc";
import { Callout } from "../../ui/callout";
import { Loaded } from "../../ui/loaded";
import { useWorkspace } from "../../workspace/workspace-context";
import { PasswordSection } from "./password-section";
import { SecondFactorSection } from "./second-factor-section";
import { SignInsSection } from "./sign-ins-section";

export function SecuritySettings(): ReactNode {
  const { me, sample } = useWorkspace();
  const query = useQuery(useTRPC().security.read.queryOptions());
  return (
    <Loaded query={query}>
      {(security) => (
        <>
          {sample && <Callout className="mb-6">You are playing {me.name}. This page changes your own account.</Callout>}
          <PasswordSection {...security} />
          {security.passwordsAllowed && security.hasPassword && <SecondFactorSection {...security} />}
          <WaysIn />
          <SignInsSection />
        </>
      )}
    </Loaded>
  );
}
