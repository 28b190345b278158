import { KeyRound } from "lucide-react";
import { type ReactNode, useSyncExternalStore } from "react";
import { SSO_START_PATH, ssoFailureIn } from "@/lib/sso";
import type { Outputs } from "@/server/api/router";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { returnPath } from "./return-path";

type Options = Outputs["signOn"]["options"];

/** Nothing where there is no single sign-on. `next` defaults to this page's own return path. */
export function SsoButton({ sso, next, or }: { sso: Options["sso"]; next?: string; or: boolean }): ReactNode {
  if (!sso) return null;
  const start = (): void => {
    const query = new URLSearchParams({ next: next ?? returnPath(location.search) });
    location.assign(`${sso.origin}${SSO_START_PATH}?${query.toString()}`);
  };
  return (
    <>
      <Button variant={or ? "secondary" : "primary"} size="lg" icon={KeyRound} onClick={start}>
        <span className="truncate">{sso.label}</span>
      </Button>
      {or && (
        <p className="flex items-center gap-3 text-[13px] text-muted before:grow before:border-t before:border-line after:grow after:border-t after:border-line">
          or
        </p>
      )}
    </>
  );
}

const never = () => () => undefined;

/** Why the single sign-on that led to this page failed. */
export function SsoFailure(): ReactNode {
  const failure = useSyncExternalStore(
    never,
    () => ssoFailureIn(location.search),
    () => undefined,
  );
  return failure && <Callout tone="danger">{failure}</Callout>;
}
