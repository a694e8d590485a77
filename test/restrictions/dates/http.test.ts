import fc from "fast-check";
import { expect, test } from "vitest";
import { json, XmlDateTime, xml, xs } from "xmlzod";
import * as z from "zod";
import { issuesOf, refusal, root, write } from "../../support/outcomes.js";

const http = xs.dateTime({ format: "http" });
const At = xml.element("r", http);
const AtDate = xml.element("r", xs.restrict(z.date(), { format: "http" }));

// The examples of RFC 9110 §5.6.7.
test.each(["Sun, 06 Nov 1994 08:49:37 GMT", "Sunday, 06-Nov-94 08:49:37 GMT", "Sun Nov  6 08:49:37 1994"])(
  "%s is read, from JSON too, and written in the preferred form",
  (text) => {
    const value = xml.parse(At, `<r>${text}</r>`);
    expect(json.stringify(At, value)).toBe('"1994-11-06T08:49:37Z"');
    expect(json.parse(At, JSON.stringify(text))).toEqual(value);
    expect(write(At, value)).toBe("<r>Sun, 06 Nov 1994 08:49:37 GMT</r>");
  },
);

test("an instant at any offset is written as toUTCString writes it", () => {
  const dates = fc.date({ min: new Date("1000-01-02"), max: new Date("9999-12-30"), noInvalidDate: true });
  const property = fc.property(dates, fc.integer({ min: -840, max: 840 }), (date, offset) => {
    const expected = `<r>${date.toUTCString()}</r>`;
    expect(write(At, XmlDateTime.fromDate(date, offset))).toBe(expected);
    expect(write(AtDate, date)).toBe(expected);
    expect(xml.parse(AtDate, expected).getTime()).toBe(Math.floor(date.getTime() / 1000) * 1000);
  });
  fc.assert(property, { seed: 7 });
});

test("what is no HTTP date is an issue that says why", () => {
  const messageOf = (text) => issuesOf(At, `<r>${text}</r>`)[0].message;
  expect(messageOf("2003-06-10T04:00:00Z")).toMatch(/an HTTP date such as Tue, 10 Jun 2003 04:00:00 GMT/);
  expect(messageOf("Mon, 10 Jun 2003 04:00:00 GMT")).toMatch(/with the weekday of its day, Tuesday/);
  expect(refusal(() => write(At, XmlDateTime.parse("2003-06-10T04:00:00")))[0].message).toMatch(/offset.*HTTP/);
  expect(refusal(() => write(At, XmlDateTime.parse("12003-06-10T04:00:00Z")))).toHaveLength(1);
  expect(() => xs.date({ format: "http" })).toThrow("use it on xs.dateTime");
});

test("an edit writes the new instant in GMT, and leaves the other as it was", () => {
  const document = (b) => `<r><a>Sun Nov  6 08:49:37 1994</a><b>${b}</b></r>`;
  const edited = xml.edit(root({ a: http, b: http }), document("Sun, 06 Nov 1994 08:49:37 GMT"), (r) => {
    r.b = XmlDateTime.parse("2003-06-10T06:00:00.5+02:00");
  });
  expect(edited).toBe(document("Tue, 10 Jun 2003 04:00:00 GMT"));
});
