/** Anyone can write a link that signs in and leads on, so it leads only to this server's own pages. */
export function ownPath(path: string | null): string {
  return path && /^\/((w|invite|confirm-email)\/[\w-]+|operator)(\/[\w-]+)*(\?[\w=&%-]*)?$/.test(path) ? path : "/";
}
