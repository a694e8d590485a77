import { describe, expect, test } from "vitest";
import { xml, xs } from "xmlzod";
import * as z from "zod";
import { XS, XSI } from "../support/outcomes.js";

const typed = (type, text) => `<a ${XSI} ${XS} xsi:type="xs:${type}">${text}</a>`;
const strict = (type) => xml.element("a", type, { strict: true });

describe("a built-in type that an xsi:type names", () => {
  test.each([
    [z.string(), "NCName", "b", "b:c"],
    [z.int(), "unsignedByte", "255", "256"],
    [z.date(), "dateTimeStamp", "2024-05-17T09:30:00Z", "2024-05-17T09:30:00"],
    [z.union([z.date(), z.string()]), "dateTime", "2024-05-17T09:30:00", "2024-05-17"],
    [z.union([z.boolean(), z.union([z.int(), xs.duration()])]), "dayTimeDuration", "P1D", "P1Y"],
    [xs.anySimpleType(), "hexBinary", "0F", "0G"],
  ])("restricts the element's own (%#)", (schema, type, valid, invalid) => {
    expect(xml.safeParse(strict(schema), typed(type, valid)).success).toBe(true);
    expect(xml.safeParse(strict(schema), typed(type, invalid)).error.issues).toMatchObject([
      { xml: { rule: "value" } },
    ]);
  });

  test("is refused where it does not derive from the element's own", () => {
    const { error } = xml.safeParse(strict(z.string()), typed("duration", "P1D"));
    expect(error.issues).toMatchObject([{ xml: { rule: "unexpected", path: "/a/@xsi:type" } }]);
  });

  test("gives a z.date() the same identity as it has without", () => {
    const unique = { moment: { selector: "a", fields: ["."] } };
    const schema = xml.element("r", z.object({ a: strict(z.date()).array() }), { unique });
    const beside = (text) =>
      xml.safeParse(schema, `<r><a>2024-05-17T07:30:00.5Z</a>${typed("dateTimeStamp", text)}</r>`);
    expect(beside("2024-05-17T09:30:00.50+02:00").error.issues).toMatchObject([{ xml: { rule: "identity" } }]);
    expect(beside("2024-05-17T09:30:00.50Z").success).toBe(true);
  });
});
