import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { format } from "node:util";
import { afterAll, describe, expect, test, vi } from "vitest";
import { tsc } from "./package/commands.js";
import { declarationPaths } from "./support/built.js";
import { pages, projectRoot, samplesOf, withAssertions } from "./support/samples.js";

mkdirSync(join(projectRoot, ".samples"), { recursive: true });
const modules = mkdtempSync(join(projectRoot, ".samples", "run-"));
afterAll(() => rmSync(modules, { recursive: true }));

const read = (path) => readFileSync(join(projectRoot, path), "utf8");

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page) =>
  [...read(page).matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

test("the samples type-check", async () => {
  const folder = join(modules, "typed");
  mkdirSync(folder);
  for (const { name, code } of pages.flatMap(samplesOf)) writeFileSync(join(folder, `${name}.ts`), code);
  const compilerOptions = { noUnusedLocals: false, paths: declarationPaths() };
  const config = { extends: join(projectRoot, "tsconfig.json"), compilerOptions };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify({ ...config, include: ["*.ts"] }));
  const { code, stdout } = await tsc("typescript", folder, "-p", ".");
  expect({ code, stdout }).toEqual({ code: 0, stdout: "" });
});

describe.each(pages)("%s", (page) => {
  for (const { line, name, code, output } of samplesOf(page)) {
    test(`the sample at line ${line} runs, and gives what it says`, async () => {
      const file = join(modules, `${name}.ts`);
      writeFileSync(file, withAssertions(code));
      const folder = mkdtempSync(join(tmpdir(), "xmlzod-sample-"));
      const printed = [];
      const log = vi.spyOn(console, "log").mockImplementation((...args) => printed.push(`${format(...args)}\n`));
      process.chdir(folder);
      try {
        await import(file);
      } finally {
        log.mockRestore();
        process.chdir(projectRoot);
        rmSync(folder, { recursive: true });
      }
      if (output !== undefined) expect(printed.join("")).toBe(output);
    });
  }

  test("links to files that exist", () => {
    const prose = read(page).replace(/```.*?```|`[^`]*`/gs, "");
    const targets = [...prose.matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, target]) => target);
    expect(targets.filter((target) => !existsSync(join(projectRoot, dirname(page), target)))).toEqual([]);
  });

  test("links to headings that exist", () => {
    const prose = read(page).replace(/```.*?```|`[^`]*`/gs, "");
    const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)#([^)]+)\)/g)].filter(
      ([, file, anchor]) => !anchorsOf(file ? join(dirname(page), file) : page).includes(anchor),
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test.each([
  ["Read", "src/read/options.ts"],
  ["Write", "src/write/options.ts"],
])("the table of %s options has every one", (kind, source) => {
  const [members] = read(source).match(new RegExp(`interface ${kind}Options \\{.*?\\n\\}`, "s"));
  const [table] = read("docs/options.md").match(new RegExp(`## ${kind} options.*?\\n## `, "s"));
  const names = (text, pattern) => [...text.matchAll(pattern)].map(([, name]) => name).sort();
  expect(names(table, /^\| `(\w+)`/gm)).toEqual(names(members, /^ {2}(\w+)\?:/gm));
});
