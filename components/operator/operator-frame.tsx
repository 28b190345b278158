"use client";

import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect } from "react";
import { signInHref } from "../accounts/return-path";
import { errorCode } from "../api/error-code";
import { useTRPC } from "../api/trpc";
import { Page, PageHeader } from "../ui/page";
import { ProblemPage } from "../ui/problem-page";
import { TabLinks } from "../ui/tabs";

const links = [
  { label: "Health", href: "/operator" },
  { label: "Workspaces", href: "/operator/workspaces" },
  { label: "Sign-on", href: "/operator/sign-on" },
  { label: "Hosts and mail", href: "/operator/network" },
  { label: "Journal", href: "/operator/journal" },
];

export function OperatorFrame({ children }: { children: ReactNode }): ReactNode {
  const { data: account, error } = useQuery(useTRPC().account.me.queryOptions());
  const isSignedOut = errorCode(error) === "unauthenticated";
  useEffect(() => {
    if (isSignedOut) location.replace(signInHref(location.pathname));
  }, [isSignedOut]);

  if (error && !isSignedOut) return <ProblemPage title="This page did not load" message={error.message} />;
  if (!account) return null;
  if (!account.isOperator)
    return <ProblemPage title="For the operator" message="Only the operator of this server can open this page." />;
  return (
    <main>
      <Page wide>
        <PageHeader title="Server" back={{ href: "/", label: "Back to your workspace" }} />
        <TabLinks label="Server" links={links} />
        {children}
      </Page>
    </main>
  );
}
