"use client";

import { useMutation, useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { FieldBadges } from "../signing/field-badges";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Textarea } from "../ui/input";
import { Loaded } from "../ui/loaded";
import { type AccessRequest, askedFieldIds } from "./access-request";
import { DurationPicker } from "./duration-picker";
import { ScopeEditor } from "./scope-editor";
import { draftOf, readDraft } from "./slice-draft";
import { WithdrawButton } from "./withdraw-button";

function Statement({ request }: { request: AccessRequest }): ReactNode {
  const { id: requestId, dataset, needsGrant, model } = request;
  const [draft, setDraft] = useState(() => draftOf(askedFieldIds(request), request.scope ?? []));
  const [ttlSeconds, setTtlSeconds] = useState(request.ttlSeconds);
  const [tried, setTried] = useState(false);
  const send = useMutation(useTRPC().requests.send.mutationOptions(showsOwnError));
  const { slice, problem } = readDraft(draft, dataset.fields, { mayBeEmpty: true });
  return (
    <Form
      aria-label={`State your request for ${dataset.name}`}
      className="text-sm"
      onSubmit={(text) => {
        setTried(true);
        if (slice) send.mutate({ requestId, scope: slice.scope, ttlSeconds, reason: text("reason") });
      }}
    >
      <Callout tone="warning">
        {dataset.owner.name} will read the words and values below, and cannot see where this request was raised. The
        agent drafted them, so take out anything that should stay there.
      </Callout>
      {needsGrant && (
        <>
          <div className="flex flex-col gap-1.5">
            <span className="text-[13px] font-medium">Fields</span>
            <FieldBadges
              ids={[...draft.fieldIds, ...draft.conditions.map(({ field }) => field)]}
              fields={dataset.fields}
            />
          </div>
          <ScopeEditor
            dataset={dataset}
            conditions={draft.conditions}
            onChange={(conditions) => setDraft({ ...draft, conditions })}
          />
          <DurationPicker seconds={ttlSeconds} onChange={setTtlSeconds} />
        </>
      )}
      {model && (
        <p className="text-muted">
          It asks that {dataset.name} may be sent to the model {model.name} ({model.provider}).
        </p>
      )}
      <Field label="Reason">
        <Textarea name="reason" rows={2} maxLength={1000} defaultValue={request.reason ?? ""} />
      </Field>
      <FormError error={tried && problem ? { message: problem } : send.error} />
      <div className="flex flex-wrap justify-end gap-2">
        <WithdrawButton request={request} />
        <Button type="submit" variant="primary" pending={send.isPending || send.isSuccess}>
          Send request
        </Button>
      </div>
    </Form>
  );
}

/** The asker puts a run's request in their own words. Shows nothing once it is no longer a draft. */
export function DraftForm({ requestId }: { requestId: string }): ReactNode {
  const query = useQuery(useTRPC().requests.list.queryOptions());
  return (
    <Loaded query={query}>
      {(requests) => {
        const request = requests.find(({ id, status }) => id === requestId && status === "draft");
        return request && <Statement key={requestId} request={request} />;
      }}
    </Loaded>
  );
}
