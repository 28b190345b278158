import type { SamplePart } from "@/lib/sample-people";

export interface SampleTable {
  name: string;
  rows: Record<string, string | number>[];
  lock: string[];
  /** Without `fields`, all of them. `where` lists the values that each of its fields may have. */
  grants: { to: SamplePart; fields?: string[]; where?: Record<string, string[]> }[];
}

const firstNames = "Ada Bo Cleo Dev Esme Finn Gia Hugo Ines Juno Kai Lena Milo Nia Otto Pia Rafa Suki Theo Uma".split(
  " ",
);
const lastNames =
  "Breezewell Cloudsworth Driftwood Featherby Gustavane Highstring Kitewright Loftington Moonwhistle Skylarkin Tailspin Updraft".split(
    " ",
  );
const shopNames =
  "Amber Bramble Comet Dandelion Ember Fable Gossamer Halcyon Inkwell Juniper Kestrel Lantern Marzipan Nimbus Origami Pebble Quill Riddle Saffron Thimble".split(
    " ",
  );
const shopKinds = [
  "Toys",
  "Outdoors",
  "Hobbies",
  "Beach Hut",
  "Emporium",
  "Gifts",
  "Adventures",
  "Sky Club",
  "Bazaar",
  "Games",
];
const regions = ["Europe", "Americas", "Asia", "Africa"];

const departments = [
  { department: "Engineering", titles: ["Engineer", "Aerodynamicist", "Test Pilot"], pay: 96_000, bonusShare: 0.08 },
  { department: "Sales", titles: ["Account Executive", "Partner Manager"], pay: 72_000, bonusShare: 0.2 },
  { department: "Design", titles: ["Designer", "Illustrator"], pay: 78_000, bonusShare: 0.06 },
  { department: "Support", titles: ["Untangler", "Flight Instructor"], pay: 54_000, bonusShare: 0.05 },
  { department: "Finance", titles: ["Accountant", "Controller"], pay: 84_000, bonusShare: 0.1 },
];

const products = [
  { product: "Diamond kite", price: 24 },
  { product: "Box kite", price: 45 },
  { product: "Stunt kite", price: 89 },
];

/** Park and Miller's generator, so that every installation has the same company. */
function newDice(): { roll: (low: number, high: number) => number; pick: <T>(items: T[]) => T } {
  let state = 20_250_101;
  const roll = (low: number, high: number): number => {
    state = (state * 48_271) % 2_147_483_647;
    return low + (state % (high - low + 1));
  };
  const pick = <T>(items: T[]): T => {
    const item = items[roll(0, items.length - 1)];
    if (item === undefined) throw new Error("There is nothing to pick from.");
    return item;
  };
  return { roll, pick };
}

function day(year: number, month: number, date: number): string {
  return new Date(Date.UTC(year, month, date)).toISOString().slice(0, 10);
}

/** Each of `lefts` with each of `rights`, ordered so that neighbours share neither. */
function pairs(lefts: string[], rights: string[]): string[] {
  return rights.flatMap((_, round) =>
    lefts.map((left, index) => `${left} ${rights[(round + index) % rights.length] ?? ""}`),
  );
}

export function sampleTables(): SampleTable[] {
  const { roll, pick } = newDice();
  const payroll = pairs(firstNames, lastNames).map((name) => {
    const { department, titles, pay, bonusShare } = pick(departments);
    const salary = Math.round((pay * roll(80, 135)) / 10_000) * 100;
    const bonus = Math.round((salary * bonusShare * roll(50, 150)) / 5000) * 50;
    const [title, office] = [pick(titles), pick(["Lisbon", "Nairobi", "Osaka", "Toronto"])];
    return { name, department, title, office, hired: day(2018, 0, roll(1, 2900)), salary, bonus };
  });
  const customers = pairs(shopNames, shopKinds).map((customer) => ({
    customer,
    region: pick(regions),
    tier: pick(["Bronze", "Bronze", "Silver", "Gold"]),
    stores: roll(1, 40),
    joined: day(2019, 0, roll(1, 2500)),
    discount: roll(0, 5) * 5,
  }));
  const revenue = Array.from({ length: 24 }, (_, month) =>
    regions.flatMap((region, rank) =>
      products.map(({ product, price }) => {
        const units = roll(300, 600) + month * 12 + (regions.length - rank) * 90;
        return { month: day(2024, month, 1), region, product, units, amount: units * price };
      }),
    ),
  ).flat();
  return [
    {
      name: "payroll",
      rows: payroll,
      lock: ["salary"],
      grants: [
        { to: "engineer", fields: ["name", "department", "title", "office", "hired"] },
        { to: "seller", fields: ["name", "department", "title", "office"] },
      ],
    },
    {
      name: "customers",
      rows: customers,
      lock: [],
      grants: [{ to: "engineer", fields: ["customer", "region", "tier"] }, { to: "seller" }],
    },
    {
      name: "revenue",
      rows: revenue,
      lock: [],
      grants: [
        { to: "engineer", fields: ["month", "region", "product", "units"], where: { region: ["Americas", "Asia"] } },
        { to: "seller", where: { region: ["Europe"] } },
      ],
    },
  ];
}
