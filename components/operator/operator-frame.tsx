"use client";

import type { ReactNode } from "react";
import { SignedIn } from "../accounts/signed-in";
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

function Frame({ isOperator, children }: { isOperator: boolean; children: ReactNode }): ReactNode {
  if (!isOperator)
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

export function OperatorFrame({ children }: { children: ReactNode }): ReactNode {
  return <SignedIn>{({ isOperator }) => <Frame isOperator={isOperator}>{children}</Frame>}</SignedIn>;
}
