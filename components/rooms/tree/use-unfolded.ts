import { useCallback, useMemo } from "react";
import { useWorkspace } from "../../workspace/workspace-context";
import { readSetting, useSetting, writeSetting } from "../../ui/stored-setting";

const MOST_REMEMBERED = 500;

const idsIn = (setting: string | null): string[] => (setting ? setting.split(" ") : []);

/** The rooms whose insides the sidebar shows. This browser remembers their ids, and no titles. */
export function useUnfolded(): { unfolded: Set<string>; setUnfolded: (ids: string[], unfolded: boolean) => void } {
  const key = `carrel.unfolded.${useWorkspace().workspace.slug}`;
  const setting = useSetting(key);
  const setUnfolded = useCallback(
    (ids: string[], unfolded: boolean) => {
      if (ids.length === 0) return;
      const others = idsIn(readSetting(key)).filter((id) => !ids.includes(id));
      writeSetting(key, [...others, ...(unfolded ? ids : [])].slice(-MOST_REMEMBERED).join(" "));
    },
    [key],
  );
  return { unfolded: useMemo(() => new Set(idsIn(setting)), [setting]), setUnfolded };
}
