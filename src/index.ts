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
export type { ChoiceSchema, DerivedSchema, MixedSchema } from "./builders/choice.js";
export type { Draft, StreamDraft } from "./builders/draft.js";
export type { Particle } from "./builders/particle.js";
export type { SafeParseResult, XmlError, XmlIssue, XmlLocation } from "./dom/issue.js";
export type { ReadOptions, Resolver, XmlInput } from "./dom/read/options.js";
export type { MessagesOptions, StreamOptions, StreamSource } from "./dom/read/stream.js";
export type { WriteOptions } from "./dom/write/options.js";
export type { StreamWriteOptions } from "./dom/write/to-stream.js";
export type { JsonReadOptions, JsonWriteOptions } from "./json/convert.js";
export * as json from "./json/index.js";
export type { JsonSchema } from "./json/schema.js";
export type { JsonValue } from "./json/to-json.js";
export type { Description as TypeDescription } from "./restrictions/describe.js";
export type { Facets } from "./restrictions/facet-options.js";
export { XmlSchemaError } from "./restrictions/schema-error.js";
export * from "./restrictions/values.js";
export type { Limits } from "./text/limits.js";
export * as xml from "./xml.js";
export * as xs from "./xs.js";
