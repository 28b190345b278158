import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";
import { Button } from "../../ui/button";
import { Callout } from "../../ui/callout";
import { DialogActions } from "../../ui/dialog";
import { Field } from "../../ui/field";
import { Form, FormError } from "../../ui/form";
import { Input } from "../../ui/input";
import { useRefresh } from "./use-refresh";

export function DeleteForm({
  slug,
  isSample,
  onDone,
}: {
  slug: string;
  isSample: boolean;
  onDone: () => void;
}): ReactNode {
  const refresh = useRefresh();
  const [confirmation, setConfirmation] = useState("");
  const remove = useMutation(
    useTRPC().tenants.delete.mutationOptions({ onSuccess: () => refresh().then(onDone), ...showsOwnError }),
  );
  return (
    <Form onSubmit={() => remove.mutate({ slug, confirmation })}>
      <Callout tone="warning" title="This cannot be undone">
        Its rooms, datasets, files and journal are deleted.{" "}
        {isSample
          ? "Its fictional accounts go too, and you can add the sample again."
          : "Its members keep their accounts and their other workspaces."}
      </Callout>
      <Field label={`Type ${slug} to confirm`}>
        <Input
          value={confirmation}
          autoComplete="off"
          autoCapitalize="none"
          spellCheck={false}
          onChange={(event) => setConfirmation(event.target.value)}
        />
      </Field>
      <FormError error={remove.error} />
      <DialogActions>
        <Button type="submit" variant="danger" disabled={confirmation !== slug} pending={remove.isPending}>
          Delete workspace
        </Button>
      </DialogActions>
    </Form>
  );
}
