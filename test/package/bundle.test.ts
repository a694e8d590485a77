import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { bundlers } from "./bundlers.js";
import { run } from "./commands.js";
import { entryPoints } from "./consumer.js";
import { namespaces } from "./exports.js";
import { consumer } from "./packed.js";

const XMLDOM = "@xmldom/xmldom";
/** The name of one of its functions. */
const EVALUATOR = "substring-before";

/** Which of the two optional parts a bundle holds. */
function partsIn({ modules, code }) {
  expect(modules.some((path) => path.includes("node_modules/xmlzod/dist/"))).toBe(true);
  const hasXmldom = modules.some((path) => path.includes(`node_modules/${XMLDOM}`));
  return [hasXmldom && XMLDOM, code.includes(EVALUATOR) && EVALUATOR].filter(Boolean);
}

const using = (namespace, names) => `console.log(${names.map((name) => `${namespace}.${name}`)});`;
const allButTwo = using(
  "xml",
  namespaces.xml.filter((name) => name !== "toDom" && name !== "xpath"),
);
const fromRoot = 'import { xml } from "xmlzod";';
const fromSubpath = 'import * as xml from "xmlzod/xml";';

// esbuild keeps all of a namespace that is re-exported, which is why xmlzod/xml exists.
describe.each([
  ["esbuild", fromSubpath],
  ["rolldown", fromSubpath],
  ["rolldown", fromRoot],
])("%s, with %s", (bundler, imports) => {
  const bundle = (source) => bundlers[bundler](imports + source);

  test("takes neither xmldom nor the XPath evaluator for all but toDom and xpath, with the types and JSON", async () => {
    const others = `import { json, xs, XmlDate } from "xmlzod"; console.log(XmlDate);`;
    const source = allButTwo + others + using("json", namespaces.json) + using("xs", namespaces.xs);
    expect(partsIn(await bundle(source))).toEqual([]);
  });

  test("takes xmldom for toDom", async () => {
    expect(partsIn(await bundle(using("xml", ["toDom"])))).toEqual([XMLDOM]);
  });

  test("takes the evaluator for xpath", async () => {
    expect(partsIn(await bundle(using("xml", ["xpath"])))).toEqual([EVALUATOR]);
  });

  test("takes the value classes for a wildcard, but not for plain Zod types", async () => {
    const hasThem = async (names) => /XmlDuration|XmlPeriod/.test((await bundle(using("xml", names))).code);
    expect([await hasThem(["parse", "element"]), await hasThem(["parse", "any"])]).toEqual([false, true]);
  });

  test("makes a bundle that still works once it is shaken", async () => {
    const { code } = await bundle(`
      import { xs } from "xmlzod";
      const Due = xml.element("due", xs.date());
      console.log(xml.stringify(Due, xml.parse(Due, "<due> 2030-02-28 </due>"), { declaration: false }));
      console.log(xml.safeParse(Due, "<due>2030-02-30</due>").error.issues[0].xml.rule);`);
    const path = join(consumer, `shaken-${randomUUID()}.js`);
    writeFileSync(path, code);
    expect(await run(consumer, process.execPath, path)).toBe("<due>2030-02-28</due>\nvalue\n");
  });
});

