/** Kept for the sample company's accounts. Their secrets are on show, so they belong to no other workspace. */
export const SAMPLE_DOMAIN = "papermoon.example";

/** In the switcher's order. */
export const samplePeople = {
  engineer: { name: "Eli Novak", email: `eli@${SAMPLE_DOMAIN}`, job: "Engineering" },
  owner: { name: "Farah Idris", email: `farah@${SAMPLE_DOMAIN}`, job: "Finance" },
  seller: { name: "Sam Okafor", email: `sam@${SAMPLE_DOMAIN}`, job: "Sales" },
};

export type SamplePart = keyof typeof samplePeople;
