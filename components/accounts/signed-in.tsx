"use client";

import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect } from "react";
import type { Outputs } from "@/server/api/router";
import { errorCode } from "../api/error-code";
import { useTRPC } from "../api/trpc";
import { ProblemPage } from "../ui/problem-page";
import { signInHref } from "./return-path";

/** For a page outside any workspace. Whoever is not signed in is sent to do so, and comes back. */
export function SignedIn({ children }: { children: (account: Outputs["account"]["me"]) => ReactNode }): ReactNode {
  const { data: account, error } = useQuery(useTRPC().account.me.queryOptions());
  const isSignedOut = errorCode(error) === "unauthenticated";
  useEffect(() => {
    if (isSignedOut) location.replace(signInHref(location.pathname));
  }, [isSignedOut]);

  if (error && !isSignedOut) return <ProblemPage title="This page did not load" message={error.message} />;
  return account && children(account);
}
