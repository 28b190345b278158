export interface Import {
  from: string;
  to: string;
}

/** A feature's folder, such as server/rooms, with all that is beneath it. A file outside any stands for itself. */
function folderOf(file: string): string {
  return file.split("/").slice(0, 2).join("/");
}

/** Cycles between folders, each as the imports that form it. Their files need not form a cycle themselves. */
export function folderCycles(imports: Import[]): Import[][] {
  const edges = new Map<string, Map<string, Import>>();
  for (const edge of imports) {
    const [from, to] = [folderOf(edge.from), folderOf(edge.to)];
    if (from !== to) edges.set(from, (edges.get(from) ?? new Map<string, Import>()).set(to, edge));
  }
  const cycles: Import[][] = [];
  const visited = new Set<string>();
  const visit = (folder: string, trail: Import[]): void => {
    const start = trail.findIndex(({ from }) => folderOf(from) === folder);
    if (start !== -1) cycles.push(trail.slice(start));
    if (visited.has(folder)) return;
    visited.add(folder);
    for (const [next, edge] of edges.get(folder) ?? []) visit(next, [...trail, edge]);
  };
  for (const folder of edges.keys()) visit(folder, []);
  return cycles;
}
