import { type ReactNode, Suspense } from "react";
import { SetupForm } from "@/components/accounts/setup-form";

export default function SetupPage(): ReactNode {
  return (
    <Suspense>
      <SetupForm />
    </Suspense>
  );
}
