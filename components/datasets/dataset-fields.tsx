import { useMutation, useQuery } from "@tanstack/react-query";
import { Lock, LockOpen } from "lucide-react";
import type { ReactNode } from "react";
import { useTRPC } from "../api/trpc";
import { Badge } from "../ui/badge";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { List, ListRow } from "../ui/list";
import { Section } from "../ui/page";
import { type Dataset, type DatasetField, typeNames } from "./dataset";
import { RequestButton } from "./request-button";

const accessWords: Record<DatasetField["access"], string> = {
  readable: "You can read it",
  some_rows: "You can read it on some rows",
  requestable: "Withheld from you",
  locked: "Withheld from you, and cannot be requested",
};

function LockEffects({ datasetId, fieldId }: { datasetId: string; fieldId: string }): ReactNode {
  const { data: grants = [] } = useQuery(useTRPC().grants.list.queryOptions({ datasetId }));
  const holders = (origin: "request" | "direct"): string =>
    new Intl.ListFormat("en-GB").format(
      new Set(
        grants
          .filter((grant) => grant.origin === origin && !grant.expired && grant.fieldIds.includes(fieldId))
          .map(({ holder }) => holder.name),
      ),
    );
  const [ending, staying] = [holders("request"), holders("direct")];
  return (
    <>
      {ending && <Callout tone="warning">This ends a grant, with all of its fields, for {ending}.</Callout>}
      {staying && <Callout>You granted it directly to {staying}. That holds until you revoke it.</Callout>}
    </>
  );
}

function LockButton({
  datasetId,
  field: { id: fieldId, name, locked },
}: {
  datasetId: string;
  field: DatasetField;
}): ReactNode {
  const setLock = useMutation(useTRPC().datasets.setLock.mutationOptions());
  const verb = locked ? "Unlock" : "Lock";
  return (
    <ConfirmDialog
      trigger={
        <Button size="sm" className="w-22" icon={locked ? LockOpen : Lock} aria-label={`${verb} ${name}`}>
          {verb}
        </Button>
      }
      title={`${verb} “${name}”?`}
      description={
        locked
          ? "Members will be able to request it. Each model that you allowed may then receive it from those who can read it."
          : "Nobody will be able to request it. Each grant of it that came from a request ends at once, and open requests for it are denied."
      }
      tone="primary"
      confirmLabel={`${verb} field`}
      onConfirm={() => setLock.mutateAsync({ datasetId, fieldId, locked: !locked })}
    >
      {!locked && <LockEffects datasetId={datasetId} fieldId={fieldId} />}
    </ConfirmDialog>
  );
}

export function DatasetFields({ dataset: { id, fields, isMine } }: { dataset: Dataset }): ReactNode {
  return (
    <Section
      title="Fields"
      description={`A locked field cannot be requested. It is read only by ${isMine ? "you" : "its owner"}, or under a direct grant.`}
    >
      <List>
        {fields.map((field) => (
          <ListRow
            key={field.id}
            title={field.name}
            detail={isMine ? typeNames[field.type] : `${typeNames[field.type]} · ${accessWords[field.access]}`}
          >
            {field.locked && (
              <Badge tone="warning" icon={Lock}>
                Locked
              </Badge>
            )}
            {isMine && <LockButton datasetId={id} field={field} />}
            {!field.locked && field.access !== "readable" && (
              <RequestButton datasetId={id} fields={[field]} aria-label={`Request ${field.name}`}>
                Request
              </RequestButton>
            )}
          </ListRow>
        ))}
      </List>
    </Section>
  );
}
