import { XmlDocument, XsdValidator } from "libxml2-wasm";
import { describe, expect, it } from "vitest";
import { accepts, builders } from "./simple-types.js";

/** Each text, and each that is one edit away from it. */
function edits(texts, alphabet) {
  const all = new Set(texts);
  for (const text of texts) {
    for (let at = 0; at <= text.length; at++) {
      for (const char of ["", ...alphabet]) {
        all.add(text.slice(0, at) + char + text.slice(at));
        all.add(text.slice(0, at) + char + text.slice(at + 1));
      }
    }
  }
  return [...all];
}

const calendar = "0123469-+:.TZ";

describe("lexical spaces agree with libxml2's", () => {
  // The last column is where libxml2 follows XSD 1.0 and this library 1.1, or where it is laxer than either.
  it.each([
    ["boolean", ["true", "0"], "1eT"],
    ["byte", ["127", "-128"], "0289+-.e"],
    ["long", ["9223372036854775807", "-9223372036854775808"], "089"],
    ["negativeInteger", ["-1", "-0"], "01+-"],
    ["decimal", ["-1.5", ".5"], "0+-.e,"],
    ["double", ["-1.5e+3", ".5", "INF", "NaN"], "0+-.eE", /^\+INF|[eE][+-]?$/],
    ["dateTime", ["2024-02-29T23:59:59.5+14:00", "1999-12-31T24:00:00Z"], calendar],
    ["date", ["2000-02-29", "-1999-04-30-13:59"], calendar, /^0000/],
    ["time", ["23:59:59.5Z", "24:00:00"], calendar],
    ["gYear", ["2024", "-12024+01:00"], calendar],
    ["gYearMonth", ["2024-12Z"], calendar],
    ["gMonth", ["--12", "--01-05:00"], calendar],
    ["gMonthDay", ["--02-29", "--04-30Z"], calendar],
    ["gDay", ["---31", "---01+01:00"], calendar],
    ["duration", ["-P1Y2M3DT4H5M6.7S", "PT1M", "P1D"], "0-+.PTYMDS", /\.S|\D\./],
    ["hexBinary", ["0fB7"], "0aG"],
    ["base64Binary", ["Zm9v", "Zm8=", "Zg=="], "AB=+"],
    ["language", ["en-GB", "abcdefgh-12345678"], "a1-_"],
    ["Name", ["a:b"], "1-.:_é!"],
    ["NCName", ["ab"], "1-.:_é!"],
    ["NMTOKEN", ["a"], "1-.:_é!"],
    ["anyURI", ["a:b/c%20d?e#f", "c/d"], "1%#?é"],
  ])("xs.%s", (name, texts, alphabet, known = /(?!)/) => {
    const xsd = XmlDocument.fromString(
      `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a" type="${name}"/></schema>`,
    );
    const validator = XsdValidator.fromDoc(xsd);
    const isValid = (text) => {
      const document = XmlDocument.fromString(`<a>${text}</a>`);
      try {
        validator.validate(document);
        return true;
      } catch {
        return false;
      } finally {
        document.dispose();
      }
    };
    const schema = builders[name]();
    const all = edits(texts, alphabet);
    const cases = all.filter((text) => !known.test(text));
    const disputed = cases.filter((text) => accepts(schema, text) !== isValid(text));
    validator.dispose();
    xsd.dispose();
    expect(disputed).toEqual([]);
    expect(cases.length).toBeGreaterThan(all.length / 2);
  });
});
