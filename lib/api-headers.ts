/** Names the workspace, by its slug, for a call made with a sign-in. An API key belongs to one workspace already. */
export const WORKSPACE_HEADER = "x-carrel-workspace";

/** The same for sockets, where a browser cannot set a header. */
export const WORKSPACE_PARAMETER = "workspace";
