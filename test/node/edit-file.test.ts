import {
  chmodSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  utimesSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { xml } from "xmlzod";
import { editFile, parseFile, writeFile } from "xmlzod/node";
import * as z from "zod";

const Config = xml.element("config", z.object({ port: z.int().max(65535) }));
const source = "<config> <!-- web --> <port>80</port></config>\n";
let folder = "";
let file = "";

beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "xmlzod-"));
  file = join(folder, "config.xml");
  writeFileSync(file, source);
});
afterEach(() => rmSync(folder, { recursive: true }));

test("edits the file that a link leads to, and keeps its mode", async () => {
  const link = join(folder, "link.xml");
  chmodSync(file, 0o640);
  symlinkSync(file, link);
  expect(await editFile(Config, link, { port: 443 })).toBe(true);
  expect(readFileSync(file, "utf8")).toBe(source.replace("80", "443"));
  expect([lstatSync(link).isSymbolicLink(), statSync(file).mode & 0o777]).toEqual([true, 0o640]);
});

test("does not write when nothing changed", async () => {
  const { ino, mtimeMs } = statSync(file);
  expect(await editFile(Config, file, () => {})).toBe(false);
  expect(statSync(file)).toMatchObject({ ino, mtimeMs });
});

test("leaves the file as it was if the result is invalid", async () => {
  await expect(editFile(Config, file, { port: 70000 })).rejects.toMatchObject({ issues: [{ path: ["port"] }] });
  expect([readFileSync(file, "utf8"), readdirSync(folder)]).toEqual([source, ["config.xml"]]);
});

const List = xml.element("list", z.object({ item: z.int().max(100).array() }));
const add = (item, path = file, options = {}) => editFile(List, path, (list) => void list.item.push(item), options);

test("overlapping calls take turns in their order, by any name of the file", async () => {
  writeFileSync(file, "<list/>");
  const link = join(folder, "link.xml");
  symlinkSync(file, link);
  const items = Array.from({ length: 20 }, (_, index) => index);
  await Promise.all(items.map((item) => add(item, item % 2 ? link : file)));
  expect(await parseFile(List, file)).toEqual({ item: items });
});

test("a call that fails, or gives up waiting, neither stops the later ones nor lets them pass", async () => {
  writeFileSync(file, "<list/>");
  const controller = new AbortController();
  const calls = [add(1), add(2, file, { signal: controller.signal }), add(3), add(999), add(4)];
  controller.abort(new Error("Enough"));
  const outcomes = await Promise.allSettled(calls);
  expect(outcomes.map(({ value, reason }) => value ?? reason.name)).toEqual([true, "Error", true, "ZodError", true]);
  expect(await parseFile(List, file)).toEqual({ item: [1, 3, 4] });
});

test("writeFile waits for the edits in hand", async () => {
  writeFileSync(file, "<list/>");
  await Promise.all([add(1), add(2), add(3), writeFile(List, { item: [9] }, file)]);
  expect(await parseFile(List, file)).toEqual({ item: [9] });
});

test("another's change is an error and stays, even with the same size and time stamp", async () => {
  const theirs = source.replace("web", "www");
  utimesSync(file, 1, 1);
  const edit = editFile(Config, file, (config) => {
    config.port = 443;
    writeFileSync(file, theirs);
    utimesSync(file, 1, 1);
  });
  await expect(edit).rejects.toMatchObject({ code: "ERR_FILE_CHANGED", message: expect.stringContaining(file) });
  expect([readFileSync(file, "utf8"), readdirSync(folder)]).toEqual([theirs, ["config.xml"]]);
});

test("a file that is removed during the edit is not brought back", async () => {
  const edit = editFile(Config, file, (config) => {
    config.port = 443;
    rmSync(file);
  });
  await expect(edit).rejects.toMatchObject({ code: "ERR_FILE_CHANGED" });
  expect(readdirSync(folder)).toEqual([]);
});
