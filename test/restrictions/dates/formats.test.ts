import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { json, XmlDate, XmlDateTime, XmlSchemaError, XmlTime, xml, xs } from "xmlzod";
import { toXsd } from "xmlzod/xsd";
import * as z from "zod";
import { isRfc822Date } from "../../../src/restrictions/dates/rfc822.js";

const write = (type, value) => xml.stringify(xml.element("v", type), value, { declaration: false }).slice(3, -4);
const read = (type, text) => xml.parse(xml.element("v", type), `<v>${text}</v>`);
const fitsJsonSchema = (type, value) => new Ajv2020().validate(json.schema(type), json.encode(type, value));
const at = XmlDateTime.parse;

describe('format: "rfc822"', () => {
  const type = xs.dateTime({ format: "rfc822" });

  it.each([
    ["Tue, 10 Jun 2003 04:00:00 GMT", "2003-06-10T04:00:00Z"],
    ["10 Jun 2003 04:00 EST", "2003-06-10T04:00:00-05:00"],
    ["tUE,10 jun 03 04:00:59 pdt", "2003-06-10T04:00:59-07:00"],
    ["1 Jan 49 00:00 UT", "2049-01-01T00:00:00Z"],
    ["1 Jan 50 00:00 Z", "1950-01-01T00:00:00Z"],
    ["1 Jan 103 00:00 a", "2003-01-01T00:00:00Z"],
    ["1 Jan 049 00:00 -0000", "1949-01-01T00:00:00Z"],
    ["Sat, 1 Jan 10000 00:00 +0545", "10000-01-01T00:00:00+05:45"],
    ["Tuesday, 10 June 2003 4:00 CEST", "2003-06-10T04:00:00+02:00"],
    ["\n Thu,\n\t13\n Feb\n 1969\n 23:32\n -0330 (Newfoundland Time)", "1969-02-13T23:32:00-03:30"],
    ["(a (b \\) c))Fri , 21(d)Nov 1997 09(e): 55 : 06 -0600", "1997-11-21T09:55:06-06:00"],
  ])("reads %j", (text, lexical) => {
    expect(String(read(type, text))).toBe(lexical);
    expect(String(json.decode(type, text))).toBe(lexical);
    expect(isRfc822Date(text)).toBe(true);
  });

  it.each([
    ["Wed, 10 Jun 2003 04:00 GMT", /weekday of its day, Tuesday/],
    ["29 Feb 2003 04:00 GMT", /day that the calendar has/],
    ["10 Jux 2003 04:00 GMT", /month.s name in English/],
    ["10 Jun 2003 24:00 GMT", /up to 23:59:59/],
    ["10 Jun 2003 04:00 IST", /only one meaning/],
    ["10 Jun 2003 04:00 J", /only one meaning/],
    ["10 Jun 2003 04:00 +0160", /RFC 822 date such as/],
    ["10 Jun 2003 04:00", /RFC 822 date such as/],
    ["10 Jun 2003 04:00 GMT (open", /RFC 822 date such as/],
    ["2003-06-10T04:00:00Z", /RFC 822 date such as/],
  ])("refuses %j", (text, message) => {
    expect(() => read(type, text)).toThrow(message);
    expect(isRfc822Date(text)).toBe(false);
  });

  it("agrees with JavaScript's own reading and writing", () => {
    const dates = fc.date({ min: new Date("1000-01-02"), max: new Date("9999-12-30"), noInvalidDate: true });
    const plain = xs.restrict(z.date(), { format: "rfc822" });
    const property = fc.property(dates, fc.integer({ min: -840, max: 840 }), (date, offset) => {
      const second = Math.floor(date.getTime() / 1000) * 1000;
      expect(Date.parse(write(type, XmlDateTime.fromDate(date, offset)))).toBe(second);
      expect(write(plain, date)).toBe(date.toUTCString().replace("GMT", "+0000"));
      expect(read(plain, date.toUTCString()).getTime()).toBe(second);
    });
    fc.assert(property, { seed: 1 });
  });

  it("makes up no offset", () => {
    expect(() => write(type, at("2003-06-10T04:00:00"))).toThrow(/Expected a time zone offset/);
  });

  it("has the standard form in JSON", () => {
    const value = at("2003-06-10T04:00:00.5Z");
    expect(json.encode(type, value)).toBe("2003-06-10T04:00:00.5Z");
    expect(json.decode(type, "2003-06-10T04:00:00.5Z")).toEqual(value);
    expect(fitsJsonSchema(type, value)).toBe(true);
  });

  it("is named where a type without it is given such a date", () => {
    for (const plain of [xs.dateTime(), xs.dateTimeStamp(), z.date()]) {
      expect(() => read(plain, "10 Jun 2003 04:00 EST")).toThrow('format: "rfc822"');
      expect(() => json.decode(plain, "10 Jun 2003 04:00 EST")).toThrow('format: "rfc822"');
      expect(() => read(plain, "10 Jun")).not.toThrow("rfc822");
    }
  });

  it("needs a type with a day and a time", () => {
    expect(() => xs.date({ format: "rfc822" })).toThrow(XmlSchemaError);
  });
});

