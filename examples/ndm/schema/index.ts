import { xml } from "xmlzod";
import * as z from "zod";
import { acm, aem, apm } from "./attitude.js";
import { group } from "./builders.js";
import { text } from "./common.js";
import { ocm, oem, omm, opm } from "./orbit.js";
import { cdm, rdm, tdm } from "./tracking.js";

/** The schemas of each type of message, from its oldest version to its newest. */
export const VERSIONS = { acm, aem, apm, cdm, ocm, oem, omm, opm, rdm, tdm };

const messages = {
  acm: acm[0],
  aem: z.discriminatedUnion("version", aem),
  apm: z.discriminatedUnion("version", apm),
  cdm: cdm[0],
  ocm: ocm[0],
  oem: z.discriminatedUnion("version", oem),
  omm: z.discriminatedUnion("version", omm),
  opm: z.discriminatedUnion("version", opm),
  rdm: rdm[0],
  tdm: z.discriminatedUnion("version", tdm),
};

/** A message of any type and version, or a combined file. It checks what the standard's XSDs do. */
export const Message = xml.choice({
  ndm: group({ MESSAGE_ID: text.optional(), COMMENT: text.array(), items: xml.choice(messages).array() }),
  ...messages,
});

/** `kind` is the name of the root element. In `value`, keys are keywords, and a quantity is `{ value, units }`. */
export type Message = z.infer<typeof Message>;

/** A type of message, such as `"opm"`. */
export type Kind = keyof typeof VERSIONS;

/** The value of one type of message. Its `version` narrows it. */
export type ValueOf<Type extends Kind> = z.infer<(typeof messages)[Type]>;
