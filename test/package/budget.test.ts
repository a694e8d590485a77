import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { run } from "./commands.js";
import { entryPoints, manifest } from "./consumer.js";
import { consumer } from "./packed.js";

/** Gzipped bytes for all of an entry point, without other packages. Raise one only for code that its users want. */
const BUDGETS = {
  xmlzod: 224_000,
  "xmlzod/xml": 194_000,
  "xmlzod/xs": 97_000,
  "xmlzod/json": 59_000,
  "xmlzod/assert": 132_000,
  "xmlzod/dom": 79_000,
  "xmlzod/sample": 127_000,
  "xmlzod/xsd": 319_000,
  "xmlzod/schematron": 124_000,
  "xmlzod/http": 146_000,
  "xmlzod/soap": 189_000,
  "xmlzod/signature": 90_000,
  "xmlzod/node": 163_000,
};

async function bundle(contents, options) {
  const stdin = { contents, resolveDir: consumer };
  const made = await build({
    stdin,
    bundle: true,
    minify: true,
    format: "esm",
    write: false,
    metafile: true,
    ...options,
  });
  const [{ inputs }] = Object.values(made.metafile.outputs);
  const code = made.outputFiles[0].text;
  return {
    code,
    bytes: gzipSync(code).length,
    modules: Object.keys(inputs).filter((path) => inputs[path].bytesInOutput),
  };
}

test.each(entryPoints)("%s keeps to its budget", async (entry) => {
  const external = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  const { bytes } = await bundle(`export * from "${entry}";`, { platform: "node", external });
  expect(bytes).toBeLessThanOrEqual(BUDGETS[entry]);
});

// Only xmlzod/xsd runs builder calls by their names, and so needs all of Zod.
test("the other entry points take no locale of Zod's but English", async () => {
  const others = entryPoints.filter((entry) => entry !== "xmlzod/xsd");
  const source = others.map((entry, n) => `export * as n${n} from "${entry}";`).join("");
  const { modules } = await bundle(source, { platform: "node" });
  expect(modules.filter((path) => path.includes("/locales/"))).toEqual([expect.stringMatching(/en\.js$/)]);
});

describe("an application that only reads", () => {
  const reading = (zod, more = "") =>
    bundle(`import * as z from "${zod}"; import * as xml from "xmlzod/xml"; ${more}
      const { error } = xml.safeParse(xml.element("a", z.object({ b: z.int().check(z.gte(5)) })), "<a><b>1</b></a>");
      console.log(error.name, error.flatten().fieldErrors.b[0]);`);

  async function outputOf({ code }) {
    const path = join(consumer, `reading-${randomUUID()}.js`);
    writeFileSync(path, code);
    return run(consumer, process.execPath, path);
  }

  test("adds little to one that has Zod", async () => {
    const alone = await bundle('import * as z from "zod"; console.log(z.object({ b: z.int() }).parse({ b: 1 }));');
    const { bytes } = await reading("zod");
    expect(bytes - alone.bytes).toBeLessThanOrEqual(77_000);
  });

  test("needs none of Zod's classic schemas with zod/mini, and still has a ZodError in English", async () => {
    const made = await reading("zod/mini");
    expect(made.bytes).toBeLessThanOrEqual(85_000);
    expect(made.modules.filter((path) => path.includes("/classic/"))).toEqual([expect.stringMatching(/errors\.js$/)]);
    expect(await outputOf(made)).toBe("ZodError Too small: expected number to be >=5, found 1\n");
  });

  test("keeps the locale that it has set with zod/mini", async () => {
    const made = await reading("zod/mini", 'import { de } from "zod/locales"; z.config(de());');
    expect(await outputOf(made)).toMatch(/^ZodError Zu klein/);
  });

  test.each([
    ["xml.sequence", "Gave up looking for an order"],
    ["xml.derived", "Expected xsi:type to be"],
    ["xml.any", "as the wildcard is strict"],
    ["xml.group", "is in an xml.group"],
    ["xs.dateTime", "a zone that has only one meaning"],
  ])("has the code of %s only if it uses that", async (builder, message) => {
    const [without, using] = await Promise.all(
      ["", `import * as xs from "xmlzod/xs"; console.log(${builder});`].map((more) => reading("zod", more)),
    );
    expect([without.code.includes(message), using.code.includes(message)]).toEqual([false, true]);
  });
});
