import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { XmlDate, XmlDateTime, XmlDuration, XmlPeriod, XmlTime } from "xmlzod";

describe("add", () => {
  it.each([
    // The first three are the examples of XSD Datatypes, appendix E.
    [XmlDateTime, "2000-01-12T12:13:14Z", "P1Y3M5DT7H10M3.3S", "2001-04-17T19:23:17.3Z"],
    [XmlPeriod, "2000-01", "-P3M", "1999-10"],
    [XmlDate, "2000-01-12", "PT33H", "2000-01-13"],
    [XmlDate, "2024-01-31", "P1M", "2024-02-29"],
    [XmlDate, "2024-02-29+02:00", "P1Y", "2025-02-28+02:00"],
    [XmlDate, "2000-03-30", "P1M1D", "2000-05-01"],
    [XmlDate, "2024-03-31", "-P1M1D", "2024-02-28"],
    [XmlDate, "2024-03-01", "-PT1S", "2024-02-29"],
    [XmlDate, "0001-01-01", "-P1Y1D", "-0001-12-31"],
    [XmlDate, "2000-02-29", "P100000000000000000000Y", "100000000000000002000-02-29"],
    [XmlDateTime, "2024-01-01T00:00:00.10-05:00", "-PT0.1000000001S", "2023-12-31T23:59:59.9999999999-05:00"],
    [XmlTime, "23:30:00.50Z", "PT1H", "00:30:00.50Z"],
    [XmlPeriod, "--02-29", "P0D", "--02-29"],
    [XmlPeriod, "---31", "P1D", "---01"],
    [XmlPeriod, "2024", "P11M", "2024"],
  ])("follows XSD's rule (%#)", (Class, start, duration, end) => {
    expect(Class.parse(start).add(XmlDuration.parse(duration))).toStrictEqual(Class.parse(end));
    expect(String(Class.parse(start).add(duration))).toBe(end);
  });

  it("counts seconds as a Date does", () => {
    const near = fc.integer({ min: -1e14, max: 1e14 });
    const property = fc.property(near, near, (start, span) => {
      const duration = `${span < 0 ? "-" : ""}PT${(Math.abs(span) / 1000).toFixed(3)}S`;
      expect(XmlDateTime.fromDate(new Date(start), 90).add(duration).toDate().getTime()).toBe(start + span);
    });
    fc.assert(property, { seed: 1 });
  });

  it("refuses what is no duration", () => {
    expect(() => new XmlDate(2024, 1, 1).add("1 month")).toThrow(RangeError);
    expect(() => new XmlDate(2024, 1, 1).add({ months: 1 })).toThrow(/Expected an XmlDuration/);
  });
});
