/** Imports nothing, so that it loads on any Node.js. */

/** Some dependencies `require` ES modules, which only these versions can do. package.json's `engines` says the same. */
export function nodeRefusal(version: string): string | undefined {
  const [major = 0, minor = 0] = version.split('.').map(Number);
  if ((major === 20 && minor >= 19) || (major === 22 && minor >= 12) || major >= 23) return undefined;
  return `Plumbline needs Node.js 20.19 or a later 20, or 22.12 or later. This is Node.js ${version}.`;
}
