export type { AnyElement, DerivedElement } from "./builders/any-element.js";
export type {
  AnyAttributesOptions,
  AnyOptions,
  AnyTypeOptions,
  AttributeOptions,
  DerivedOptions,
  ElementOptions,
  SequenceOptions,
  XPathOptions,
} from "./builders/binding.js";
export type { ChoiceSchema, MixedSchema } from "./builders/choice.js";
export type { Particle } from "./builders/content/particle.js";
export type { Description as TypeDescription } from "./builders/describe.js";
export type { Draft, StreamDraft } from "./builders/draft.js";
export type { Change } from "./edit/edit.js";
export type { EditOptions } from "./edit/options.js";
export type { JsonReadOptions, JsonWriteOptions } from "./json/convert.js";
export * as json from "./json/index.js";
export type { JsonSchema } from "./json/schema.js";
export type { JsonValue } from "./json/to-json.js";
export type { MessagesOptions, StreamSource } from "./read/document/pump.js";
export type { StreamOptions } from "./read/document/stream.js";
export type { ReadOptions, Resolver, XmlInput } from "./read/options.js";
export type { XmlRecord } from "./read/records/path-type.js";
export type { RecordsOptions } from "./read/records/records.js";
export type { Facets } from "./restrictions/facets/options.js";
export * from "./restrictions/values.js";
export type { EntriesOptions } from "./spread/entries.js";
export type { DerivedSchema } from "./structures/derived.js";
export type { Limits } from "./text/limits.js";
export type { SafeParseResult, XmlError, XmlIssue, XmlLocation } from "./validation/issue.js";
export type { Finding, Rules } from "./validation/rules.js";
export type { WriteOptions } from "./write/options.js";
export type { StreamWriteOptions } from "./write/to-stream.js";
export * as xml from "./xml.js";
export * as xs from "./xs.js";
export { XmlSchemaError } from "./zod/schema-error.js";
