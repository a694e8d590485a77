export type { Finding } from "../validation/rules.js";
export { type Schematron, type SchematronOptions, schematron } from "./rule-set.js";