describe.each(Object.keys(bundlers))("%s", (bundler) => {
  const bundle = bundlers[bundler];

  test("bundles the whole root entry for a browser, since it imports nothing from Node", async () => {
    expect(partsIn(await bundle('export * from "xmlzod";'))).toEqual([XMLDOM, EVALUATOR]);
  });

  test("takes XPath 2.0 only for xmlzod/assert, which needs nothing from Node", async () => {
    const hasIt = async (entry) => (await bundle(`export * from "${entry}";`)).code.includes("round-half-to-even");
    expect([await hasIt("xmlzod"), await hasIt("xmlzod/soap"), await hasIt("xmlzod/assert")]).toEqual([
      false,
      false,
      true,
    ]);
  });

  test("takes the xpath package only for xmlzod/dom, which takes neither xmldom nor our evaluator", async () => {
    const hasIt = ({ modules }) => modules.some((path) => path.includes("node_modules/xpath/"));
    const others = entryPoints.filter((entry) => entry !== "xmlzod/dom");
    expect(hasIt(await bundle(others.map((entry, n) => `export * as n${n} from "${entry}";`).join(""), "node"))).toBe(
      false,
    );
    const dom = await bundle('export * from "xmlzod/dom";');
    expect([hasIt(dom), partsIn(dom).includes(XMLDOM), dom.code.includes("needs a node-set, found")]).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("puts xmldom in a bundle for Node that needs it", async () => {
    const source = `import { xml } from "xmlzod"; import * as z from "zod";
      console.log(xml.toDom(xml.element("a", z.int()), 1).documentElement.textContent);`;
    const made = await bundle(source, "node");
    expect(partsIn(made)).toContain(XMLDOM);
    const path = join(consumer, `dom-${randomUUID()}.js`);
    writeFileSync(path, made.code);
    expect(await run(consumer, process.execPath, path)).toBe("1\n");
  });

  test("takes Schematron only for xmlzod/schematron, which needs nothing from Node", async () => {
    const hasIt = async (entry) => (await bundle(`export * from "${entry}";`)).code.includes("dsdl/schematron");
    expect([await hasIt("xmlzod"), await hasIt("xmlzod/schematron")]).toEqual([false, true]);
  });

  test("refuses xmlzod/node for a browser", async () => {
    await expect(bundle('export * from "xmlzod/node";')).rejects.toThrow('"node:');
  });

  test.each([
    ["xmlzod/http", "browser"],
    ["xmlzod/soap", "browser"],
    ["xmlzod/signature", "browser"],
    ["xmlzod/node", "node"],
  ])("takes neither xmldom nor the XPath evaluator for %s", async (entry, platform) => {
    expect(partsIn(await bundle(`export * from "${entry}";`, platform))).toEqual([]);
  });
});

test.each([
  ["module", 'import { xml } from "xmlzod"; import * as z from "zod"; import { createRequire } from "node:module";'],
  ["commonjs", 'const { xml } = require("xmlzod"), z = require("zod"), { createRequire } = require("node:module");'],
])("Node loads xmldom on first use, for the input type %s", async (type, imports) => {
  const source = `${imports}
    const isLoaded = () => Object.keys(createRequire(process.execPath).cache).some((path) => path.includes("@xmldom"));
    console.log(isLoaded(), xml.toDom(xml.element("a", z.int()), 1).documentElement.tagName, isLoaded());`;
  expect(await run(consumer, process.execPath, `--input-type=${type}`, "-e", source)).toBe("false a true\n");
});

test.each([
  ["module", 'const { createRequire } = await import("node:module"), load = (name) => import(name);'],
  ["commonjs", 'const { createRequire } = require("node:module"), load = require;'],
])("Node loads the xpath package only for xmlzod/dom, for the input type %s", async (type, imports) => {
  const source = `${imports} (async () => {
    const isLoaded = () => Object.keys(createRequire(process.execPath).cache).some((path) => path.endsWith("xpath.js"));
    for (const entry of ${JSON.stringify(entryPoints)}) if (entry !== "xmlzod/dom") await load(entry);
    const before = isLoaded();
    const [{ select }, { xml }, z] = await Promise.all(["xmlzod/dom", "xmlzod", "zod"].map(load));
    console.log(before, select(z.int(), xml.toDom(xml.element("a", z.int()), 7), "/a/text()")[0], isLoaded());
  })();`;
  expect(await run(consumer, process.execPath, `--input-type=${type}`, "-e", source)).toBe("false 7 true\n");
});

test("a stack trace has the names of functions, and short lines", async () => {
  const source = `import { xml } from "xmlzod"; import * as z from "zod"; import { readFileSync } from "node:fs";
    const [, frame] = xml.parse(xml.element("a", z.string().transform(() => new Error().stack)), "<a/>")
      .match(/at (?:Validation|Binder)\\.runEffects \\((.*)\\)/);
    const [, url, line] = frame.match(/(.*):(\\d+):\\d+$/);
    console.log(readFileSync(new URL(url), "utf8").split("\\n")[line - 1].length < 200);`;
  expect(await run(consumer, process.execPath, "--input-type=module", "-e", source)).toBe("true\n");
});
