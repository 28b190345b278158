export const MEGABYTE = 1024 ** 2;

/** Rounded up, to whole ones: exact sizes would tell an admin how many rows a dataset has. */
export function inMegabytes(bytes: number): number {
  return Math.ceil(bytes / MEGABYTE);
}
