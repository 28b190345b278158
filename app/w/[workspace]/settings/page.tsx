import type { ReactNode } from "react";
import { ProfileSettings } from "@/components/settings/profile-settings";

export default function ProfilePage(): ReactNode {
  return <ProfileSettings />;
}