describe("lossy", () => {
  const fixed = (digits) => (value) => Number(value).toFixed(digits);
  const jsDate = (facets) => xs.restrict(z.date(), facets);

  it.each([
    [xs.double, fixed(2), 10.9832, "10.98"],
    [xs.double, fixed(2), 9.999, "10.00"],
    [xs.double, fixed(2), -0.0001, "-0.00"],
    [xs.float, (value) => value.toPrecision(2), 12345, "1.2e+4"],
    [xs.decimal, fixed(1), "-2.46", "-2.5"],
    [xs.decimal, (value) => value.split(".")[0], "123456789012345678901.9", "123456789012345678901"],
    [xs.int, (value) => String(Math.round(value / 100) * 100), 1250, "1300"],
    [xs.long, (value) => String((value / 10n) * 10n), 19n, "10"],
    [xs.dateTime, "%F %T%:z", at("2024-05-17T09:30:59.9+02:00"), "2024-05-17 09:30:59+02:00"],
    [xs.dateTime, "%d.%m.%y", at("2024-05-17T23:30:00"), "17.05.24"],
    [xs.time, "%H:%M", XmlTime.parse("09:30:59"), "09:30"],
    [jsDate, "%F %H:%M", new Date("2024-05-17T09:30:59.999Z"), "2024-05-17 09:30"],
  ])("lets a format cut or round, and is named where one would (%#)", (builder, format, value, text) => {
    const type = builder({ format, lossy: true });
    expect(write(type, value)).toBe(text);
    expect(json.decode(type, json.encode(type, value))).toEqual(value);
    expect(fitsJsonSchema(type, value)).toBe(true);
    expect(JSON.stringify(toXsd(xml.element("v", type)))).not.toContain("lossy");
    expect(() => write(builder({ format }), value)).toThrow("lossy: true");
  });

  it.each([
    [xs.double, (value) => String(value * 100), 0.25],
    [xs.double, (value) => String(-value), 0.25],
    [xs.double, (value) => String(value * 10), 1],
    [xs.double, () => "0", 40],
    [xs.double, () => "0", NaN],
    [xs.double, (value) => value.toLocaleString("en"), 1234.5678],
    [xs.dateTime, "%F %H:%M", at("2024-05-17T09:30:59Z")],
    [xs.date, "%F", XmlDate.parse("2024-05-17+02:00")],
    [xs.date, "%d.%m.%y", XmlDate.parse("1924-05-17")],
    [jsDate, "%d.%m.%y", new Date("1924-05-17")],
  ])("allows no other change, and is then not named (%#)", (builder, format, value) => {
    expect(() => write(builder({ format, lossy: true }), value)).toThrow("reads back as");
    expect(() => write(builder({ format }), value)).not.toThrow("lossy");
  });

  it("rounds no value out of its bounds", () => {
    const facets = { format: fixed(2), lossy: true };
    expect(() => write(xs.double({ ...facets, maxExclusive: 10 }), 9.999)).toThrow("still valid");
    expect(() => write(xs.double(facets).positive(), 0.001)).toThrow("still valid");
    expect(write(xs.double(facets).positive(), 0.011)).toBe("0.01");
  });

  it("works in lists and unions, which prefer a member that loses nothing", () => {
    const rounded = xs.double({ format: fixed(1), lossy: true });
    expect(write(xs.list(rounded), [1.26, 2])).toBe("1.3 2.0");
    expect(write(z.union([z.literal("none"), rounded]), 1.26)).toBe("1.3");
    expect(write(z.union([rounded, z.number()]), 1.26)).toBe("1.26");
  });

  it("goes with the format that it stands beside", () => {
    const rounded = xs.double({ format: fixed(1), lossy: true });
    expect(write(xs.restrict(rounded, { minInclusive: 0 }), 1.26)).toBe("1.3");
    expect(() => write(xs.restrict(rounded, { format: fixed(0) }), 1.26)).toThrow("lossy");
    expect(() => xs.double({ lossy: true })).toThrow(XmlSchemaError);
    expect(() => xs.double({ format: fixed(1), lossy: "yes" })).toThrow(XmlSchemaError);
  });
});

