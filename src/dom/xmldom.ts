import * as xmldom from "@xmldom/xmldom";

/** The build puts a CommonJS file in this one's place, so that Node loads xmldom on first use: see scripts/build.js. */
export function loadXmldom(): typeof xmldom {
  return xmldom;
}
