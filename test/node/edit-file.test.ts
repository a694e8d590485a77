import {
  chmodSync,
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, expect, test } from "vitest";
import { xml } from "xmlzod";
import { editFile } from "xmlzod/node";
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
