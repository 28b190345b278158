import { Sparkles, User } from "lucide-react";
import { type ComponentProps, type KeyboardEvent, type ReactNode, useEffect, useId, useRef, useState } from "react";
import { handleFor, mentionBeingTyped } from "@/lib/comments/mentions";
import { describeProvider } from "../blocks/describe-provider";
import { type Suggested, SuggestionList } from "../menus/suggestion-list";
import { Textarea } from "../ui/input";
import { useMentionable } from "./use-mentionable";

const MAX_OPTIONS = 8;

function optionsFor(query: string, known: ReturnType<typeof useMentionable>): Suggested[] {
  const wanted = query.toLowerCase();
  const matches = (...names: string[]): boolean => names.some((name) => name.toLowerCase().includes(wanted));
  const agents = known.agents
    .filter(({ name }) => matches(name))
    .map(({ name, provider }) => ({ label: name, detail: describeProvider(provider), icon: Sparkles }));
  const leads = (name: string): number => Number(!name.toLowerCase().startsWith(wanted));
  const people = known.people
    .filter(({ name, email }) => matches(name) || email.startsWith(wanted))
    .sort((a, b) => leads(a.name) - leads(b.name))
    .slice(0, MAX_OPTIONS)
    .map((person) => {
      const label = handleFor(person, known);
      return { label, detail: label === person.name ? person.email : person.name, icon: User };
    });
  return [...people, ...agents].sort((a, b) => leads(a.label) - leads(b.label));
}

interface Props extends Omit<ComponentProps<"textarea">, "onChange" | "onKeyDown"> {
  value: string;
  onChange: (text: string) => void;
  /** The keys that the list of people and agents leaves. */
  onKeyDown: (event: KeyboardEvent) => void;
}

/** Plain text, in which `@` offers people and agents. */
export function MentionInput({ value, onChange, onKeyDown, autoFocus, ...props }: Props): ReactNode {
  const listId = useId();
  const field = useRef<HTMLTextAreaElement>(null);
  const known = useMentionable();
  /** Where the caret was when a character was last typed. Anything else that moves it closes the list. */
  const [typedTo, setTypedTo] = useState<number>();
  const [active, setActive] = useState(0);
  const typed = typedTo === undefined ? undefined : mentionBeingTyped(value.slice(0, typedTo));
  const options = typed ? optionsFor(typed.query, known) : [];

  useEffect(() => {
    if (!autoFocus || !field.current) return;
    field.current.focus();
    field.current.selectionStart = field.current.value.length;
  }, [autoFocus]);

  function pick(index: number): void {
    const [input, option] = [field.current, options[index]];
    if (!input || !option || !typed || typedTo === undefined) return;
    input.setRangeText(`@${option.label} `, typed.start, typedTo, "end");
    onChange(input.value);
    setTypedTo(undefined);
  }

  function steer(event: KeyboardEvent): void {
    if (event.nativeEvent.isComposing) return;
    const step = { ArrowDown: 1, ArrowUp: options.length - 1 }[event.key];
    const picks = ["Enter", "Tab"].includes(event.key) && !event.shiftKey;
    if (options.length === 0 || (step === undefined && !picks && event.key !== "Escape")) return onKeyDown(event);
    event.preventDefault();
    event.stopPropagation();
    if (step !== undefined) setActive((active + step) % options.length);
    else if (picks) pick(active);
    else setTypedTo(undefined);
  }

  return (
    <div className="flex flex-col gap-1 *:[[role=listbox]]:max-h-56 *:[[role=listbox]]:w-full">
      <Textarea
        ref={field}
        dir="auto"
        rows={1}
        className="field-sizing-content max-h-60 resize-none"
        value={value}
        aria-autocomplete="list"
        aria-controls={options.length > 0 ? listId : undefined}
        aria-activedescendant={options.length > 0 ? `${listId}-${active}` : undefined}
        onChange={({ target }) => {
          onChange(target.value);
          setTypedTo(target.selectionStart);
          setActive(0);
        }}
        onSelect={({ currentTarget: { selectionStart } }) =>
          setTypedTo((at) => (at === selectionStart ? at : undefined))
        }
        onBlur={() => setTypedTo(undefined)}
        onKeyDown={steer}
        {...props}
      />
      <SuggestionList id={listId} label="People and agents" items={options} active={active} onPick={pick} />
    </div>
  );
}
