import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { XmlDate, XmlDateTime, XmlDuration, XmlPeriod, XmlTime } from "../../../src/restrictions/values.js";

describe("the value classes", () => {
  it.each([
    [XmlDateTime, "-0044-03-15T12:00:00.1234567890120-00:30"],
    [XmlDateTime, "123456789012345678901-01-01T00:00:00"],
    [XmlDate, "12024-05-17+14:00"],
    [XmlTime, "09:30:00.50Z"],
    [XmlPeriod, "2024-05"],
    [XmlPeriod, "--02-29"],
    [XmlPeriod, "--05-05:00"],
    [XmlPeriod, "---31Z"],
    [XmlDuration, "-P1Y2M3DT4H90M6.70S"],
    [XmlDuration, "P123456789012345678901D"],
  ])("keep all of %o %s", (Class, text) => {
    const value = Class.parse(text);
    expect([String(value), JSON.stringify(value), Object.isFrozen(value)]).toEqual([text, `"${text}"`, true]);
  });

  it("have named fields, by which they can be told apart", () => {
    expect({ ...XmlDateTime.parse("2024-05-17T09:30:01.250+02:00") }).toEqual({
      ...{ year: 2024, month: 5, day: 17, hour: 9, minute: 30, second: 1, fraction: "250", offset: 120 },
    });
    expect(XmlDate.parse("2024-05-17")).not.toEqual(XmlDate.parse("2024-05-17Z"));
    expect(XmlPeriod.parse("9007199254740993")).not.toEqual(XmlPeriod.parse("9007199254740992"));
    expect(XmlDuration.parse("P9007199254740993D")).not.toEqual(XmlDuration.parse("P9007199254740992D"));
  });

  it.each([
    () => XmlDate.parse("1900-02-29"),
    () => XmlDuration.parse("P1DT"),
    () => new XmlDate(2024, 13, 1),
    () => new XmlDate(2024.5, 1, 1),
    () => new XmlTime(24, 0),
    () => new XmlTime(1, 0, 0, "x"),
    () => new XmlTime(1, 0, 0, "", 841),
    () => new XmlPeriod({ year: 2024, day: 1 }),
    () => new XmlDuration({ days: -1 }),
    () => XmlDateTime.fromDate(new Date(NaN)),
    () => XmlDate.parse("300000-01-01").toDate(),
  ])("throw a RangeError for %s", (make) => {
    expect(make).toThrow(RangeError);
  });
});

describe("order", () => {
  // The first five are the examples of XSD 1.0 Datatypes §3.2.7.4.
  it.each([
    ["2000-01-15T00:00:00", "2000-02-15T00:00:00", -1],
    ["2000-01-15T12:00:00", "2000-01-16T12:00:00Z", -1],
    ["2000-01-01T12:00:00", "1999-12-31T23:00:00Z", undefined],
    ["2000-01-16T12:00:00", "2000-01-16T12:00:00Z", undefined],
    ["2000-01-16T00:00:00", "2000-01-16T12:00:00Z", undefined],
    ["2000-01-16T00:00:00", "2000-01-16T14:00:00Z", undefined],
    ["2000-01-16T00:00:00", "2000-01-16T14:00:00.001Z", -1],
    ["2000-01-01T00:00:00.50Z", "1999-12-31T23:00:00.5-01:00", 0],
    ["99999999999999999999-12-31T23:00:00-01:00", "100000000000000000000-01-01T00:00:00Z", 0],
    ["-0001-12-31T00:00:00", "0000-01-01T00:00:00", -1],
  ])("of %s and %s is %s", (a, b, order) => {
    expect(XmlDateTime.parse(a).compare(XmlDateTime.parse(b))).toBe(order);
    expect(XmlDateTime.parse(b).compare(XmlDateTime.parse(a))).toBe(order && -order);
  });

  // The table of §3.2.6.2.
  it.each([
    ["P1Y", 364, 367],
    ["P1M", 27, 32],
    ["P5M", 149, 154],
  ])("puts %s above %i days and below %i, and leaves the rest open", (text, below, above) => {
    const orders = [below, below + 1, above - 1, above].map((days) =>
      XmlDuration.parse(text).compare(new XmlDuration({ days })),
    );
    expect(orders).toEqual([1, undefined, undefined, -1]);
  });

  it("compares durations by their months and seconds", () => {
    const compare = (a, b) => XmlDuration.parse(a).compare(XmlDuration.parse(b));
    expect([compare("P1Y", "P12M"), compare("PT1.5S", "PT1.49S"), compare("-P13M", "-P1D")]).toEqual([0, 1, -1]);
  });

  it("leaves periods of different kinds unordered", () => {
    expect(XmlPeriod.parse("2024").compare(XmlPeriod.parse("2024-05"))).toBeUndefined();
  });
});

describe("Date", () => {
  const date = fc.date({ min: new Date(-8e15), max: new Date(8e15), noInvalidDate: true });
  const offset = fc.integer({ min: -840, max: 840 });

  it("comes back from an XmlDateTime at any offset, and is ordered alike", () => {
    fc.assert(
      fc.property(date, offset, date, offset, (a, east, b, west) => {
        expect(XmlDateTime.fromDate(a, east).toDate()).toEqual(a);
        expect(XmlDateTime.fromDate(a, east).compare(XmlDateTime.fromDate(b, west))).toBe(Math.sign(a - b));
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it("is in UTC, or at the assumed offset, for a value that has none", () => {
    expect(XmlDate.parse("2024-05-17").toDate()).toEqual(new Date("2024-05-17T00:00:00Z"));
    expect(XmlDateTime.parse("2024-05-17T09:30:00").toDate(120)).toEqual(new Date("2024-05-17T09:30:00+02:00"));
  });

  it("gives its day and its time", () => {
    const late = new Date("2024-05-17T23:30:00.050Z");
    const values = [XmlDate.fromDate(late), XmlDate.fromDate(late, 60), XmlTime.fromDate(late)];
    expect(values.map(String)).toEqual(["2024-05-17", "2024-05-18+01:00", "23:30:00.050Z"]);
  });
});

it.each([XmlDateTime.parse("2024-05-17T10:00:00+05:00"), XmlDuration.parse("PT1H")])(
  "%s is text, but no number",
  (value) => {
    expect(`${value}`).toBe(value.toJSON());
    expect(() => value < 0).toThrow("use compare()");
  },
);
