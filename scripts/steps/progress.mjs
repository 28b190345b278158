/**
 * Names a step on standard error, then adds a dot every two seconds, and its duration at the end.
 *
 * @param {string} title
 * @param {() => Promise<void>} work
 */
export async function withProgress(title, work) {
  const began = performance.now();
  process.stderr.write(`${title} ...`);
  const timer = setInterval(() => process.stderr.write("."), 2000);
  await work().finally(() => clearInterval(timer));
  process.stderr.write(` ${((performance.now() - began) / 1000).toFixed(1)} s\n`);
}
