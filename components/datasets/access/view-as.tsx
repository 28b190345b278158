import { useQuery } from "@tanstack/react-query";
import { Eye, EyeOff } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useTRPC } from "../../api/trpc";
import { FieldBadges } from "../../signing/field-badges";
import { Button } from "../../ui/button";
import { Dialog } from "../../ui/dialog";
import { EmptyState } from "../../ui/empty-state";
import { Fact, Facts } from "../../ui/facts";
import { Loaded } from "../../ui/loaded";
import { type Dataset, isReadable } from "../dataset";
import { ReadableRows } from "../dataset-rows";
import { useLiveGrants } from "../use-live-grants";
import { type Colleague, PersonPicker, useColleagues } from "./people-picker";

function TheirView({ datasetId, member }: { datasetId: string; member: Colleague }): ReactNode {
  const query = useQuery(useTRPC().datasets.get.queryOptions({ datasetId, viewAs: member.id }));
  const { data: grants = [] } = useLiveGrants(datasetId, member.id);
  return (
    <Loaded query={query}>
      {(dataset) => {
        const withheld = dataset.fields.filter((field) => !isReadable(field)).map(({ id }) => id);
        if (withheld.length === dataset.fields.length) {
          return (
            <EmptyState icon={EyeOff} title={`No field is open to ${member.name}`}>
              They see the names and types of the fields{dataset.hasGrant && ", and can count some rows"}.
            </EmptyState>
          );
        }
        return (
          <>
            {withheld.length > 0 && (
              <Facts>
                <Fact name="Withheld">
                  <FieldBadges ids={withheld} fields={dataset.fields} />
                </Fact>
              </Facts>
            )}
            <ReadableRows dataset={dataset} grants={grants} viewAs={member.id} />
          </>
        );
      }}
    </Loaded>
  );
}

export function ViewAsDialog({ dataset }: { dataset: Dataset }): ReactNode {
  const people = useColleagues();
  const [member, setMember] = useState<Colleague>();
  return (
    <Dialog
      size="xl"
      trigger={<Button icon={Eye}>View as…</Button>}
      title={`${dataset.name}, as someone else sees it`}
      description="The rows and fields that their live grants open. They are not told."
    >
      <div className="max-w-sm">
        <PersonPicker label="Member" people={people} chosen={member} onChange={setMember} />
      </div>
      {member && <TheirView key={member.id} datasetId={dataset.id} member={member} />}
    </Dialog>
  );
}
