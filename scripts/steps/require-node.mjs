// Imported first, so that an old Node meets this sentence before any feature that it lacks.
const [major = 0, minor = 0] = process.versions.node.split(".").map(Number);

if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Carrel needs Node 20.19 or later, and this is ${process.versions.node}.`);
  process.exit(1);
}
