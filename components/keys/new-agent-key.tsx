import { useMutation, useQuery } from "@tanstack/react-query";
import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import { DEFAULT_AGENT_KEY_SECONDS, MAX_KEY_SECONDS, MAX_KEY_SLICES, NO_TOOLS_YET } from "@/lib/keys";
import { showsOwnError } from "../api/query-client";
import { useTRPC } from "../api/trpc";
import { type Dataset, isReadable } from "../datasets/dataset";
import { DurationPicker } from "../requests/duration-picker";
import { draftOf, readDraft, type SliceDraft } from "../requests/slice-draft";
import { SliceEditor } from "../requests/slice-editor";
import { Button } from "../ui/button";
import { Callout } from "../ui/callout";
import { CopyField } from "../ui/copy-field";
import { DialogActions } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input, Select } from "../ui/input";
import { Loaded } from "../ui/loaded";

interface Part {
  dataset: Dataset;
  draft: SliceDraft;
}

const partOf = (dataset: Dataset): Part => ({ dataset, draft: draftOf([]) });

function PartEditor({
  part: { dataset, draft },
  datasets,
  onChange,
  onRemove,
}: {
  part: Part;
  datasets: Dataset[];
  onChange: (part: Part) => void;
  onRemove?: () => void;
}): ReactNode {
  const choose = (chosen: string): void => onChange(partOf(datasets.find(({ id }) => id === chosen) ?? dataset));
  return (
    <div className="flex flex-col gap-4 rounded-lg border p-4">
      <Field label="Dataset">
        <Select value={dataset.id} onChange={({ target }) => choose(target.value)}>
          {datasets.map(({ id, name }) => (
            <option key={id} value={id}>
              {name}
            </option>
          ))}
        </Select>
      </Field>
      <SliceEditor
        direct
        dataset={{ id: dataset.id, fields: dataset.fields.filter(isReadable) }}
        draft={draft}
        onChange={(next) => onChange({ dataset, draft: next })}
      />
      {onRemove && (
        <Button size="sm" className="self-start" onClick={onRemove}>
          Remove this slice
        </Button>
      )}
    </div>
  );
}

function KeyForm({ datasets, first }: { datasets: Dataset[]; first: Dataset }): ReactNode {
  const [parts, setParts] = useState([partOf(first)]);
  const [ttlSeconds, setTtlSeconds] = useState(DEFAULT_AGENT_KEY_SECONDS);
  const [problem, setProblem] = useState<string>();
  const create = useMutation(useTRPC().agentKeys.create.mutationOptions({ gcTime: 0, ...showsOwnError }));
  if (create.data) {
    return (
      <>
        <CopyField label="Your agent key" value={create.data.key} hint={`Shown only now. ${NO_TOOLS_YET}`} />
        <DialogActions closeLabel="Done" />
      </>
    );
  }
  const submit = (name: string): void => {
    const slices = [];
    for (const { dataset, draft } of parts) {
      const reading = readDraft(draft, dataset.fields);
      setProblem(reading.problem);
      if (!reading.slice) return;
      slices.push({ datasetId: dataset.id, ...reading.slice });
    }
    create.mutate({ name, slices, ttlSeconds });
  };
  return (
    <Form onSubmit={(text) => submit(text("name"))}>
      <Field label="Name" hint="Admins see it, with the datasets and the names of the fields.">
        <Input name="name" autoComplete="off" placeholder="Reporting agent" required />
      </Field>
      {parts.map((part, at) => (
        <PartEditor
          key={`${at} ${part.dataset.id}`}
          part={part}
          datasets={datasets}
          onChange={(next) => setParts(parts.with(at, next))}
          onRemove={parts.length > 1 ? () => setParts(parts.toSpliced(at, 1)) : undefined}
        />
      ))}
      {parts.length < MAX_KEY_SLICES && (
        <Button size="sm" icon={Plus} className="self-start" onClick={() => setParts([...parts, partOf(first)])}>
          Add another slice
        </Button>
      )}
      <DurationPicker seconds={ttlSeconds} maxSeconds={MAX_KEY_SECONDS} onChange={setTtlSeconds} />
      <FormError error={problem ? { message: problem } : create.error} />
      <DialogActions>
        <Button type="submit" variant="primary" pending={create.isPending}>
          Create key
        </Button>
      </DialogActions>
    </Form>
  );
}

export function NewAgentKey(): ReactNode {
  const query = useQuery(useTRPC().datasets.list.queryOptions());
  return (
    <Loaded query={query}>
      {(all) => {
        const datasets = all.filter(({ fields }) => fields.some(isReadable));
        const [first] = datasets;
        if (first) return <KeyForm datasets={datasets} first={first} />;
        return <Callout>You can read no dataset yet, and a key reaches only what you can read.</Callout>;
      }}
    </Loaded>
  );
}
