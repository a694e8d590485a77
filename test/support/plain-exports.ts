// Vitest makes each export a getter on an object that V8 keeps as a hash table, and each use of an import a look-up in that.
// Plain values on a prototype are inlined, which saves the heavy tests about a seventh of their time.

/** `src` never assigns to an export. One that an import cycle has yet to define stays a getter. */
const EPILOGUE = `
for (const [name, value] of Object.entries(__vite_ssr_exports__)) {
  if (value !== undefined) Object.defineProperty(__vite_ssr_exports__, name, { value });
}
for (const _ in Object.create(__vite_ssr_exports__));
`;

/** A Vite plugin that makes the exports of the modules in a folder quick to use. */
export function plainExports(folder) {
  return {
    name: "plain-exports",
    transform: (code, id) => (id.startsWith(`${folder}/`) ? { code: code + EPILOGUE, map: null } : undefined),
  };
}
