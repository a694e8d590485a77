import { mkdtempSync, readdirSync, readFileSync, rmSync, utimesSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { xml } from "xmlzod";
import { editFile } from "xmlzod/node";
import * as z from "zod";
import { whileLocked } from "../../src/node/lock.js";

const Count = xml.element("n", z.int());

/** A file whose lock is there, as if another process held it. */
async function lockedFile() {
  const folder = mkdtempSync(join(tmpdir(), "xmlzod-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, "n.xml");
  let lock = "";
  await whileLocked(file, undefined, () => {
    lock = join(folder, readdirSync(folder)[0]);
  });
  writeFileSync(lock, "", { flag: "wx" });
  writeFileSync(file, "<n>1</n>");
  return { folder, file, lock };
}

test("an edit waits for another process's lock, and then sees what that wrote", async () => {
  const { folder, file, lock } = await lockedFile();
  const edit = editFile(Count, file, 2);
  const temporary = () => readdirSync(folder).find((name) => name.endsWith(".tmp"));
  await vi.waitFor(() => expect(readFileSync(join(folder, temporary()), "utf8")).toBe("<n>2</n>"), 5000);
  await new Promise((resolve) => setTimeout(resolve, 200));
  expect(readFileSync(file, "utf8")).toBe("<n>1</n>");
  writeFileSync(file, "<n>3</n>");
  rmSync(lock);
  await expect(edit).rejects.toMatchObject({ code: "ERR_FILE_CHANGED" });
  expect([readFileSync(file, "utf8"), readdirSync(folder)]).toEqual(["<n>3</n>", ["n.xml"]]);
});

test("a lock that a killed process left is removed", async () => {
  const { folder, file, lock } = await lockedFile();
  utimesSync(lock, 1, 1);
  expect(await editFile(Count, file, 2)).toBe(true);
  expect([readFileSync(file, "utf8"), readdirSync(folder)]).toEqual(["<n>2</n>", ["n.xml"]]);
});
