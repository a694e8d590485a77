export { decode, encode, parse, safeParse, stringify } from "./convert.js";
export { schema } from "./schema.js";
