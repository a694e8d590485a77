// CAP 1.1, as what differs from 1.2.
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { referencesOf, timestampOf } from "./fields.js";
import { polygonOf } from "./geometry.js";
import { alertFields, areaFields, checkAlert, checkArea, infoFields, resourceFields, strict } from "./schema.js";

/** Any time that XSD allows: also with a fraction of a second, with `Z` or with no offset. */
const Timestamp = timestampOf(xs.token());

const ResponseType = xs.string({
  enumeration: ["Shelter", "Evacuate", "Prepare", "Execute", "Monitor", "Assess", "None"],
});

const Resource = xml.sequence({ ...resourceFields, mimeType: z.string().optional() }, strict);

const Area = xml
  .sequence(
    {
      ...areaFields,
      polygons: xml.element("polygon", polygonOf(0)).array(),
      altitude: z.string().optional(),
      ceiling: z.string().optional(),
    },
    strict,
  )
  .superRefine(checkArea);

const Info = xml.sequence(
  {
    ...infoFields,
    responseTypes: xml.element("responseType", ResponseType).array(),
    effective: Timestamp.optional(),
    onset: Timestamp.optional(),
    expires: Timestamp.optional(),
    resources: xml.element("resource", Resource).array(),
    areas: xml.element("area", Area).array(),
  },
  strict,
);

/** A message of the Common Alerting Protocol, version 1.1. Its prose allows the signature that its XSD leaves out. */
export const Alert11 = xml
  .element(
    "alert",
    xml.sequence(
      {
        ...alertFields,
        sent: Timestamp,
        references: referencesOf(Timestamp).optional(),
        infos: xml.element("info", Info).array(),
      },
      strict,
    ),
    { namespace: "urn:oasis:names:tc:emergency:cap:1.1" },
  )
  .superRefine(checkAlert);

export type Alert11 = z.infer<typeof Alert11>;
