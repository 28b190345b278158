const PREFIX = "carrel.owner-key.";

/** The seed, in hex, that this person had this browser keep. */
export function rememberedSeed(personId: string): string | null {
  try {
    return localStorage.getItem(PREFIX + personId);
  } catch {
    return null;
  }
}

/** False where the browser refuses storage. */
export function rememberSeed(personId: string, hex: string): boolean {
  try {
    localStorage.setItem(PREFIX + personId, hex);
    return true;
  } catch {
    return false;
  }
}

/** Forgets that person's seed, or everyone's. */
export function forgetSeeds(personId = ""): void {
  try {
    for (const key of Object.keys(localStorage)) if (key.startsWith(PREFIX + personId)) localStorage.removeItem(key);
  } catch {
    // A browser that refuses storage has kept nothing.
  }
}
