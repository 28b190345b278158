import { useMutation, useQuery } from "@tanstack/react-query";
import { ListCollapse, PenLine, WandSparkles } from "lucide-react";
import type { ReactNode } from "react";
import { encodePosition } from "@/lib/suggestions/span";
import type { Ask } from "@/lib/suggestions/suggestion";
import { showsOwnError } from "../api/query-client";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { useRoom } from "../room-state/room-context";
import { useWorkspace } from "../workspace/workspace-context";
import { Button, ButtonLink } from "../ui/button";
import { Callout } from "../ui/callout";
import { Dialog } from "../ui/dialog";
import { Field } from "../ui/field";
import { Form, FormError } from "../ui/form";
import { Input, Select } from "../ui/input";
import { useSetting, writeSetting } from "../ui/stored-setting";
import type { PickedText } from "./picked-text";

const AGENT_SETTING = "carrel.selection-agent";

const actions = [
  { action: "rewrite", label: "Rewrite", icon: WandSparkles },
  { action: "summarise", label: "Summarise", icon: ListCollapse },
  { action: "continue", label: "Continue", icon: PenLine },
] as const;

interface Props {
  picked: PickedText;
  onClose: () => void;
}

function NoModel(): ReactNode {
  const { href } = useWorkspace();
  return (
    <Callout
      title="This needs an agent on a model"
      action={<ButtonLink href={href("agents")}>Open the Agents page</ButtonLink>}
    >
      The built-in analyst answers questions about data, and cannot write. An admin can add a model and an agent.
    </Callout>
  );
}

function AskForm({ picked, onClose }: Props): ReactNode {
  const { room, session, editor } = useRoom();
  const client = useTRPCClient();
  const agents = useQuery(useTRPC().agents.list.queryOptions()).data?.filter(({ model }) => model) ?? [];
  const chosen = useSetting(AGENT_SETTING);
  const agent = agents.find(({ name }) => name === chosen) ?? agents[0];
  const ask = useMutation({
    async mutationFn(asked: Ask & { agent: string }) {
      // The server reads the selection from its own copy.
      await session.whenSaved();
      const [anchor, head] = [encodePosition(picked.anchor), encodePosition(picked.head)];
      await client.suggestions.ask.mutate({ roomId: room.id, anchor, head, ...asked });
    },
    onSuccess() {
      // Or the next key would replace the text that is being edited.
      editor?.commands.setTextSelection(editor.state.selection.to);
      onClose();
    },
    ...showsOwnError,
  });
  if (!agent) return <NoModel />;
  if (!picked.text.trim()) return <Callout>Select the words that the agent should work on.</Callout>;
  const start = (action: Ask["action"], instruction = ""): void => {
    if (!ask.isPending) ask.mutate({ agent: agent.name, action, instruction });
  };
  const isStarting = (action: Ask["action"]): boolean => ask.isPending && ask.variables.action === action;
  return (
    <Form onSubmit={(text) => start("instruct", text("instruction"))}>
      <blockquote dir="auto" className="line-clamp-3 border-l-2 border-line-strong pl-3 text-muted wrap-anywhere">
        {picked.text.slice(0, 600)}
      </blockquote>
      <div className="flex items-center gap-2">
        <Input
          name="instruction"
          aria-label="Instruction"
          placeholder="Shorter, friendlier, in German…"
          dir="auto"
          maxLength={2000}
          required
          autoFocus
          autoComplete="off"
        />
        <Button type="submit" variant="primary" pending={isStarting("instruct")}>
          Ask
        </Button>
      </div>
      <div className="flex flex-wrap gap-2">
        {actions.map(({ action, label, icon }) => (
          <Button key={action} icon={icon} pending={isStarting(action)} onClick={() => start(action)}>
            {label}
          </Button>
        ))}
      </div>
      <Field label="Agent" hint={`The selection and the text around it go to ${agent.provider ?? ""}.`}>
        <Select value={agent.name} onChange={({ target }) => writeSetting(AGENT_SETTING, target.value)}>
          {agents.map(({ name }) => (
            <option key={name}>{name}</option>
          ))}
        </Select>
      </Field>
      <FormError error={ask.error} />
    </Form>
  );
}

export function AskDialog(props: Props): ReactNode {
  return (
    <Dialog
      open
      onOpenChange={props.onClose}
      title="Edit with an agent"
      description="Its edit comes as a suggestion, to accept or reject."
    >
      <AskForm {...props} />
    </Dialog>
  );
}
