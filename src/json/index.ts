export { codec } from "./codec/codec.js";
export { decode, encode, parse, parseLenient, safeParse, stringify } from "./convert.js";
export { schema } from "./schema.js";
