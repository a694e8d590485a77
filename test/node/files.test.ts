import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, test } from "vitest";
import { xml } from "xmlzod";
import { folderResolver, parseFile, writeFile } from "xmlzod/node";
import * as z from "zod";
import { failureOf, temporaryFolder } from "../http/servers.js";
import { dataPath, describeWithData } from "../support/data.js";

const List = xml.element("list", z.object({ item: z.string().min(1).array() }));
const bare = { declaration: false };

/** A folder with these files, as a function from names to paths. */
function folderWith(files = {}) {
  const folder = temporaryFolder();
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(join(folder, name, ".."), { recursive: true });
    fs.writeFileSync(join(folder, name), content);
  }
  return (name = "") => join(folder, name);
}

const including = (href) => `<list><include xmlns="http://www.w3.org/2001/XInclude" href="${href}"/></list>`;
const textOf = (path) => fs.readFileSync(path, "utf8");
const modeOf = (path) => fs.statSync(path).mode & 0o777;

describe("parseFile", () => {
  test("reads a path or a URL in the declared encoding", async () => {
    const text = '<?xml version="1.0" encoding="ISO-8859-1"?><list><item>é</item></list>';
    const path = folderWith({ "a #%.xml": Buffer.from(text, "latin1") })("a #%.xml");
    for (const file of [path, pathToFileURL(path), pathToFileURL(path).href]) {
      expect(await parseFile(List, file)).toEqual({ item: ["é"] });
    }
  });

  test("tells a bad document from a missing file, a folder and an abort", async () => {
    const at = folderWith({ "a.xml": "<list>\n<item/></list>" });
    expect((await failureOf(parseFile(List, at("a.xml")))).issues[0].xml.line).toBe(2);
    expect((await failureOf(parseFile(List, at("b.xml")))).code).toBe("ENOENT");
    expect((await failureOf(parseFile(List, at()))).code).toBe("EISDIR");
    await expect(parseFile(List, at("a.xml"), { signal: AbortSignal.abort("enough") })).rejects.toBe("enough");
  });

  test("refuses a file past the size limit", async () => {
    const path = folderWith({ "a.xml": "<list/>" })("a.xml");
    expect(await parseFile(List, path, { limits: { inputSize: 7 } })).toEqual({ item: [] });
    await expect(parseFile(List, path, { limits: { inputSize: 6 } })).rejects.toThrow(z.ZodError);
    fs.truncateSync(path, 2 ** 32);
    expect((await failureOf(parseFile(List, path))).issues[0].xml.rule).toBe("limit");
  });

  test("reads no other file unless it is given a resolver", async () => {
    const at = folderWith({ "a.xml": including("b.xml"), "b.xml": "<item>b</item>" });
    await expect(parseFile(List, at("a.xml"), { xinclude: true })).rejects.toThrow(/resolve option is not set/);
  });
});

