/** The interface names the provider wherever a room's text may go to one. */
export function describeProvider(provider: string | null): string {
  return provider ?? "Built in, not a language model";
}
