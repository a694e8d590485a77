import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { inUnits, Ndm } from "./ndm.js";

describe("inUnits", () => {
  it.each([
    [0.7, "km", 700, "m"],
    [1.005, "km", 1005, "m"],
    [-1.5e-9, "km**2/s**2", -0.0015, "m**2/s**2"],
    [36, "km/h", 10, "m/s"],
    [1.5, "d", 129_600, "s"],
    [Math.PI, "rad", 180, "deg"],
    [240, "REV/DAY", 1, "deg/s"],
    [1, "m**3/(kg*s**2)", 1000, "cm**3/g/s**2"],
    [2, "N*m", 2000, "mJ"],
    [3, "10**4 Jansky", 3, "SFU"],
    [5, "%", 0.05, "1"],
    [[0.001, 2], "km", [1, 2000], "m"],
    [Infinity, "h", Infinity, "s"],
  ])("takes %j %s for %j %s, and back", (value, units, other, otherUnits) => {
    expect(inUnits({ value, units }, otherUnits)).toEqual({ value: other, units: otherUnits });
    expect(inUnits({ value: other, units: otherUnits }, units)).toEqual({ value, units });
  });

  it.each([
    ["kg", "not compatible"],
    ["m/s", "not compatible"],
    ["furlong", "not a known unit"],
    [undefined, "showUnits"],
  ])("gives an issue for metres from %s", (units, reason) => {
    const issues = [expect.objectContaining({ path: ["units"], message: expect.stringContaining(reason) })];
    expect(() => inUnits({ value: 1, units }, "m")).toThrow(expect.objectContaining({ issues }));
  });
});

describe("the units of a message", () => {
  const combined = readFileSync(new URL("./fixtures/combined.xml", import.meta.url), "utf8");
  const CDM = new Ndm().convert(/<cdm .*<\/cdm>/s.exec(combined)[0], "kvn");
  const ndm = new Ndm({ convertUnits: true });
  const distance = (reader, source) => reader.readAs("cdm", source).body.relativeMetadataData.MISS_DISTANCE;

  it("are converted on request, with every digit", () => {
    const kvn = CDM.replace("715", "0.7 [km]");
    expect(() => new Ndm().read(kvn)).toThrow(/^Line 6: MISS_DISTANCE: Expected "m", found "km".*--convert-units/);
    expect(distance(ndm, kvn)).toEqual({ value: 700, units: "m" });
    expect(ndm.convert(CDM.replace("715", "0.12345678901234567890 [km]"), "kvn")).toContain(
      " 123.45678901234567890 [m]",
    );
    expect(ndm.convert(combined.replace(">715", ' units="cm">7'), "xml")).toContain('<MISS_DISTANCE units="m">0.07<');
  });

  it("are an issue at their own line when incompatible, or out of range once converted", () => {
    expect(() => ndm.read(CDM.replace("715", "7 [kg]"))).toThrow(/^Line 6: MISS_DISTANCE: .*not compatible$/);
    const moved = (from, to) => () => ndm.read(combined.replace("<ndm>", "\n\n<ndm>").replace(from, to));
    expect(moved("<ANGLE_1>1", '<ANGLE_1 units="kg">1')).toThrow(/not compatible\n.*line 60,/);
    expect(moved("<ANGLE_1>1", '<ANGLE_1 units="rad">7')).toThrow(/360.*\n.*line 60,/);
  });

  it("are converted on writing too, in a copy", () => {
    const message = ndm.read(CDM);
    const relative = message.value.body.relativeMetadataData;
    relative.MISS_DISTANCE = { value: 0.7, units: "km" };
    delete relative.COMMENT;
    expect(ndm.write(message, "kvn")).toMatch(/^MISS_DISTANCE += 700 \[m\]$/m);
    expect(() => new Ndm().write(message, "kvn")).toThrow("set convertUnits");
    relative.MISS_DISTANCE.units = "kg";
    expect(() => ndm.write(message, "kvn")).toThrow("not compatible");
  });

  it("do not hide another fault of the XML", () => {
    expect(() => ndm.read(combined.replace("<header>", "<header>stray"))).toThrow("line 4");
  });

  it("are filled in on request", () => {
    expect(distance(ndm, CDM)).toEqual({ value: 715 });
    expect(inUnits(distance(new Ndm({ showUnits: true }), CDM), "km").value).toBe(0.715);
  });
});
