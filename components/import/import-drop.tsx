import { clsx } from "clsx";
import { FolderUp } from "lucide-react";
import { type ChangeEvent, type DragEvent, type ReactNode, useRef, useState } from "react";
import { Button } from "../ui/button";
import { EmptyState } from "../ui/empty-state";
import { type ChosenFiles, droppedFiles, pickedFiles } from "./chosen-files";

/** Every browser has it, and React's types do not. */
const FOLDERS_ONLY = { webkitdirectory: "" };

export function ImportDrop({ onChosen }: { onChosen: (files: ChosenFiles | Promise<ChosenFiles>) => void }): ReactNode {
  const filesInput = useRef<HTMLInputElement>(null);
  const folderInput = useRef<HTMLInputElement>(null);
  const [hovered, setHovered] = useState(false);
  const drag = (event: DragEvent): void => {
    event.preventDefault();
    setHovered(event.type === "dragover");
    if (event.type === "drop") onChosen(droppedFiles(event.dataTransfer));
  };
  const pick = ({ target }: ChangeEvent<HTMLInputElement>): void => {
    const files = [...(target.files ?? [])];
    // Otherwise choosing the same again would do nothing.
    target.value = "";
    onChosen(pickedFiles(files));
  };
  return (
    <div
      className={clsx("rounded-xl border-2 border-dashed", hovered && "border-accent bg-accent-soft")}
      onDragOver={drag}
      onDragLeave={drag}
      onDrop={drag}
    >
      <EmptyState
        icon={FolderUp}
        title="Drop files or a folder here"
        action={
          <>
            <Button variant="primary" onClick={() => folderInput.current?.click()}>
              Choose a folder
            </Button>
            <Button onClick={() => filesInput.current?.click()}>Choose files</Button>
          </>
        }
      >
        Choose a folder to bring its images along, and to keep the links between its files.
      </EmptyState>
      <input ref={folderInput} type="file" hidden onChange={pick} {...FOLDERS_ONLY} />
      <input ref={filesInput} type="file" hidden multiple onChange={pick} />
    </div>
  );
}
