import type { ReactNode } from "react";
import { SignOnSettings } from "@/components/sign-on/sign-on-settings";

export default function SignOnPage(): ReactNode {
  return <SignOnSettings />;
}
