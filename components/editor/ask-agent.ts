import { type Editor, Extension, findChildren, InputRule } from "@tiptap/core";
import type { Node } from "@tiptap/pm/model";
import { type EditorState, Plugin, TextSelection, type Transaction } from "@tiptap/pm/state";
import { Decoration, DecorationSet } from "@tiptap/pm/view";
import { questionIn } from "@/lib/editor/question";
import { randomId } from "@/lib/random-id";
import { toast } from "../ui/toast";

export interface Agent {
  name: string;
  provider: string | null;
}

interface Asking {
  agents: () => Agent[];
  startRun: (run: { agent: string; question: string; blockId: string }) => Promise<unknown>;
}

const isAnswer = (node: Node | null): node is Node => ["sealedBlock", "agentReply"].includes(node?.type.name ?? "");

/** Puts the caret in an empty paragraph at a position between blocks, and makes one if there is none. */
function continueAt(tr: Transaction, position: number): Transaction {
  const next = tr.doc.resolve(position).nodeAfter;
  if (next?.type.name !== "paragraph" || next.content.size > 0)
    tr.insert(position, tr.doc.type.schema.node("paragraph"));
  return tr.setSelection(TextSelection.create(tr.doc, position + 1)).scrollIntoView();
}

/** An answer to a question near the window's foot would otherwise arrive out of sight. */
function makeRoomBelow({ view, state }: Editor): void {
  const line = view.nodeDOM(state.selection.$from.before());
  if (line instanceof Element && line.getBoundingClientRect().top > innerHeight / 2) {
    line.scrollIntoView({ block: "center" });
  }
}

function removeBlock(editor: Editor, blockId: string): void {
  if (editor.isDestroyed) return;
  const [block] = findChildren(
    editor.state.doc,
    ({ type, attrs }) => type.name === "sealedBlock" && attrs.id === blockId,
  );
  if (block) editor.view.dispatch(editor.state.tr.delete(block.pos, block.pos + 1).setMeta("addToHistory", false));
}

/** Runs only on this person's own key press, so the others, who receive the block, start nothing. */
function askOnEnter(editor: Editor, names: string[], startRun: Asking["startRun"]): boolean {
  const { selection, schema, tr } = editor.state;
  const { $from, empty } = selection;
  // At the very start, Enter makes room above the question.
  const asked = empty && $from.parentOffset > 0 && !editor.view.composing && questionIn($from.parent, names);
  if (!asked || !asked.question) return false;
  const below = tr.doc.resolve($from.after()).nodeAfter;
  if (isAnswer(below)) {
    editor.view.dispatch(continueAt(tr, $from.after() + below.nodeSize));
    return true;
  }

  const { agent, question, typedName } = asked;
  const blockId = randomId();
  continueAt(tr.insert($from.after(), schema.node("sealedBlock", { id: blockId })), $from.after() + 1);
  if (typedName) {
    const mention = schema.node("agentMention", { name: agent });
    tr.replaceWith($from.start() + typedName.from, $from.start() + typedName.to, mention);
  }
  editor.view.dispatch(tr);
  makeRoomBelow(editor);
  startRun({ agent, question, blockId }).catch((error: unknown) => {
    removeBlock(editor, blockId);
    toast.error(`@${agent} was not asked`, { description: error instanceof Error ? error.message : undefined });
  });
  return true;
}

const mayAskByNode = new WeakMap<Node, boolean>();

/** Whether a line in it starts with an "@". Remembered, since the hints are looked for at each keystroke. */
function mayAsk(node: Node): boolean {
  let may = mayAskByNode.get(node);
  if (may === undefined) {
    const first = node.firstChild;
    may = node.isTextblock
      ? first?.type.name === "agentMention" || /^\s*@/.test(first?.text ?? "")
      : node.children.some(mayAsk);
    mayAskByNode.set(node, may);
  }
  return may;
}

function hints({ doc, selection }: EditorState, names: string[]): DecorationSet {
  const decorations: Decoration[] = [];
  doc.descendants((node, position, parent, index) => {
    if (!mayAsk(node)) return false;
    const asked = questionIn(node, names);
    if (asked && !isAnswer(parent?.maybeChild(index + 1) ?? null)) {
      const ready = selection.$from.parent === node ? "Enter to ask" : "Click the line, then Enter to ask";
      const hint = asked.question ? ready : "Write a question";
      decorations.push(Decoration.node(position, position + node.nodeSize, { "data-hint": hint }));
    }
    return !node.isTextblock;
  });
  return DecorationSet.create(doc, decorations);
}

/** A paragraph that starts with an agent's name is a question, and Enter asks it. */
export function askAgent({ agents, startRun }: Asking): Extension {
  const names = (): string[] => agents().map(({ name }) => name);
  return Extension.create({
    name: "askAgent",
    // Before the Enter of lists and paragraphs, and after that of an open menu.
    priority: 1050,
    addKeyboardShortcuts: () => ({ Enter: ({ editor }) => askOnEnter(editor, names(), startRun) }),
    addInputRules: () => [
      new InputRule({
        find: /^@(\S+) $/,
        handler({ state: { tr, schema }, range, match }) {
          const name = names().find((known) => known.toLowerCase() === match[1]?.toLowerCase());
          if (!name || tr.doc.resolve(range.from).parent.type.name !== "paragraph") return null;
          tr.replaceWith(range.from, range.to, [schema.node("agentMention", { name }), schema.text(" ")]);
          return undefined;
        },
      }),
    ],
    addProseMirrorPlugins() {
      const decorations = (state: EditorState): DecorationSet | null =>
        this.editor.isEditable ? hints(state, names()) : null;
      return [new Plugin({ props: { decorations } })];
    },
  });
}
