import { readFileSync } from "node:fs";
import { XmlDocument } from "libxml2-wasm";
import { dataPath } from "../../test/support/data.js";
import { readPlant } from "./model/read.js";

// What the tests share.

const NAMESPACES = { g: "http://graphml.graphdrawing.org/xmlns", s: "http://www.w3.org/2000/svg" };

export const XSD = dataPath("real/dexpi/xsd/ProteusPIDSchema 4.1.1 release candidate 1.xsd");
export const transfer = readFileSync(new URL("./transfer.xml", import.meta.url), "utf8");
export const operator = readFileSync(new URL("./operator.xml", import.meta.url), "utf8");
export const reference = () => readFileSync(dataPath("real/dexpi/C01V04-VER.EX01.xml"), "utf8");

/** A plant with the demo's heading, and then some content. */
export const plantOf = (content) => readPlant(`${transfer.split("<Extent>")[0]}${content}</PlantModel>`);

/** What libxml2 finds at an XPath. */
export function select(text, path) {
  const document = XmlDocument.fromString(text);
  const found = document.find(path, NAMESPACES).map((node) => node.content);
  document.dispose();
  return found;
}
