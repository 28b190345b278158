import { useMutation } from "@tanstack/react-query";
import { Pencil, Trash2 } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { useTRPC, useTRPCClient } from "../api/trpc";
import { BlockCard } from "../blocks/block-card";
import { Avatar } from "../ui/avatar";
import { ConfirmDialog } from "../ui/confirm-dialog";
import { IconButton } from "../ui/icon-button";
import { RelativeTime } from "../ui/relative-time";
import { CommentForm } from "./comment-form";
import type { Comment } from "./comment-state";
import { CommentText } from "./comment-text";

const NAMED_LENGTH = 60;

function DeleteButton({ comment: { id, text, blockId, author } }: { comment: Comment }): ReactNode {
  const remove = useMutation(useTRPC().comments.delete.mutationOptions());
  const start = text.length > NAMED_LENGTH ? `${text.slice(0, NAMED_LENGTH)}…` : text;
  return (
    <ConfirmDialog
      trigger={<IconButton icon={Trash2} size="sm" label={blockId ? "Delete reply" : "Delete comment"} />}
      title={blockId ? `Delete the agent's reply to ${author.name}?` : `Delete “${start}”?`}
      description="It goes for good. The thread's other comments stay."
      confirmLabel="Delete"
      onConfirm={() => remove.mutateAsync({ commentId: id })}
    />
  );
}

export function CommentItem({ comment }: { comment: Comment }): ReactNode {
  const { id, author, text, blockId, createdAt, isEdited, mayEdit, mayDelete } = comment;
  const client = useTRPCClient();
  const item = useRef<HTMLLIElement>(null);
  const [isEditing, setEditing] = useState(false);
  const stopEditing = (): void => {
    setEditing(false);
    item.current?.focus({ preventScroll: true });
  };
  const deleteButton = mayDelete && <DeleteButton comment={comment} />;
  if (blockId) {
    return (
      <li>
        <BlockCard id={blockId} actions={deleteButton} />
      </li>
    );
  }
  return (
    <li ref={item} tabIndex={-1} className="group/comment flex flex-col gap-1 rounded-sm outline-offset-4">
      <div className="flex h-6 items-center gap-2 text-[13px]">
        <Avatar person={author} size="sm" />
        <span className="truncate font-medium">{author.name}</span>
        <span className="shrink-0 text-muted">
          <RelativeTime value={createdAt} />
          {isEdited && " · edited"}
        </span>
        <span className="ml-auto flex group-hover/comment:opacity-100! focus-within:opacity-100! pointer-fine:opacity-0">
          {mayEdit && <IconButton icon={Pencil} size="sm" label="Edit comment" onClick={() => setEditing(true)} />}
          {deleteButton}
        </span>
      </div>
      {isEditing && mayEdit ? (
        <CommentForm
          label="Your comment"
          action="Save"
          draftKey={id}
          initial={text}
          autoFocus
          send={(edited) => client.comments.edit.mutate({ commentId: id, text: edited })}
          onSent={stopEditing}
          onClose={stopEditing}
        />
      ) : (
        <CommentText comment={comment} />
      )}
    </li>
  );
}
