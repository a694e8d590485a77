import { xml, xs } from "xmlzod";
import * as z from "zod";
import { Data } from "./data.js";
import {
  actions,
  Component,
  ComputedLabel,
  count,
  DataEvent,
  each,
  event,
  flag,
  group,
  Keyed,
  Label,
  many,
  maybe,
  note,
  Reference,
  text,
  value,
} from "./parts.js";
import { checkNet } from "./rules.js";

const may = flag.optional();
const size = count.optional();
const point = { x: count, y: count };
const node = { id: text, ...point, label: Label };
const tags = group({ tag: Keyed.array() }).optional();

const Logic = group(
  {
    perform: may,
    delegate: may,
    view: may,
    cancel: may,
    finish: may,
    assigned: may,
    assign: may,
    behavior: z.enum(["forbidden", "hidden", "visible", "editable", "required", "immediate", "optional"]).array(),
    ...actions,
  },
  ...maybe("perform", "delegate", "view", "cancel", "finish"),
  { choice: maybe("assigned", "assign") },
);
const taskPermissions = group({ id: text, logic: Logic }).array();
const casePermissions = group({
  id: text,
  caseLogic: group({ create: may, delete: may, view: may, ...actions }),
}).array();

const layoutType = z.enum(["flow", "grid", "legacy"]);
const alignment = z.enum(["top", "center", "bottom"]).optional();
const compaction = {
  hideEmptyRows: z.enum(["all", "compacted", "none"]).optional(),
  compactDirection: z.enum(["none", "up"]).optional(),
};

const DataRef = group({
  id: text,
  logic: Logic,
  layout: group({
    x: size,
    y: size,
    rows: size,
    cols: size,
    offset: size,
    template: z.enum(["material", "netgrif"]).optional(),
    appearance: z.enum(["standard", "outline", "fill", "legacy"]).optional(),
    alignment,
  }).optional(),
  component: Component.optional(),
  event: DataEvent.array(),
});

const DataGroup = group({
  id: text,
  cols: size,
  rows: size,
  layout: layoutType,
  title: Label.optional(),
  alignment: z.enum(["start", "center", "end", "left"]).optional(),
  stretch: may,
  ...compaction,
  dataRef: DataRef.array(),
});
const form = { dataRef: DataRef.array(), dataGroup: DataGroup.array() };

const Trigger = group(
  {
    type: xml.attribute(z.enum(["auto", "user", "time"])).optional(),
    exact: xs.dateTime().optional(),
    delay: xs.duration().optional(),
  },
  { choice: maybe("exact", "delay") },
);

const TaskEvent = group({ ...event("assign", "cancel", "finish", "delegate"), title: Label.optional() });

export const Transition = group(
  {
    ...node,
    tags,
    layout: group({
      type: xml.attribute(layoutType).optional(),
      cols: size,
      rows: size,
      offset: size,
      fieldAlignment: alignment,
      ...compaction,
    }).optional(),
    icon: text.optional(),
    priority: size,
    assignPolicy: z.enum(["auto", "manual"]).optional(),
    dataFocusPolicy: z.enum(["manual", "auto_empty_required"]).optional(),
    finishPolicy: z.enum(["auto_no_data", "manual"]).optional(),
    trigger: Trigger.array(),
    transactionRef: Reference.optional(),
    roleRef: taskPermissions,
    usersRef: taskPermissions,
    userRef: taskPermissions,
    assignedUser: group({ cancel: may, reassign: may }).optional(),
    ...form,
    event: TaskEvent.array(),
  },
  { sequence: ["id", "x", "y", "label"] },
  ...maybe("tags", "layout", "icon", "priority", "assignPolicy", "dataFocusPolicy", "finishPolicy"),
  many("trigger"),
  ...maybe("transactionRef"),
  many("roleRef"),
  { choice: [many("usersRef"), many("userRef")] },
);
/** A task, with the roles that may carry it out and the data fields that it shows. */
export type Transition = z.infer<typeof Transition>;

export const Place = group(
  { ...node, tokens: count, isStatic: may, static: may },
  { sequence: ["id", "x", "y", "label", "tokens"] },
  { choice: ["isStatic", "static"] },
);
/** A place. Its flag has two spellings, of which it has one. */
export type Place = z.infer<typeof Place>;

export const Arc = group({
  id: text,
  type: xml.element(z.enum(["regular", "reset", "inhibitor", "read", "variable"]), { default: "regular" }),
  sourceId: text,
  destinationId: text,
  multiplicity: count,
  reference: text.optional(),
  breakpoint: group(point).array(),
});
/** An arc between a place and a transition. */
export type Arc = z.infer<typeof Arc>;

const Role = group(
  {
    global: xml.attribute(flag).optional(),
    id: text,
    title: Label.optional(),
    name: Label.optional(),
    event: TaskEvent.array(),
  },
  "id",
  { choice: ["title", "name"] },
);

const Mapping = group({ id: text, transitionRef: text, roleRef: taskPermissions, ...form, trigger: Trigger.array() });
const Script = group({ scope: xml.attribute(z.enum(["namespace", "process"])), name: xml.attribute(text), value });
const Translations = group({ locale: note, i18nString: Label.array() });
const setting = xml.element(flag, { default: true }).optional();

const Document = group(
  {
    id: text,
    version: text.optional(),
    initials: xs.string({ length: 3 }),
    title: Label,
    icon: text.optional(),
    defaultRole: setting,
    anonymousRole: setting,
    transitionRole: setting,
    tags,
    caseName: ComputedLabel.optional(),
    roleRef: casePermissions,
    usersRef: casePermissions,
    userRef: casePermissions,
    processEvents: group({ event: group(event("upload")).array() }).optional(),
    caseEvents: group({ event: group(event("create", "delete")).array() }).optional(),
    transaction: group({ id: text, title: Label }).array(),
    role: Role.array(),
    function: Script.array(),
    data: Data.array(),
    mapping: Mapping.array(),
    i18n: xml.element(Translations, { unique: { i18nStringUniqueName: each("i18nString", "@name") } }).array(),
    transition: xml
      .element(Transition, { unique: { dataGroupUniqueId: each("dataGroup") } })
      .array()
      .min(1),
    place: Place.array(),
    arc: Arc.array(),
  },
  { sequence: ["id", ...maybe("version"), "initials", "title"] },
  ...maybe("icon", "defaultRole", "anonymousRole", "transitionRole", "tags", "caseName"),
  many("roleRef"),
  { choice: [many("usersRef"), many("userRef")] },
);
/** A whole Petriflow document. */
export type Net = z.infer<typeof Document>;

/** A net, as the standard's XSD judges it. */
export const StandardNet = xml.element("document", Document, {
  unique: {
    arcUniqueId: each("arc"),
    roleUniqueId: each("role"),
    dataUniqueId: each("data"),
    mappingId: each("mapping"),
  },
  key: { ptIdKey: each("place|transition") },
  keyref: {
    sourceId: { ...each("arc", "sourceId"), refer: "ptIdKey" },
    destinationId: { ...each("arc", "destinationId"), refer: "ptIdKey" },
  },
});

/** A net, with the rules that the XSD leaves out. They run whatever else is wrong, so that every fault is told. */
export const Net = StandardNet.superRefine(checkNet, { when: () => true });
