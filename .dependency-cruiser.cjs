/** The floors of server/, from the top. A folder imports from its own floor and those below. */
const serverFloors = [
  ["api"],
  ["operator", "admin"],
  ["sample"],
  ["playbooks", "goals", "inbox", "delegation", "memory", "skills", "functions", "evals", "connectors"],
  ["journal-viewer", "threads", "search", "releases", "suggestions"],
  ["comments"],
  ["notifications"],
  ["runs"],
  ["live-blocks"],
  ["rooms", "datasets", "models"],
  ["gate"],
  ["usage"],
  ["access"],
  ["sign-on"],
  ["workspaces"],
  ["journal"],
  ["platform"],
];

const PAGES = "^(app|components)/";
const ROUTER = "^server/api/router\\.ts$";
const TEST = "\\.test\\.tsx?$";
/** @param {string[][]} floors */
const serverFolders = (floors) => `^server/(${floors.flat().join("|")})/`;

/** Every floor of the product, from the top, as a pattern of paths. */
const floors = [
  PAGES,
  "^cli/",
  "^server/[^/]+$",
  ...serverFloors.map((floor) => serverFolders([floor])),
  "^sandbox-runner/",
  "^lib/",
];

const rules = [
  ...floors.slice(1).map((floor, above) => ({
    name: "imports-a-higher-floor",
    from: { path: floor },
    to: { path: floors.slice(0, above + 1) },
  })),
  { name: "file-cycle", from: {}, to: { circular: true } },
  { name: "unresolved", from: {}, to: { couldNotResolve: true } },
  {
    name: "server-folder-without-a-floor",
    from: {},
    to: { path: "^server/[^/]+/", pathNot: serverFolders(serverFloors) },
  },
  {
    name: "pages-import-the-server",
    from: { path: PAGES },
    to: { path: "^(cli|server|sandbox-runner)/", pathNot: ROUTER },
  },
  {
    name: "pages-import-more-than-the-router-type",
    from: { path: PAGES },
    to: { path: ROUTER, dependencyTypesNot: ["type-only"] },
  },
  // Whoever can admit a call holds a permit, and could run it without the evidence that the gate keeps (P7).
  {
    name: "goes-around-the-gate",
    from: { pathNot: "^server/gate/" },
    to: { path: "^server/gate/(admit|dispatch)\\.ts$" },
  },
  { name: "components-import-a-page", from: { path: "^components/" }, to: { path: "^app/" } },
  {
    name: "product-imports-tooling",
    from: { path: floors, pathNot: TEST },
    to: { path: ["^(test|e2e|scripts|bench)/", TEST] },
  },
  // An installed Carrel has no dev dependencies. The pages and the runner are bundled, so they may use them.
  {
    name: "server-imports-a-dev-dependency",
    from: { path: "^(cli|server)/", pathNot: TEST },
    to: { dependencyTypes: ["npm-dev", "npm-no-pkg"], dependencyTypesNot: ["type-only"], pathNot: "/@types/" },
  },
];

module.exports = {
  forbidden: rules.map((rule) => ({ ...rule, severity: "error" })),
  options: {
    doNotFollow: { path: ["node_modules", "/generated/"] },
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "default", "types"],
    },
  },
};
