import { useMutation, useQuery, useQueryClient } from "@tanstack/react-query";
import { Building2 } from "lucide-react";
import type { ReactNode } from "react";
import { allows, roomRoles } from "@/lib/room-roles";
import { useTRPC } from "../api/trpc";
import { useWorkspace } from "../workspace/workspace-context";
import { Avatar } from "../ui/avatar";
import { Button } from "../ui/button";
import { CopyField } from "../ui/copy-field";
import { Dialog } from "../ui/dialog";
import { Form } from "../ui/form";
import { Select } from "../ui/input";
import type { Room } from "../room-state/room";
import { ShareInside } from "./share-inside";

type Role = Room["everyone"];

const roleWords = { editor: "Can edit", commenter: "Can comment", viewer: "Can view" };
const toRole = (value: string): Role => roomRoles.find((role) => role === value) ?? null;

const roleOptions = Object.entries(roleWords).map(([role, words]) => (
  <option key={role} value={role}>
    {words}
  </option>
));

function Row({
  leading,
  name,
  detail,
  children,
}: Record<"leading" | "name" | "detail" | "children", ReactNode>): ReactNode {
  return (
    <li className="flex items-center gap-3">
      {leading}
      <div className="min-w-0 grow">
        <p className="truncate font-medium">{name}</p>
        <p className="truncate text-[13px] text-muted">{detail}</p>
      </div>
      {children}
    </li>
  );
}

export function ShareDialog({ room, onClose }: { room: Room; onClose: () => void }): ReactNode {
  const trpc = useTRPC();
  const queryClient = useQueryClient();
  const { workspace, href } = useWorkspace();
  const members = useQuery(trpc.members.list.queryOptions());
  const share = useMutation(
    trpc.rooms.share.mutationOptions({
      scope: { id: room.id },
      onSettled: () => queryClient.invalidateQueries(trpc.rooms.pathFilter()),
    }),
  );
  const isOwner = room.access === "owner";
  const unlisted = members.data?.filter(({ id }) => ![room.owner, ...room.people].some((person) => person.id === id));
  const setRole = (personId: string, role: Role): void =>
    share.mutate({ roomId: room.id, people: [{ personId, role }] });

  const roleControl = (label: string, role: Role, none: string, onChange: (role: Role) => void): ReactNode =>
    isOwner ? (
      <Select
        aria-label={label}
        className="w-38 shrink-0"
        value={role ?? ""}
        onChange={({ target }) => onChange(toRole(target.value))}
      >
        {roleOptions}
        <option value="">{none}</option>
      </Select>
    ) : (
      <span className="shrink-0 text-muted">{role ? roleWords[role] : none}</span>
    );

  return (
    <Dialog
      open
      onOpenChange={onClose}
      title={`Share “${room.title}”`}
      description={
        isOwner
          ? "Sharing a room shares no data. An answer stays sealed for anyone who is not cleared for it."
          : `Only ${room.owner.name} can change who has access.`
      }
    >
      {isOwner && unlisted && unlisted.length > 0 && (
        <Form onSubmit={(text) => setRole(text("person"), toRole(text("role")))}>
          <div className="flex flex-wrap gap-2">
            <Select
              key={unlisted.length}
              name="person"
              aria-label="Person"
              required
              defaultValue=""
              className="grow basis-full sm:basis-36"
            >
              <option value="">Choose a person</option>
              {unlisted.map(({ id, name, email }) => (
                <option key={id} value={id}>
                  {name} ({email})
                </option>
              ))}
            </Select>
            <Select name="role" aria-label="Their access" className="w-38 max-sm:grow">
              {roleOptions}
            </Select>
            <Button type="submit" variant="primary" className="min-h-9" pending={share.isPending}>
              Add
            </Button>
          </div>
        </Form>
      )}
      <ul className="flex flex-col gap-3">
        <Row leading={<Avatar person={room.owner} size="lg" />} name={room.owner.name} detail={room.owner.email}>
          <span className="text-muted">Owner</span>
        </Row>
        {room.people.map((person) => (
          <Row
            key={person.id}
            leading={<Avatar person={person} size="lg" />}
            name={person.name}
            detail={
              room.everyone && !allows(person.role, room.everyone)
                ? `${roleWords[room.everyone]}, as everyone can`
                : person.email
            }
          >
            {roleControl(`Access for ${person.name}`, person.role, "Remove", (role) => setRole(person.id, role))}
          </Row>
        ))}
        <Row
          leading={<Building2 className="box-content rounded-full bg-selected p-2 text-muted" />}
          name="Everyone"
          detail={`All members of ${workspace.name}`}
        >
          {roleControl("Access for everyone", room.everyone, "No access", (everyone) =>
            share.mutate({ roomId: room.id, everyone }),
          )}
        </Row>
      </ul>
      {isOwner && <ShareInside roomId={room.id} />}
      <CopyField label="Link" value={location.origin + href(`rooms/${room.id}`)} />
    </Dialog>
  );
}