describe("writeFile", () => {
  test("writes what toBytes gives, and leaves nothing else", async () => {
    const at = folderWith();
    const options = { encoding: "UTF-16", indent: 2 };
    await writeFile(List, { item: ["é"] }, at("a.xml"), options);
    expect(fs.readFileSync(at("a.xml"))).toEqual(Buffer.from(xml.toBytes(List, { item: ["é"] }, options)));
    expect(fs.readdirSync(at())).toEqual(["a.xml"]);
  });

  test("the old content stays in view until the new is whole", async () => {
    const path = folderWith({ "a.xml": "old" })("a.xml");
    const seen = [];
    async function* items() {
      for (let i = 0; i < 3; i++) {
        yield "a".repeat(100_000);
        seen.push(textOf(path));
      }
    }
    await writeFile(List, { item: items() }, path);
    expect(seen).toEqual(["old", "old", "old"]);
    expect((await parseFile(List, path)).item).toHaveLength(3);
  });

  const never = () => new Promise(() => {});
  test.each([
    ["an invalid item", async () => "", /Too small/, {}],
    ["a source that fails", () => Promise.reject(new Error("no database")), /no database/, {}],
    ["a source that stalls", never, /stalled/, { timeout: 200 }],
    ["an abort", (stop) => never(stop.abort(new Error("enough"))), /enough/, {}],
  ])("%s leaves the old file and nothing else", async (_, last, message, options) => {
    const at = folderWith({ "a.xml": "old" });
    const stop = new AbortController();
    async function* items() {
      yield "a".repeat(100_000);
      yield await last(stop);
    }
    const writing = writeFile(List, { item: items() }, at("a.xml"), { ...options, signal: stop.signal });
    await expect(writing).rejects.toThrow(message);
    expect(textOf(at("a.xml"))).toBe("old");
    expect(fs.readdirSync(at())).toEqual(["a.xml"]);
  });

  test("a file keeps its mode, a new one has the usual, and the option sets it", async () => {
    const at = folderWith({ old: "", usual: "" });
    fs.chmodSync(at("old"), 0o660);
    await writeFile(List, {}, at("old"));
    await writeFile(List, {}, at("new"));
    await writeFile(List, {}, at("set"), { mode: 0o640 });
    expect(["old", "new", "set"].map((name) => modeOf(at(name)))).toEqual([0o660, modeOf(at("usual")), 0o640]);
  });

  test.each(["present.xml", "absent.xml"])("writes through a symbolic link to %s", async (target) => {
    const at = folderWith({ "present.xml": "old" });
    fs.symlinkSync(target, at("link.xml"));
    await writeFile(List, {}, at("link.xml"), bare);
    expect(fs.readlinkSync(at("link.xml"))).toBe(target);
    expect(textOf(at(target))).toBe("<list/>");
  });

  test("names a missing folder, and replaces only a regular file", async () => {
    const at = folderWith();
    await expect(writeFile(List, {}, at("missing/a.xml"))).rejects.toThrow(/ENOENT.*missing'$/);
    await expect(writeFile(List, {}, at())).rejects.toThrow(/not a regular file/);
  });
});

describe("folderResolver", () => {
  const files = { "in/sub/a b.xml": "<item>a</item>", "in/..b.xml": "<item>b</item>", "in-2/c.xml": "<item>c</item>" };

  test("serves inclusions, relative to the file or else to the folder", async () => {
    const at = folderWith({ ...files, "in/sub/main.xml": including("a%20b.xml") });
    const options = { xinclude: true, resolve: folderResolver(at("in")) };
    expect(await parseFile(List, at("in/sub/main.xml"), options)).toEqual({ item: ["a"] });
    expect(xml.parse(List, including("sub/a%20b.xml"), options)).toEqual({ item: ["a"] });
    expect(xml.parse(List, including("..b.xml"), options)).toEqual({ item: ["b"] });
  });

  test("serves a DTD, in a folder that is reached by a symbolic link", async () => {
    const main = '<!DOCTYPE list SYSTEM "a.dtd"><list><item>&e;</item></list>';
    const at = folderWith({ "in/a.dtd": '<!ENTITY e "entity">', "in/main.xml": main });
    fs.symlinkSync("in", at("link"));
    const options = { loadDtd: true, resolve: folderResolver(at("link")) };
    expect(await parseFile(List, at("link/main.xml"), options)).toEqual({ item: ["entity"] });
    expect(await parseFile(List, at("in/main.xml"), options)).toEqual({ item: ["entity"] });
  });

  test("refuses every way out, alike whether the file exists or not", () => {
    const at = folderWith(files);
    fs.symlinkSync("../in-2/c.xml", at("in/file"));
    fs.symlinkSync("../in-2", at("in/folder"));
    const resolve = folderResolver(at("in"));
    const outside = [at("in-2/c.xml"), pathToFileURL(at("in-2/c.xml")).href, "../in-2/c.xml", "%2e%2e%2fin-2/c.xml"];
    for (const url of [...outside, "../absent.xml", "file", "folder/c.xml"]) {
      expect(() => resolve(url), url).toThrow(/outside the resolver's folder/);
    }
    expect(() => resolve("http://127.0.0.1/a.xml")).toThrow(/only files/);
    expect(resolve("absent.xml")).toBeUndefined();
  });

  test("refuses a pipe, a folder and a large file", () => {
    const at = folderWith(files);
    execFileSync("mkfifo", [at("in/pipe")]);
    const resolve = folderResolver(at("in"), { maxBytes: 5 });
    expect(() => resolve("pipe")).toThrow(/not a regular file/);
    expect(() => resolve("sub")).toThrow(/not a regular file/);
    expect(() => resolve("..b.xml")).toThrow(/maxBytes/);
  });
});

describeWithData("a real document", () => {
  test("is read with its DTD and entity files", async () => {
    const options = { loadDtd: true, resolve: folderResolver(dataPath("dtd")) };
    expect((await parseFile(xml.any(), dataPath("dtd/samples/abak.xml"), options)).qname).toBe("vortaro");
  });
});

test("parseFile takes recover", async () => {
  const file = join(temporaryFolder(), "list.xml");
  fs.writeFileSync(file, Buffer.from("<list><item>\x80 & $</item></list>\x1a", "latin1"));
  expect(await parseFile(List, file, { recover: true })).toEqual({ item: ["€ & $"] });
});
