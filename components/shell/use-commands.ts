import { useMutation } from "@tanstack/react-query";
import {
  Bot,
  Database,
  FolderUp,
  House,
  Inbox,
  Keyboard,
  KeyRound,
  LogOut,
  type LucideIcon,
  Monitor,
  Moon,
  PanelLeft,
  Scale,
  ScrollText,
  Search,
  Settings,
  ShieldCheck,
  SquarePen,
  Sun,
  Trash2,
  Upload,
  Users,
} from "lucide-react";
import { useRouter } from "next/navigation";
import { signOut } from "../accounts/auth-client";
import { useSetting, writeSetting } from "../ui/stored-setting";
import { THEME_SETTING } from "../ui/theme";
import type { Command } from "../workspace/command";
import { useNewRoom } from "../workspace/use-new-room";
import { useWorkspace } from "../workspace/workspace-context";

/** What the sidebar, the menus, the palette and the keyboard can do. Each is defined here, once. */
export interface Commands {
  pages: Record<
    "home" | "inbox" | "trash" | "datasets" | "agents" | "settings" | "security" | "myAccess" | "members" | "apiKeys",
    Command & { href: string }
  > &
    Partial<Record<"admin" | "policy" | "journal", Command & { href: string }>>;
  actions: Record<"newRoom" | "importRooms" | "upload" | "sidebar" | "shortcuts" | "signOut", Command>;
  themes: (Command & { current: boolean })[];
  search: Command;
}

export function useCommands(shell: Record<"search" | "shortcuts" | "sidebar", () => void>): Commands {
  const { href, me } = useWorkspace();
  const router = useRouter();
  const chosenTheme = useSetting(THEME_SETTING) ?? "system";
  const leave = useMutation({ mutationFn: () => signOut() });
  const { create: newRoom } = useNewRoom();
  const page = (label: string, icon: LucideIcon, path: string): Commands["pages"]["home"] => ({
    label,
    icon,
    href: href(path),
    run: () => router.push(href(path)),
  });
  const theme = (label: string, icon: LucideIcon, value: string): Commands["themes"][number] => ({
    label,
    icon,
    current: value === chosenTheme,
    run: () => writeSetting(THEME_SETTING, value),
  });
  return {
    pages: {
      home: page("Home", House, ""),
      inbox: page("Inbox", Inbox, "inbox"),
      trash: page("Trash", Trash2, "trash"),
      datasets: page("Datasets", Database, "datasets"),
      agents: page("Agents", Bot, "agents"),
      ...(me.role === "admin" && {
        admin: page("Admin console", ShieldCheck, "admin"),
        policy: page("Policy", Scale, "policy"),
        journal: page("Journal", ScrollText, "journal"),
      }),
      settings: page("Settings", Settings, "settings"),
      security: page("Password and sign-ins", Settings, "settings/security"),
      myAccess: page("What can I see, and why", KeyRound, "settings/access"),
      members: page("Members", Users, "settings/members"),
      apiKeys: page("API keys", KeyRound, "settings/api-keys"),
    },
    actions: {
      newRoom: { label: "New room", icon: SquarePen, run: newRoom },
      importRooms: page("Import Markdown", FolderUp, "import"),
      upload: page("Upload a dataset", Upload, "datasets/new"),
      sidebar: {
        label: "Show or hide the sidebar",
        icon: PanelLeft,
        run: shell.sidebar,
        shortcut: { key: "\\", mod: true },
      },
      shortcuts: { label: "Keyboard shortcuts", icon: Keyboard, run: shell.shortcuts, shortcut: { key: "?" } },
      signOut: { label: "Sign out", icon: LogOut, run: () => leave.mutate() },
    },
    themes: [
      theme("Light theme", Sun, "light"),
      theme("Dark theme", Moon, "dark"),
      theme("System theme", Monitor, "system"),
    ],
    search: { label: "Search", icon: Search, run: shell.search, shortcut: { key: "k", mod: true } },
  };
}
