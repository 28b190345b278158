import { isSignedStatement, type RootKey, signStatement } from "./seed";

/** What follows a dataset's root key: its owner's next one, or whichever one a new owner brings. */
export type Successor = { rootPublicKey: string } | { ownerId: string };

function statement(datasetId: string, successor: Successor): object {
  return { purpose: "carrel/key-change/1", datasetId, successor };
}

/** Only a root key can name its successor (P2). A sign-in alone must not be able to take a dataset over. */
export function signKeyChange(key: RootKey, datasetId: string, successor: Successor): string {
  return signStatement(key, statement(datasetId, successor));
}

export function isSignedKeyChange(
  { id, rootPublicKey }: { id: string; rootPublicKey: string },
  successor: Successor,
  signature: string,
): boolean {
  return isSignedStatement(rootPublicKey, statement(id, successor), signature);
}