describe("z.date() and a fraction finer than a millisecond", () => {
  const text = "1969-05-17T10:00:00.1239999Z";
  const cut = new Date("1969-05-17T10:00:00.123Z");

  it.each([
    [z.date(), text, cut],
    [z.union([z.date(), z.int()]), text, cut],
    [z.union([z.date(), xs.dateTime()]), text, at(text)],
    [z.union([z.date(), z.string()]), text, text],
    [z.union([z.date(), z.string()]), "1969-05-17T10:00:00.1230000Z", cut],
    [z.union([xs.restrict(z.date(), { format: "%FT%T.%f%z" }), z.string()]), text, text],
  ])("is cut, unless a member of a union holds it (%#)", (type, given, value) => {
    expect(read(type, given)).toEqual(value);
    expect(json.decode(type, given)).toEqual(value);
    expect(read(type, write(type, value))).toEqual(value);
  });

  it("counts against a member that is an object too", () => {
    const type = z.union([z.object({ at: z.date() }), z.object({ at: xs.dateTime() })]);
    expect(read(type, `<at>${text}</at>`)).toEqual({ at: at(text) });
    expect(json.decode(type, { at: text })).toEqual({ at: at(text) });
    expect(read(z.object({ at: z.date() }), `<at>${text}</at>`)).toEqual({ at: cut });
  });

  it("tells a fraction from the points of a layout", () => {
    const type = z.union([xs.restrict(z.date(), { format: "%d.%m.%Y" }), z.string()]);
    expect(read(type, "17.05.2024")).toEqual(new Date("2024-05-17"));
  });
});

describe("%j", () => {
  const ordinal = xs.date({ format: "%Y-%j" });

  it("counts the days of the year, as Date does", () => {
    for (const [year, length] of [
      [1900, 365],
      [2000, 366],
      [2023, 365],
    ]) {
      for (let day = 1; day <= length; day++) {
        const date = XmlDate.parse(new Date(Date.UTC(year, 0, day)).toISOString().slice(0, 10));
        const text = `${year}-${String(day).padStart(3, "0")}`;
        expect([write(ordinal, date), String(read(ordinal, text))]).toEqual([text, String(date)]);
      }
    }
  });

  it("goes with a time, beside other fields and without its zeros", () => {
    expect(String(read(xs.dateTime({ format: "%y%j%H%M" }), "240601230"))).toBe("2024-02-29T12:30:00");
    expect(write(xs.date({ format: "%-j/%Y" }), XmlDate.parse("2024-01-05"))).toBe("5/2024");
  });

  it.each(["2023-000", "2023-366", "2024-367", "2024-435"])("refuses %s", (text) => {
    expect(() => read(ordinal, text)).toThrow(z.ZodError);
  });

  it("must agree with a month and a day, and needs a year", () => {
    const both = xs.date({ format: "%F (%j)" });
    expect(String(read(both, "2023-02-01 (032)"))).toBe("2023-02-01");
    expect(() => read(both, "2023-02-01 (033)")).toThrow(z.ZodError);
    expect(() => xs.gMonthDay({ format: "%j" })).toThrow("has a day of the year but no year");
  });
});
