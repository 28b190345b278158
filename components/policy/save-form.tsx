"use client";

import { useMutation, useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { Button } from "../ui/button";
import { DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input } from "../ui/input";
import { toast } from "../ui/toast";
import { PolicyDiff } from "./policy-diff";
import type { Draft, Version } from "./use-draft";

export function SaveForm({
  current,
  draft,
  onSaved,
}: {
  current: Version;
  draft: Draft;
  onSaved: () => void;
}): ReactNode {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const save = useMutation(
    trpc.policy.save.mutationOptions({
      ...showsOwnError,
      async onSuccess({ version }) {
        await queryClient.invalidateQueries(trpc.policy.current.queryFilter());
        draft.discard();
        onSaved();
        toast(`Version ${version} is in force`);
      },
    }),
  );
  return (
    <Form onSubmit={(text) => save.mutate({ ...draft.texts, basedOn: draft.basedOn, note: text("note") })}>
      <Field label="Note" hint="What changed, and why. It is shown in the list of versions.">
        <Input name="note" autoFocus maxLength={200} autoComplete="off" />
      </Field>
      <PolicyDiff before={current} after={draft.texts} />
      <FormError error={save.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={save.isPending}>
          Save and apply
        </Button>
      </DialogActions>
    </Form>
  );
}
