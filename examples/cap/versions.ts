import { json, xml } from "xmlzod";
import * as z from "zod";
import { Alert } from "./schema.js";
import { Alert11 } from "./version-1.1.js";

/** An alert of either version, as its namespace says. `kind` is the version, in which it is also written. */
export const AnyAlert = xml.choice({ "1.2": Alert, "1.1": Alert11 });
export type AnyAlert = z.infer<typeof AnyAlert>;

// JSON has no namespace, so that of a 1.1 alert has a key to keep it from coming back as 1.2.
const Labelled = z.object({ version: z.enum(["1.1", "1.2"]).default("1.2") });
const Labelled11 = Alert11.safeExtend({ version: z.literal("1.1") });

/** The JSON form of an alert. That of a 1.1 alert has `"version": "1.1"`. */
export function alertToJson({ kind, value }: AnyAlert): string {
  if (kind === "1.2") return json.stringify(Alert, value, { indent: 2 });
  return json.stringify(Labelled11, { ...value, version: kind }, { indent: 2 });
}

/** Reads what `alertToJson` gives, by the rules of its version. */
export function alertFromJson(source: string | Uint8Array): AnyAlert {
  if (json.parse(Labelled, source).version === "1.2") return { kind: "1.2", value: json.parse(Alert, source) };
  const { version: kind, ...value } = json.parse(Labelled11, source);
  return { kind, value };
}
