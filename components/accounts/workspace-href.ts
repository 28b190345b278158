export const LAST_WORKSPACE_SETTING = "carrel.workspace";

export function workspaceHref(slug: string, path = ""): string {
  return `/w/${slug}/${path.replace(/^\//, "")}`.replace(/\/$/, "");
}
