/** Names the workspace, by its slug, for a call made with a sign-in. An API key belongs to one workspace already. */
export const WORKSPACE_HEADER = "x-carrel-workspace";

/** The same for sockets, where a browser cannot set a header. */
export const WORKSPACE_PARAMETER = "workspace";

/** `POST /api/uploads?name=FILE_NAME`, with the file as the body, answers `{uploadId}` or `{error: {code, message}}`. */
export const UPLOAD_PATH = "/api/uploads";

/** `POST /api/exports`, with a view of a dataset's rows as JSON, answers with CSV or `{error: {code, message}}`. */
export const EXPORT_PATH = "/api/exports";

/** `GET /api/journal/journal.jsonl` answers an admin with the whole journal as JSON Lines. */
export const JOURNAL_PATH = "/api/journal";

/** `GET /api/workspace/export.zip` answers an admin with the workspace's export. */
export const WORKSPACE_EXPORT_PATH = "/api/workspace/export.zip";

/** `GET /api/operator/export.zip?slug=SLUG` answers the operator with the same. */
export const OPERATOR_EXPORT_PATH = "/api/operator/export.zip";

/** Answers the operator with the installation's own journal. */
export const OPERATOR_JOURNAL_PATH = "/api/operator/journal.jsonl";

/** `GET /api/agent-key`, with an agent key as the bearer token, answers with what that key reaches now. */
export const AGENT_KEY_PATH = "/api/agent-key";

/** What the page's scripts must carry to run. The host writes it over whatever the client sent. */
export const NONCE_HEADER = "x-carrel-nonce";
