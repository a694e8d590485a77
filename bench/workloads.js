import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadXsd, toXsd } from "xmlzod/xsd";
import { Feed, feedText, Order } from "./orders.js";

const data = process.env.XMLZOD_DATA ?? fileURLToPath(new URL("../../shared/data", import.meta.url));

/** Each document, and an edit that spoils one value late in it. */
const REAL = {
  CAP: ["real/cap/example2.xml", /(<certainty>)\w+/g],
  UFTP: ["real/uftp/FlexRequest.xml", /(Start=")\d+/g],
  UBL: ["real/ubl/samples/UBL-Invoice-2.1-Example.xml", /(<cbc:PriceAmount[^>]*>)[\d.]+/g],
  "IP-XACT": [
    "real/ipxact/examples/Leon2/spiritconsortium.org/Leon2RTL/ahbbus/1.3/ahbbus25alda.xml",
    /(<ipxact:direction>)\w+/g,
  ],
  DEXPI: ["real/dexpi/C01V04-VER.EX01.xml", /( X=")[\d.]+/g],
  Sabre: ["real/sabre/bargain_finder_max_rs.xml", /(StopQuantity=")\d+/g],
  CDA: ["industry/cda/docs/examples/sampleCCD.xml", /(<effectiveTime value=")\d+/g],
  NeTEx: ["industry/netex/docs/timetable/Netex_10_Rail_SplittingJoiningTimetable.xml", /(<DepartureTime>)\d+/g],
};

export const WORKLOADS = [...Object.keys(REAL), "Orders"];

/** The path of a document's XSD, from the index of its folder. */
function schemaOf(path) {
  const [, folder, file] = /(\w+)\/(.*)/.exec(path);
  const cases = JSON.parse(readFileSync(join(data, folder, "cases.json"), "utf8"));
  const found = cases.find((each) => each.file === file || each.documents?.includes(file));
  return join(data, folder, found.schema ?? found.schemas[0]);
}

function spoil(text, pattern) {
  const { index, 0: match, 1: before } = [...text.matchAll(pattern)].at(-1);
  // Through bytes, so that the result is one flat string, as a file's text is.
  return Buffer.from(`${text.slice(0, index)}${before}x${text.slice(index + match.length)}`).toString();
}

/** The workloads, or just those named. Each has `xsd`, a path or a text, for libxml2. */
export async function workloads(names = []) {
  const wanted = (name) => names.length === 0 || names.includes(name);
  const found = [];
  if (existsSync(data)) {
    for (const [name, [file, value]] of Object.entries(REAL)) {
      if (!wanted(name)) continue;
      const path = schemaOf(file);
      const text = readFileSync(join(data, file), "utf8");
      const root = /<(?:\w+:)?(\w+)/.exec(text.replace(/<!--.*?-->/gs, ""))[1];
      found.push({
        name,
        text,
        spoilt: spoil(text, value),
        schema: (await loadXsd(path)).element(root),
        // libxml2 refuses DEXPI's schema, for an ambiguous content model.
        xsd: { path, ambiguous: name === "DEXPI" },
      });
    }
  } else console.error("The real documents are skipped: ../shared/data is absent.");

  if (wanted("Orders")) {
    const text = Buffer.from(feedText(1000)).toString();
    const [xsd] = Object.values(toXsd(Feed));
    found.push({
      name: "Orders",
      text,
      spoilt: spoil(text, /(<qty>)\d+/g),
      schema: Feed,
      record: Order,
      xsd: { text: xsd },
    });
  }
  return found;
}
