export { type Alternative, type AlternativesOptions, alternatives, inheritable } from "./alternatives.js";
export { assert } from "./assert.js";
export type { TestOptions } from "./test.js";
