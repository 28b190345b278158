/** The code that Node or Postgres gave an error, such as `ENOENT` or `42501`. */
export function errorCode(error: unknown): string {
  return error instanceof Error && "code" in error ? String(error.code) : "unknown cause";
}
