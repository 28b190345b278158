import type { Contract } from "./contract/contract";

let contracts: readonly Contract[] = [];

export function setCatalogue(all: readonly Contract[]): void {
  contracts = all;
}

/** The contracts of the tools that this server has. */
export function catalogue(): readonly Contract[] {
  return contracts;
}
