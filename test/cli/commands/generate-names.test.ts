import { cpSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { enter, list, projectRoot, read, write, xmlzod, xsd } from "../project.js";

const CAMT = "urn:iso:std:iso:20022:tech:xsd:camt.053.001.";
const schemaOf = (namespace, more = "") =>
  xsd('<xs:element name="Document" type="xs:string"/>', `targetNamespace="${namespace}" ${more}`);
const versions = Object.fromEntries(["02", "03", "04", "08"].map((each) => [`${each}.xsd`, schemaOf(CAMT + each)]));

/** The namespace behind each file and each export of the index. `*` is the one whose names the index has as its own. */
function owners() {
  const namespaceOf = (file) => /^const namespace = "(.*)";/m.exec(read(`out/${file}`))?.[1];
  const exports = [...read("out/index.ts").matchAll(/^export \* (?:as (\w+) )?from "\.\/(.*)\.js"/gm)];
  const entries = [
    ...list("out").map((file) => [file === "index.ts" ? "*" : file, namespaceOf(file)]),
    ...exports.map(([, alias = "*", stem]) => [alias, namespaceOf(`${stem}.ts`)]),
  ];
  return Object.fromEntries(entries.filter(([, namespace]) => namespace));
}

/** Generates, and checks that a second run would change nothing. */
async function generate(line) {
  const result = await xmlzod(`generate ${line} -o out`);
  expect(result).toMatchObject({ code: 0 });
  expect((await xmlzod(`generate ${line} -o out --check`)).stdout).toBe("out is up to date\n");
  return result;
}

/** Leaves only what a release would have written. */
const dropRecord = () => write({ "out/index.ts": read("out/index.ts").replace(/^\/\/ Generating into.*?\n\n/ms, "") });

describe("generating again", () => {
  test.each([
    ["02 08", "02 03 08"],
    ["02 08", "08 02"],
    ["02 08", "02", "02 03", "02 03 08"],
    ["08", "02 08"],
    ["02 08", "03 08", "04 03", "08", "04 02"],
  ])("gives no name to another namespace: %s, then %s", async (...runs) => {
    for (const isFromRelease of [false, true]) {
      enter(versions);
      const known = {};
      for (const [index, run] of runs.entries()) {
        await generate(run.replace(/\d+/g, "$&.xsd"));
        if (isFromRelease && index === 0) dropRecord();
        const now = owners();
        expect(new Set(Object.values(now))).toEqual(new Set(run.split(" ").map((each) => CAMT + each)));
        expect({ ...now, ...known }).toMatchObject(now);
        Object.assign(known, now);
      }
    }
  });

  test("keeps every name of a namespace that is still there", async () => {
    enter(versions);
    await generate("02.xsd 08.xsd");
    const before = owners();
    expect(before).toMatchObject({ "*": `${CAMT}02`, techCamt: `${CAMT}08`, camt_053_001_08: `${CAMT}08` });
    await generate("03.xsd 08.xsd 02.xsd");
    expect(owners()).toMatchObject(before);
  });

  test("--check takes a folder that lacks only the record of names, and generating adds that", async () => {
    enter(versions);
    await generate("02.xsd 08.xsd");
    const index = read("out/index.ts");
    dropRecord();
    expect((await xmlzod("generate 02.xsd 08.xsd -o out --check")).code).toBe(0);
    expect((await xmlzod("generate 02.xsd 03.xsd 08.xsd -o out --check")).code).toBe(1);
    expect(read("out/index.ts")).not.toBe(index);
    await generate("02.xsd 08.xsd");
    expect(read("out/index.ts")).toBe(index);
  });

  test("warns when the index loses its namespace", async () => {
    enter(versions);
    await generate("02.xsd");
    expect((await generate("03.xsd")).stderr).toMatch(/had the names of ".*02".* now has those of ".*03"/);
    expect((await generate("04.xsd 08.xsd")).stderr).toMatch(/had the names of ".*03".* delete the folder/);
    expect(owners()["*"]).toBeUndefined();
  });

  test("reads a release's folder, also as a formatter leaves it", async () => {
    enter({ "one.xsd": schemaOf("urn:example:label:1.0"), "new.xsd": schemaOf("urn:new", 'xmlns:old="urn:new"') });
    cpSync(join(projectRoot, "test/released/9df210d/fixtures/generated/parcel"), "out", { recursive: true });
    for (const file of list("out")) {
      write({ [`out/${file}`]: `\uFEFF${read(`out/${file}`).replaceAll('"', "'").replaceAll("\n", "\r\n")}` });
    }
    await generate("new.xsd one.xsd");
    expect(owners()).toMatchObject({ old: "urn:example:label:1.0", label_1_0: "urn:example:label:1.0" });
    expect(owners()["old.ts"]).toBe("urn:example:label:1.0");
  });

  test("knows a release's module that never spells its namespace by what it exports", async () => {
    const group = (name) =>
      `<xs:attributeGroup name="${name}"><xs:attribute name="a"/><xs:attribute name="b"/></xs:attributeGroup>`;
    const using = (...names) =>
      xsd(
        names.map((name) => `<xs:import namespace="urn:${name}:common" schemaLocation="${name}.xsd"/>`).join("") +
          names
            .map(
              (name) =>
                `<xs:complexType name="T${name}"><xs:attributeGroup xmlns:g="urn:${name}:common" ref="g:${name}"/></xs:complexType>`,
            )
            .join(""),
        'targetNamespace="urn:main"',
      );
    const groups = ["A", "B"].map((name) => [`${name}.xsd`, xsd(group(name), `targetNamespace="urn:${name}:common"`)]);
    enter({ ...Object.fromEntries(groups), "main.xsd": using("A") });
    await generate("main.xsd");
    dropRecord();
    expect(read("out/common.ts")).not.toContain("urn:");
    write({ "main.xsd": using("B", "A") });
    await generate("main.xsd");
    expect(read("out/common.ts")).toContain("export const A ");
  });
});

describe("--module", () => {
  const QUERY = "http://example.org/ns?v=2";

  test("names the file and the export, is printed, and is kept", async () => {
    enter({ ...versions, "q.xsd": schemaOf(QUERY) });
    const { stdout } = await generate(`q.xsd 02.xsd shop.xsd --module ${QUERY}=query-v2 --module =Shop`);
    expect(stdout.split("\n")).toEqual([
      "Wrote 4 files to out",
      "  Shop.ts      no namespace",
      `  camt.ts      ${CAMT}02`,
      `  query-v2.ts  ${QUERY}`,
      "",
    ]);
    await generate("02.xsd q.xsd");
    expect(owners()).toMatchObject({ "query-v2.ts": QUERY, queryV2: QUERY, "*": QUERY });
  });

  test("gives the only namespace a module, and renames one", async () => {
    enter(versions);
    await generate(`02.xsd --module ${CAMT}02=old`);
    await generate(`02.xsd --module ${CAMT}02=statement`);
    expect(list("out")).toEqual(["index.ts", "statement.ts"]);
    expect((await xmlzod("validate -s out", { stdin: `<Document xmlns="${CAMT}02"/>` })).code).toBe(0);
  });

  test("takes a name before any is made up", async () => {
    enter(versions);
    await generate(`02.xsd 08.xsd --module ${CAMT}08=camt`);
    expect(owners()).toMatchObject({ camt: `${CAMT}08`, techCamt: `${CAMT}02` });
  });

  test.each([
    ...["../up", "a/b", "a\\b", "a.ts", "1st", "é", ""].map((name) => [`02=${name}`, /Expected a module name/]),
    ...["index", "Index", "known", "NUL", "class", "xml", "document"].map((name) => [`02=${name}`, /is reserved/]),
    ["02=same 08=SAME", /cannot be same/],
    ["02=a-b 08=aB", /cannot be a-b/],
    ["02=Tech-Camt", /that of ".*08" is tech-camt/],
    ["02=camt_053_001_08", /that of ".*08"/],
    ["02=one 02=two", /two names/],
    ["09=nine", /Nothing is generated for ".*09".* are ".*02", ".*08"/],
    ["02", /<namespace>=<name>/],
  ])("refuses %s, and writes nothing", async (choices, message) => {
    enter(versions);
    await generate("02.xsd 08.xsd");
    const before = owners();
    const result = await xmlzod(`generate 02.xsd 08.xsd -o out ${choices.replace(/\S+/g, `--module ${CAMT}$&`)}`);
    expect(result).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
    expect(owners()).toEqual(before);
  });
});
