import { type ChainedCommands, type Editor, Extension } from "@tiptap/core";
import type { ResolvedPos } from "@tiptap/pm/model";
import { PluginKey } from "@tiptap/pm/state";
import { ReactRenderer } from "@tiptap/react";
import { Suggestion, type SuggestionOptions, type SuggestionProps } from "@tiptap/suggestion";
import { type Suggested, SuggestionList, type SuggestionListProps } from "./suggestion-list";

export interface MenuItem extends Suggested {
  /** Continues a chain that has removed what was typed. */
  apply: (chain: ChainedCommands) => ChainedCommands;
}

interface MenuOptions {
  name: string;
  label: string;
  char: string;
  allowedAt: (position: ResolvedPos) => boolean;
  items: (editor: Editor) => MenuItem[];
}

type Renderer = ReturnType<NonNullable<SuggestionOptions<MenuItem, MenuItem>["render"]>>;

function menuRenderer(editor: Editor, { name: id, label, items: allItems }: MenuOptions): Renderer {
  let list: ReactRenderer<unknown, SuggestionListProps> | undefined;
  let unmount: (() => void) | undefined;
  let pick: ((item: MenuItem) => void) | undefined;
  let items: MenuItem[] = [];
  let active = 0;
  let lastQuery = "";

  function onPick(index: number): void {
    const item = items[index];
    if (item) pick?.(item);
  }

  function show(): void {
    list?.updateProps({ items, active });
    if (editor.isDestroyed) return;
    for (const [name, value] of Object.entries({ "aria-controls": id, "aria-activedescendant": `${id}-${active}` })) {
      if (items.length > 0) editor.view.dom.setAttribute(name, value);
      else editor.view.dom.removeAttribute(name);
    }
  }

  function filter({ query, command }: SuggestionProps<MenuItem, MenuItem>): void {
    const chosen = items[active]?.label;
    const rank = (item: MenuItem): number => item.label.toLowerCase().indexOf(query.toLowerCase());
    items = allItems(editor).filter((item) => rank(item) >= 0);
    items.sort((a, b) => Math.sign(rank(a)) - Math.sign(rank(b)));
    // A colleague's typing moves the menu too, and must not change the choice.
    active = Math.max(
      0,
      items.findIndex((item) => item.label === chosen && query === lastQuery),
    );
    lastQuery = query;
    pick = command;
    show();
  }

  return {
    onStart(props) {
      list = new ReactRenderer(SuggestionList, {
        editor,
        className: "z-50",
        props: { id, label, items, active, onPick },
      });
      unmount = props.mount(list.element);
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
      unmount?.();
      list?.destroy();
      [list, unmount, items] = [undefined, undefined, []];
      show();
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
      return [
        Suggestion<MenuItem, MenuItem>({
          editor,
          pluginKey: new PluginKey(options.name),
          char: options.char,
          allow: ({ state, range }) => options.allowedAt(state.doc.resolve(range.from)),
          command: ({ range, props: item }) => item.apply(editor.chain().focus().deleteRange(range)).run(),
          render: () => menuRenderer(editor, options),
        }),
      ];
    },
  });
}
