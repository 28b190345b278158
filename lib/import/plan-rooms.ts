import { folderOf, nameOf, withoutEnding } from "./paths";

export interface ChosenFile {
  path: string;
  /** The folder that was chosen, unless the file was chosen by itself. */
  root?: string;
}

export interface PlannedRoom {
  /** The title, unless the file gives one. */
  name: string;
  file?: ChosenFile;
  /** The folder that this room stands for. */
  folder?: string;
  parent?: PlannedRoom;
}

const inNaturalOrder = new Intl.Collator("en", { numeric: true }).compare;

/** Notion ends each name with the page's id. */
const titleFrom = (name: string): string => name.replace(/ [0-9a-f]{32}$/, "");

/** A folder's own text is the file of the same name beside it, as Notion and Outline export, or its index or README. */
function ownFileOf(folder: string, beside: ChosenFile[], inside: ChosenFile[]): ChosenFile | undefined {
  const named = (name: string): ChosenFile | undefined =>
    inside.find(({ path }) => withoutEnding(nameOf(path)).toLowerCase() === name);
  return (
    beside.find(({ path }) => withoutEnding(path) === folder) ?? named("index") ?? named("_index") ?? named("readme")
  );
}

/** A room for each file, and for each folder that leads to one. A room comes before those inside it. */
export function planRooms(files: ChosenFile[]): PlannedRoom[] {
  type Folder = { files: ChosenFile[]; folders: Map<string, Folder> };
  const top: Folder = { files: [], folders: new Map() };
  const folderAt = (path: string, root: string): Folder => {
    const { folders } = path.length > root.length ? folderAt(folderOf(path), root) : top;
    const folder = folders.get(path) ?? { files: [], folders: new Map() };
    folders.set(path, folder);
    return folder;
  };
  for (const file of files) (file.root === undefined ? top : folderAt(folderOf(file.path), file.root)).files.push(file);

  const plan = (here: Folder, parent?: PlannedRoom): PlannedRoom[] => {
    const folders = [...here.folders].map(([folder, inside]) => {
      const beside = here.files.filter((file) => file !== parent?.file);
      return { name: titleFrom(nameOf(folder)), folder, file: ownFileOf(folder, beside, inside.files), parent };
    });
    const taken = new Set([parent, ...folders].map((room) => room?.file));
    const plain = here.files
      .filter((file) => !taken.has(file))
      .map((file): PlannedRoom => ({ name: titleFrom(withoutEnding(nameOf(file.path))), file, parent }));
    return [...folders, ...plain]
      .sort((a, b) => inNaturalOrder(a.name, b.name))
      .flatMap((room) => {
        const inside = room.folder === undefined ? undefined : here.folders.get(room.folder);
        return inside ? [room, ...plan(inside, room)] : [room];
      });
  };
  return plan(top);
}
