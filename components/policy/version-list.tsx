"use client";

import { useInfiniteQuery, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useTRPC } from "../api/trpc";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Dialog, DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Select } from "../ui/input";
import { List, ListRow } from "../ui/list";
import { Loaded } from "../ui/loaded";
import { RelativeTime } from "../ui/relative-time";
import { PolicyDiff } from "./policy-diff";
import type { Texts, Version } from "./use-draft";

interface Props {
  current: Version;
  hasDraft: boolean;
  onRestore: (texts: Texts) => void;
}

const NOTHING: Texts = { cedar: "", rules: "" };

function VersionDetail({ version, current, hasDraft, onRestore }: Props & { version: number }): ReactNode {
  const trpc = useTRPC();
  const [against, setAgainst] = useState(version > 0 ? "previous" : "nothing");
  const shown = useQuery(trpc.policy.version.queryOptions({ version }));
  const previous = useQuery(trpc.policy.version.queryOptions({ version: Math.max(0, version - 1) }));
  const isInForce = version === current.version;
  return (
    <Loaded query={shown}>
      {({ cedar, rules }) => (
        <>
          <Field label="Show">
            <Select value={against} onChange={({ target }) => setAgainst(target.value)}>
              {version > 0 && <option value="previous">What it changed</option>}
              {!isInForce && <option value="current">What restoring it would change</option>}
              <option value="nothing">The whole text</option>
            </Select>
          </Field>
          {against === "previous" ? (
            <Loaded query={previous}>{(before) => <PolicyDiff before={before} after={{ cedar, rules }} />}</Loaded>
          ) : (
            <PolicyDiff before={against === "current" ? current : NOTHING} after={{ cedar, rules }} />
          )}
          {hasDraft && !isInForce && <Callout tone="warning">Restoring it replaces your unsaved draft.</Callout>}
          <DialogActions closeLabel="Close">
            {!isInForce && (
              <Button variant="primary" onClick={() => onRestore({ cedar, rules })}>
                Restore as a draft
              </Button>
            )}
          </DialogActions>
        </>
      )}
    </Loaded>
  );
}

export function VersionList(props: Props): ReactNode {
  const pages = useInfiniteQuery(
    useTRPC().policy.versions.infiniteQueryOptions({}, { getNextPageParam: ({ next }) => next }),
  );
  return (
    <Loaded query={pages}>
      {(data) => (
        <>
          <List>
            {data.pages
              .flatMap(({ versions }) => versions)
              .map(({ version, note, author, createdAt }) => (
                <ListRow
                  key={version}
                  title={note || "No note"}
                  detail={
                    <>
                      Version {version}
                      {createdAt && (
                        <>
                          , by {author}, <RelativeTime value={createdAt} />
                        </>
                      )}
                    </>
                  }
                >
                  {version === props.current.version && <Badge tone="success">In force</Badge>}
                  <Dialog
                    size="lg"
                    title={`Version ${version}`}
                    description={note}
                    trigger={
                      <Button size="sm" aria-label={`View version ${version}`}>
                        View
                      </Button>
                    }
                  >
                    <VersionDetail version={version} {...props} />
                  </Dialog>
                </ListRow>
              ))}
          </List>
          {pages.hasNextPage && (
            <Button className="mt-4" pending={pages.isFetchingNextPage} onClick={() => void pages.fetchNextPage()}>
              Show older versions
            </Button>
          )}
        </>
      )}
    </Loaded>
  );
}
