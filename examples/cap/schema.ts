import { xml, xs } from "xmlzod";
import * as z from "zod";
import { Identifier, NamedValues, QuotedList, References, Timestamp } from "./fields.js";
import { Circle, Polygon } from "./geometry.js";

export const strict = { strict: true };

const DEFAULT_LANGUAGE = "en-US";

const Category = xs.string({
  enumeration: [
    "Geo",
    "Met",
    "Safety",
    "Security",
    "Rescue",
    "Fire",
    "Health",
    "Env",
    "Transport",
    "Infra",
    "CBRNE",
    "Other",
  ],
});

const ResponseType = xs.string({
  enumeration: ["Shelter", "Evacuate", "Prepare", "Execute", "Avoid", "Monitor", "Assess", "AllClear", "None"],
});

export const resourceFields = {
  description: xml.element("resourceDesc", z.string()),
  mimeType: z.string(),
  size: xs.nonNegativeInteger({ as: "number" }).optional(),
  uri: xs.anyURI().optional(),
  content: xml.element("derefUri", xs.base64Binary()).optional(),
  digest: z.string().optional(),
};
const Resource = xml.sequence(resourceFields, strict);

export const areaFields = {
  description: xml.element("areaDesc", z.string()),
  polygons: xml.element("polygon", Polygon).array(),
  circles: xml.element("circle", Circle).array(),
  geocodes: xml.element("geocode", NamedValues),
  altitude: xs.decimal().optional(),
  ceiling: xs.decimal().optional(),
};
const Area = xml.sequence(areaFields, strict).superRefine(checkArea);

/** The rule for an area that the XSDs leave out. */
export function checkArea(area: { altitude?: string; ceiling?: string }, context: z.RefinementCtx): void {
  if (area.ceiling === undefined || area.altitude !== undefined) return;
  context.addIssue({ code: "custom", path: ["ceiling"], message: "A ceiling needs an altitude" });
}

export const infoFields = {
  language: xml.element(xs.language(), { default: DEFAULT_LANGUAGE }).optional(),
  categories: xml.element("category", Category).array().min(1),
  event: z.string(),
  responseTypes: xml.element("responseType", ResponseType).array(),
  urgency: xs.string({ enumeration: ["Immediate", "Expected", "Future", "Past", "Unknown"] }),
  severity: xs.string({ enumeration: ["Extreme", "Severe", "Moderate", "Minor", "Unknown"] }),
  certainty: xs.string({ enumeration: ["Observed", "Likely", "Possible", "Unlikely", "Unknown"] }),
  audience: z.string().optional(),
  eventCodes: xml.element("eventCode", NamedValues),
  effective: Timestamp.optional(),
  onset: Timestamp.optional(),
  expires: Timestamp.optional(),
  senderName: z.string().optional(),
  headline: z.string().optional(),
  description: z.string().optional(),
  instruction: z.string().optional(),
  web: xs.anyURI().optional(),
  contact: z.string().optional(),
  parameters: xml.element("parameter", NamedValues),
  resources: xml.element("resource", Resource).array(),
  areas: xml.element("area", Area).array(),
};
const Info = xml.sequence(infoFields, strict);

export const alertFields = {
  identifier: Identifier,
  sender: Identifier,
  sent: Timestamp,
  status: xs.string({ enumeration: ["Actual", "Exercise", "System", "Test", "Draft"] }),
  msgType: xs.string({ enumeration: ["Alert", "Update", "Cancel", "Ack", "Error"] }),
  source: z.string().optional(),
  scope: xs.string({ enumeration: ["Public", "Restricted", "Private"] }),
  restriction: z.string().optional(),
  addresses: QuotedList.optional(),
  codes: xml.element("code", z.string()).array(),
  note: z.string().optional(),
  references: References.optional(),
  incidents: QuotedList.optional(),
  infos: xml.element("info", Info).array(),
  signatures: xml.any({ namespace: "http://www.w3.org/2000/09/xmldsig#" }).array(),
};

/** The rule for an alert that the XSDs leave out. */
export function checkAlert(alert: { scope: string; addresses?: string[] }, context: z.RefinementCtx): void {
  if (alert.scope !== "Private" || alert.addresses?.length) return;
  context.addIssue({ code: "custom", path: ["addresses"], message: "A private alert needs at least one address" });
}

/** A message of the Common Alerting Protocol, version 1.2. */
export const Alert = xml
  .element("alert", xml.sequence(alertFields, strict), { namespace: "urn:oasis:names:tc:emergency:cap:1.2" })
  .superRefine(checkAlert);

export type Alert = z.infer<typeof Alert>;

/** The language that an `info` block is in: the one that it names, or else CAP's default. */
export function languageOf(info: { language?: string | undefined }): string {
  return info.language ?? DEFAULT_LANGUAGE;
}
