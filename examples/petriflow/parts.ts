import { type Particle, xml, xs } from "xmlzod";
import * as z from "zod";

// The building blocks that several parts of a Petriflow 1.1 net share.

export const text = xs.string();
export const flag = xs.boolean();
export const count = xs.int({ minInclusive: 0 });

/** Children in key order, and no other attributes. `content` is the model of the first of them, where it has a choice. */
export function group<Shape extends z.ZodRawShape>(shape: Shape, ...content: Particle<keyof Shape & string>[]) {
  return xml.sequence(shape, { strict: true, content: content.length > 0 ? { sequence: content } : undefined });
}

/** The particles of fields that may each be absent. */
export function maybe<Key extends string>(...fields: Key[]): Particle<Key>[] {
  return fields.map((field) => ({ field, min: 0 }));
}

/** The particle of a field that occurs any number of times. */
export function many<Key extends string>(field: Key): Particle<Key> {
  return { field, min: 0, max: Infinity };
}

/** An identity constraint on the children of one name. */
export function each(selector: string, field = "id") {
  return { selector, fields: [field] };
}

export const note = xml.attribute(text).optional();
export const value = xml.text(text);
export const key = xml.attribute(text);
export const dynamic = xml.attribute(flag).default(false);

export const Keyed = group({ key, value });
export const Reference = group({ id: text });

// `name` is the key of a text's translations.
const Translatable = group({ name: note, value });
export const Option = group({ name: note, value, key });
export const Computed = group({ name: note, value, dynamic });

const computed = { i18nStringTypeWithExpression: Computed, init: Computed };
export const ComputedLabel = xml.derived(computed, { default: "i18nStringTypeWithExpression" });
export const Label = xml.derived(
  { i18nStringType: Translatable, option: Option, ...computed },
  { default: "i18nStringType" },
);
/** Text that can be translated. The standard derives other types from this one, hence `type`. */
export type Label = z.infer<typeof Label>;

export const actions = { action: group({ trigger: note, id: note, value }).array(), actionRef: Reference.array() };

/** The fields of an event that is of one of these types. */
export function event<const Types extends readonly string[]>(...types: Types) {
  return {
    id: text,
    actions: group({ phase: xml.attribute(z.enum(["pre", "post"])), ...actions }).array(),
    message: Label.optional(),
    type: xml.attribute(z.enum(types)),
  };
}

export const DataEvent = group(event("set", "get"));

const Icon = group({ key: note, type: xml.attribute(z.enum(["material", "svg"])).optional(), value });

export const Component = group(
  {
    name: text,
    property: Keyed.array(),
    properties: group({
      property: Keyed.array(),
      optionIcons: xml.element("option_icons", group({ icon: Icon.array() })).optional(),
    }).optional(),
  },
  "name",
  { choice: [many("property"), "properties"] },
);
