// CAP's XSD calls most of these plain strings. Their structure is in the standard's prose, sections 3.2 and 3.3.
import { XmlDateTime, xml, xs } from "xmlzod";
import * as z from "zod";
import { MultiMap } from "./multi-map.js";

/** An `identifier` or a `sender`. */
export const Identifier = z.string().regex(/^[^\s,<&]+$/, {
  error: ({ input }) => `Expected a name without spaces, commas, "<" or "&", found ${JSON.stringify(input)}`,
});

const TimestampText = xs.token().regex(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d[-+]\d\d:\d\d$/, {
  error: ({ input }) => `Expected whole seconds and an offset, as in 2030-01-31T09:00:00-05:00, found "${input}"`,
});

/** A time in one of the forms that `form` allows. UTC is written `-00:00`, never `Z`. */
export function timestampOf(form: z.ZodType<string, string>) {
  return z.codec(form, xs.dateTime(), {
    decode(text, { issues }) {
      try {
        return XmlDateTime.parse(text);
      } catch (error) {
        issues.push({ code: "custom", input: text, message: (error as RangeError).message });
        return z.NEVER;
      }
    },
    encode: (time) => time.toString().replace(/Z$/, "-00:00"),
  });
}

/** A time in whole seconds, with an offset. */
export const Timestamp = timestampOf(TimestampText);

const ENTRY = /"([^"]*)"|[^\s"]+/g;

/** Entries with spaces between them. One that has a space in it is in double quotes. */
export const QuotedList = z.codec(
  z.string().refine((text) => /^\s*$/.test(text.replace(/(?<!\S)(?:"[^"]*"|[^\s"]+)(?!\S)/g, "")), {
    error: ({ input }) => `Expected double quotes only around whole entries, found ${JSON.stringify(input)}`,
  }),
  z.array(z.string().regex(/^[^"]*$/, "An entry cannot contain a double quote")),
  {
    decode: (text) => Array.from(text.matchAll(ENTRY), ([bare, quoted]) => quoted ?? bare),
    encode: (entries) => entries.map((entry) => (/^\S+$/.test(entry) ? entry : `"${entry}"`)).join(" "),
  },
);

/** The earlier alerts that this one updates, cancels or answers, each as `sender,identifier,sent`. */
export function referencesOf(time: typeof Timestamp) {
  const Reference = z.codec(
    z.string().regex(/^[^,]*,[^,]*,[^,]*$/, {
      error: ({ input }) => `Expected sender,identifier,sent, found ${JSON.stringify(input)}`,
    }),
    z.object({ sender: Identifier, identifier: Identifier, sent: time }),
    {
      decode(text) {
        const [sender, identifier, sent] = text.split(",");
        return { sender, identifier, sent };
      },
      encode: ({ sender, identifier, sent }) => `${sender},${identifier},${sent}`,
    },
  );
  return QuotedList.pipe(Reference.array());
}

export const References = referencesOf(Timestamp);

const Pair = xml.sequence({ valueName: z.string(), value: z.string() }, { strict: true });

/** Repeated elements that each hold a `valueName` and a `value`. */
export const NamedValues = z
  .codec(Pair.array(), z.instanceof(MultiMap), {
    decode: (pairs) => new MultiMap(pairs.map(({ valueName, value }) => [valueName, value])),
    encode: (map) => map.entries.map(([valueName, value]) => ({ valueName, value })),
  })
  .prefault([]);
