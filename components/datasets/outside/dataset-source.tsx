import { useMutation, useQuery } from "@tanstack/react-query";
import { KeyRound } from "lucide-react";
import { type ReactNode, useState } from "react";
import { toast } from "sonner";
import { type Credentials, relationName } from "@/lib/data/outside-connection";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";
import { Button } from "../../ui/button";
import { Dialog, DialogActions } from "../../ui/dialog";
import { Fact, Facts } from "../../ui/facts";
import { Form, FormError } from "../../ui/form";
import { Loaded } from "../../ui/loaded";
import { Section } from "../../ui/page";
import type { Dataset } from "../dataset";
import { CredentialFields, tlsNames } from "./credential-fields";
import { RefreshFields } from "./refresh-fields";

function PasswordForm({
  datasetId,
  initial,
  onSaved,
}: {
  datasetId: string;
  initial: Credentials;
  onSaved: () => void;
}): ReactNode {
  const [credentials, setCredentials] = useState(initial);
  const save = useMutation(
    useTRPC().outside.changeCredentials.mutationOptions({
      ...showsOwnError,
      gcTime: 0,
      onSuccess() {
        toast.success("Saved the password");
        onSaved();
      },
    }),
  );
  return (
    <Form onSubmit={() => save.mutate({ datasetId, credentials })}>
      <CredentialFields value={credentials} onChange={(some) => setCredentials({ ...credentials, ...some })} />
      <FormError error={save.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={save.isPending}>
          Save
        </Button>
      </DialogActions>
    </Form>
  );
}

/** For its owner: where a live dataset's rows are, its password, and whether its fields still fit. */
export function DatasetSource({ dataset }: { dataset: Dataset }): ReactNode {
  const query = useQuery(useTRPC().outside.source.queryOptions({ datasetId: dataset.id }));
  const [isOpen, setOpen] = useState(false);
  const changePassword = query.data && (
    <Dialog
      open={isOpen}
      onOpenChange={setOpen}
      trigger={<Button icon={KeyRound}>Change password</Button>}
      title="Change the password"
      description="Carrel tries the new one before it saves it."
    >
      <PasswordForm
        datasetId={dataset.id}
        initial={{ password: "", tls: query.data.tls, certificate: query.data.certificate }}
        onSaved={() => setOpen(false)}
      />
    </Dialog>
  );
  return (
    <>
      <Section
        title="Connection"
        description="Only you see this. Your grants are for this table, so another one needs a new dataset."
        actions={changePassword}
      >
        <Loaded query={query}>
          {(source) =>
            source && (
              <div className="card p-4">
                <Facts>
                  <Fact name="Table">{relationName(source)}</Fact>
                  <Fact name="Database">{source.database}</Fact>
                  <Fact name="Host">
                    {source.host}, port {source.port}
                  </Fact>
                  <Fact name="User">{source.user}</Fact>
                  <Fact name="TLS">{tlsNames[source.tls]}</Fact>
                </Facts>
              </div>
            )
          }
        </Loaded>
      </Section>
      <RefreshFields dataset={dataset} />
    </>
  );
}
