import { type ChainedCommands, type Editor, Extension } from "@tiptap/core";
import type { ResolvedPos } from "@tiptap/pm/model";
import { PluginKey } from "@tiptap/pm/state";
import { ReactRenderer } from "@tiptap/react";
import { Suggestion, type SuggestionOptions, type SuggestionProps } from "@tiptap/suggestion";
import { type Suggested, SuggestionList, type SuggestionListProps } from "./suggestion-list";

export interface MenuItem extends Suggested {
  /** Other words that find it. */
  keywords?: string;
  /** Continues a chain that has removed what was typed. */
  apply: (chain: ChainedCommands) => ChainedCommands;
}

interface MenuOptions {
  name: string;
  label: string;
  char: string;
  allowedAt: (position: ResolvedPos) => boolean;
  items: (editor: Editor, position: ResolvedPos) => MenuItem[];
  /** For items that can change while the menu is open. Returns the way to stop. */
  subscribe?: (onChange: () => void) => () => void;
}

type Renderer = ReturnType<NonNullable<SuggestionOptions<MenuItem, MenuItem>["render"]>>;

const MAX_ITEMS = 50;

/** "jose" finds José. */
const folded = (text: string): string =>
  text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();

/** Those that start with the query come first. */
function matching(items: MenuItem[], query: string): MenuItem[] {
  const rank = ({ label, keywords = "" }: MenuItem): number =>
    Math.sign(folded(`${label} ${keywords}`).indexOf(folded(query)));
  return items
    .filter((item) => rank(item) >= 0)
    .sort((a, b) => rank(a) - rank(b))
    .slice(0, MAX_ITEMS);
}

function menuRenderer(
  editor: Editor,
  isOpen: () => boolean,
  { name: id, label, items: allItems, subscribe }: MenuOptions,
): Renderer {
  let list: ReactRenderer<unknown, SuggestionListProps> | undefined;
  let unmount: (() => void) | undefined;
  let unsubscribe: (() => void) | undefined;
  let latest: SuggestionProps<MenuItem, MenuItem> | undefined;
  let items: MenuItem[] = [];
  let active = 0;

  function onPick(index: number): void {
    const item = items[index];
    if (item) latest?.command(item);
  }

  function show(): void {
    list?.updateProps({ items, active });
    if (editor.isDestroyed) return;
    for (const [name, value] of Object.entries({ "aria-controls": id, "aria-activedescendant": `${id}-${active}` })) {
      if (items.length > 0) editor.view.dom.setAttribute(name, value);
      else editor.view.dom.removeAttribute(name);
    }
  }

  function filter(props: SuggestionProps<MenuItem, MenuItem>): void {
    // A colleague's typing moves the menu too, and must not change the choice.
    const chosen = props.query === latest?.query ? items[active] : undefined;
    const { doc } = editor.state;
    latest = props;
    items = matching(allItems(editor, doc.resolve(Math.min(props.range.from, doc.content.size))), props.query);
    active = Math.max(
      0,
      items.findIndex(({ label, detail }) => label === chosen?.label && detail === chosen.detail),
    );
    show();
  }

  function close(): void {
    unsubscribe?.();
    unmount?.();
    list?.destroy();
    [list, unmount, unsubscribe, items] = [undefined, undefined, undefined, []];
    show();
  }

  editor.on("destroy", close);
  return {
    onStart(props) {
      list = new ReactRenderer(SuggestionList, {
        editor,
        className: "z-50",
        props: { id, label, items, active, onPick },
      });
      unmount = props.mount(list.element);
      unsubscribe = subscribe?.(() => latest && filter(latest));
      filter(props);
    },
    onUpdate: filter,
    onKeyDown({ event }) {
      if (items.length === 0 || event.isComposing) return false;
      const step = { ArrowDown: 1, ArrowUp: items.length - 1 }[event.key];
      if (step === undefined && event.key !== "Enter" && event.key !== "Tab") return false;
      if (step === undefined) onPick(active);
      else active = (active + step) % items.length;
      show();
      return true;
    },
    onExit() {
      // Also called when a plugin that loads late is added, which must not close the menu under someone's fingers.
      if (!isOpen()) close();
    },
  };
}

/** A menu that opens where a character is typed, and narrows with what follows it. */
export function suggestionMenu(options: MenuOptions): Extension {
  return Extension.create({
    name: options.name,
    // An open menu has Enter before anything else does.
    priority: 1100,
    addProseMirrorPlugins() {
      const { editor } = this;
      const pluginKey = new PluginKey<{ active: boolean }>(options.name);
      const isOpen = (): boolean => pluginKey.getState(editor.state)?.active ?? false;
      return [
        Suggestion<MenuItem, MenuItem>({
          editor,
          pluginKey,
          char: options.char,
          allow: ({ state, range }) => options.allowedAt(state.doc.resolve(range.from)),
          command: ({ range, props: item }) => item.apply(editor.chain().focus().deleteRange(range)).run(),
          render: () => menuRenderer(editor, isOpen, options),
        }),
      ];
    },
  });
}
