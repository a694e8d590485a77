import { xml, xs } from "xmlzod";
import * as z from "zod";
import {
  actions,
  Component,
  Computed,
  ComputedLabel,
  DataEvent,
  dynamic,
  each,
  flag,
  group,
  Label,
  many,
  maybe,
  note,
  Option,
  text,
  value,
} from "./parts.js";

const TYPES = [
  "number",
  "text",
  "stringCollection",
  "enumeration",
  "enumeration_map",
  "multichoice",
  "multichoice_map",
  "boolean",
  "date",
  "file",
  "fileList",
  "user",
  "userList",
  "dateTime",
  "button",
  "taskRef",
  "caseRef",
  "filter",
  "i18n",
] as const;

const Expression = group({ dynamic, value });

const Validation = group({
  expression: Expression,
  message: Label,
  name: text.optional(),
  arguments: group({ argument: group({ key: text, dynamic: flag, value: text }).array() }).optional(),
});

const Options = group({ option: Option.array(), init: Computed.optional() }, { choice: [many("option"), "init"] });

const Currency = group({ code: xml.element(text, { default: "EUR" }), fractionSize: xs.int(), locale: text });

const View = group(
  {
    area: text.optional(),
    autocomplete: text.optional(),
    tree: text.optional(),
    table: text.optional(),
    image: group({ true: text, false: text }).optional(),
    editor: xs.anyType().optional(),
    htmlEditor: xs.anyType().optional(),
    buttonType: z.enum(["standard", "raised", "stroked", "flat", "icon", "fab", "minifab"]).optional(),
    list: xs.union([xs.string({ length: 0 }), xs.int()]).optional(),
  },
  { choice: ["area", "autocomplete", "tree", "table", "image", "editor", "htmlEditor", "buttonType", "list"] },
);

const serial = xs.long({ minInclusive: 0 });

export const Data = group(
  {
    type: xml.attribute(z.enum(TYPES)),
    immediate: xml.attribute(flag).optional(),
    id: text,
    title: Label,
    placeholder: Label.optional(),
    desc: Label.optional(),
    values: ComputedLabel.array(),
    options: xml.element(Options, { unique: { optionUniqueKey: each("option", "@key") } }).optional(),
    valid: Expression.array(),
    validations: group({ validation: Validation.array() }).optional(),
    init: Computed.optional(),
    inits: group({ init: Computed.array() }).optional(),
    format: group({ currency: Currency }).optional(),
    view: View.optional(),
    component: Component.optional(),
    encryption: group({ algorithm: note, value: xml.text(flag) }).optional(),
    action: actions.action,
    event: DataEvent.array(),
    actionRef: actions.actionRef,
    documentRef: group({ id: serial, fields: serial.array() }).optional(),
    storage: group({ type: text, host: text.optional(), bucket: text.optional() }).optional(),
    remote: xs.string({ maxLength: 0 }).optional(),
    length: xs.int().optional(),
    allowedNets: group({ allowedNet: text.array() }).optional(),
  },
  "id",
  "title",
  ...maybe("placeholder", "desc"),
  { choice: [many("values"), "options"] },
  { choice: [many("valid"), "validations"] },
  { choice: maybe("init", "inits") },
  ...maybe("format", "view", "component", "encryption"),
  { choice: [many("action"), many("event")] },
);
/** A variable of a case, which tasks show as a form field. */
export type Data = z.infer<typeof Data>;
