import { useMutation } from "@tanstack/react-query";
import { Download, Ellipsis, Gauge, Link2, Pause, Play, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { OPERATOR_EXPORT_PATH } from "@/lib/api-headers";
import { describeAmount } from "@/lib/quota-words";
import type { Quotas } from "@/lib/quotas";
import type { Outputs } from "@/server/api/router";
import { useTRPC, useTRPCClient } from "../../api/trpc";
import { Badge } from "../../ui/badge";
import { ConfirmDialog } from "../../ui/confirm-dialog";
import { Dialog } from "../../ui/dialog";
import { IconButton } from "../../ui/icon-button";
import { ListRow } from "../../ui/list";
import { Menu, MenuItem, MenuSeparator } from "../../ui/menu";
import { startDownload } from "../../ui/start-download";
import { DeleteForm } from "./delete-form";
import { InviteLink } from "./invite-link";
import { QuotaForm } from "./quota-form";
import { useRefresh } from "./use-refresh";

type Workspace = Outputs["tenants"]["list"]["workspaces"][number];

const statuses = {
  active: <Badge tone="success">Active</Badge>,
  suspended: <Badge tone="warning">Suspended</Badge>,
  deleting: <Badge tone="danger">Deleting…</Badge>,
};

function describeUse({ slug, use, quotas, isSample }: Workspace): string {
  const of = (name: keyof Quotas): string =>
    typeof quotas[name] === "number" ? ` of ${describeAmount(name, quotas[name])}` : "";
  const members = `${use.members}${of("members")} ${(quotas.members ?? use.members) === 1 ? "member" : "members"}`;
  const storage = `${describeAmount("storageMegabytes", use.storageMegabytes)}${of("storageMegabytes")}`;
  return [slug, members, storage, ...(isSample ? ["the sample"] : [])].join(" · ");
}

export function WorkspaceRow({ workspace, defaults }: { workspace: Workspace; defaults: Quotas }): ReactNode {
  const { slug, name, status, use, ownQuotas, isSample } = workspace;
  const [trpc, client, refresh] = [useTRPC(), useTRPCClient(), useRefresh()];
  const [dialog, setDialog] = useState<"quotas" | "suspend" | "delete">();
  const close = (): void => setDialog(undefined);
  const suspend = useMutation(trpc.tenants.suspend.mutationOptions({ onSuccess: refresh }));
  const resume = useMutation(trpc.tenants.resume.mutationOptions({ onSuccess: refresh }));
  const invite = useMutation(trpc.tenants.invite.mutationOptions());
  return (
    <ListRow title={name} detail={describeUse(workspace)}>
      {statuses[status]}
      {status !== "deleting" && (
        <Menu trigger={<IconButton icon={Ellipsis} label={`Manage ${slug}`} />}>
          {status === "active" && use.members === 0 && (
            <MenuItem icon={Link2} onSelect={() => invite.mutate({ slug })}>
              Replace the invite link
            </MenuItem>
          )}
          <MenuItem icon={Gauge} onSelect={() => setDialog("quotas")}>
            Quotas…
          </MenuItem>
          <MenuItem icon={Download} onSelect={() => startDownload(`${OPERATOR_EXPORT_PATH}?slug=${slug}`)}>
            Export, without cells or private rooms
          </MenuItem>
          {status === "active" ? (
            <MenuItem icon={Pause} onSelect={() => setDialog("suspend")}>
              Suspend…
            </MenuItem>
          ) : (
            <MenuItem icon={Play} onSelect={() => resume.mutate({ slug })}>
              Resume
            </MenuItem>
          )}
          <MenuSeparator />
          <MenuItem icon={Trash2} danger onSelect={() => setDialog("delete")}>
            Delete…
          </MenuItem>
        </Menu>
      )}
      <Dialog title={`Invite to “${name}”`} open={invite.isSuccess} onOpenChange={invite.reset}>
        {invite.data && <InviteLink url={invite.data.inviteUrl} />}
      </Dialog>
      <Dialog
        title={`Quotas of “${name}”`}
        description="A limit below what is in use takes nothing away. It only refuses more."
        open={dialog === "quotas"}
        onOpenChange={close}
      >
        <QuotaForm
          own={ownQuotas}
          defaults={defaults}
          use={use}
          save={(quotas) => client.tenants.setQuotas.mutate({ slug, quotas })}
          onSaved={close}
        />
      </Dialog>
      <ConfirmDialog
        title={`Suspend “${name}”?`}
        description="Its members, API keys and invite links are shut out at once, and its runs end. All that is in it is kept until you resume it."
        confirmLabel="Suspend workspace"
        open={dialog === "suspend"}
        onOpenChange={close}
        onConfirm={() => suspend.mutateAsync({ slug })}
      />
      <Dialog title={`Delete “${name}”?`} open={dialog === "delete"} onOpenChange={close}>
        <DeleteForm slug={slug} isSample={isSample} onDone={close} />
      </Dialog>
    </ListRow>
  );
}
