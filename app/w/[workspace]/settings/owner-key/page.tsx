import type { ReactNode } from "react";
import { OwnerKeySection } from "@/components/signing/owner-key-section";

export default function OwnerKeyPage(): ReactNode {
  return <OwnerKeySection />;
}
