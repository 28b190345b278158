import { useMutation } from "@tanstack/react-query";
import { Lock, Network, Plus } from "lucide-react";
import type { ReactNode } from "react";
import type { Outputs } from "@/server/api/router";
import { showsOwnError } from "../../api/query-client";
import { useTRPC } from "../../api/trpc";
import { Badge } from "../../ui/badge";
import { Button } from "../../ui/button";
import { ConfirmDialog } from "../../ui/confirm-dialog";
import { EmptyState } from "../../ui/empty-state";
import { Field } from "../../ui/field";
import { Form } from "../../ui/form";
import { Input } from "../../ui/input";
import { List, ListRow } from "../../ui/list";
import { Section } from "../../ui/page";

type Host = Outputs["network"]["show"]["hosts"][number];

interface Changes {
  onChanged: () => Promise<unknown>;
}

function HostRow({ host, fixed, onChanged }: Host & Changes): ReactNode {
  const remove = useMutation(useTRPC().network.removeHost.mutationOptions({ onSettled: () => onChanged() }));
  const ports = /:\d+$/.test(host) && !/^[^[].*:.*:|^::/.test(host) ? "This port only" : "Every port";
  return (
    <ListRow title={host} detail={fixed ? `${ports} · From CARREL_ALLOW_HOSTS` : ports}>
      {fixed ? (
        <Badge icon={Lock}>Fixed</Badge>
      ) : (
        <ConfirmDialog
          trigger={
            <Button size="sm" aria-label={`Remove ${host}`}>
              Remove
            </Button>
          }
          title={`Stop allowing ${host}?`}
          description="Models, live datasets and webhooks there stop working at once, in every workspace."
          confirmLabel="Remove host"
          onConfirm={() => remove.mutateAsync({ host })}
        />
      )}
    </ListRow>
  );
}

export function AllowedHosts({ hosts, onChanged }: { hosts: Host[] } & Changes): ReactNode {
  const allow = useMutation(
    useTRPC().network.allowHost.mutationOptions({ ...showsOwnError, onSuccess: () => onChanged() }),
  );
  return (
    <Section
      title="Allowed private hosts"
      description="Carrel calls no private or loopback address unless it is listed here. Every workspace can use a listed one."
    >
      {hosts.length > 0 ? (
        <List>
          {hosts.map((each) => (
            <HostRow key={`${each.host} ${String(each.fixed)}`} {...each} onChanged={onChanged} />
          ))}
        </List>
      ) : (
        <div className="card">
          <EmptyState icon={Network} title="No private host is allowed">
            Add one to use a model, a database or a webhook on your own network.
          </EmptyState>
        </div>
      )}
      <Form
        className="mt-4"
        onSubmit={(text, form) => allow.mutate({ host: text("host") }, { onSuccess: () => form.reset() })}
      >
        <Field
          label="Host to allow"
          hint="Without a port, every port of that host is allowed."
          error={allow.error?.message}
        >
          <div className="flex items-center gap-2">
            <Input name="host" autoComplete="off" autoCapitalize="none" placeholder="10.0.0.5:11434" required />
            <Button type="submit" icon={Plus} pending={allow.isPending}>
              Allow
            </Button>
          </div>
        </Field>
      </Form>
    </Section>
  );
}
