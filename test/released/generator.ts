import { cpSync, readdirSync, writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { declarationPaths } from "../support/built.js";
import { command } from "./command.js";
import { type ExportNames, exportNames, missing } from "./export-names.js";
import { checkout, scratchFolder, silence, tsc } from "./support.js";

/**
 * Runs again the `commands` that made each folder of `generated` in a release's fixtures, and tests that today's modules
 * have the same files, names and types. Gives the folders of both.
 */
export function generateAgain(fixtures: string, commands: Record<string, string>) {
  const xmlzod = command();
  const folder = scratchFolder();
  const released = join(fixtures, "generated");
  const today = join(folder, "today");

  beforeAll(async () => {
    const runs = Object.entries(commands).map(([name, line]) =>
      xmlzod(fixtures, `${line} --out ${relative(fixtures, join(today, name))}`),
    );
    for (const run of await Promise.all(runs)) expect(run).toMatchObject({ code: 0 });
  });

  describe("today's generator", () => {
    const filesIn = (root: string) =>
      Object.keys(commands).flatMap((name) => readdirSync(join(root, name)).map((file) => `${name}/${file}`));
    const files = filesIn(released);
    let before: ExportNames[];
    let after: ExportNames[];

    beforeAll(() => {
      expect(missing(files, filesIn(today)), "files that are no longer written").toEqual([]);
      const names = exportNames([released, today].flatMap((root) => files.map((file) => join(root, file))));
      before = names.slice(0, files.length);
      after = names.slice(files.length);
    });

    test.each(files)("writes %s with the release's export names", (file) => {
      const index = files.indexOf(file);
      expect(before[index].values).not.toEqual([]);
      expect(missing(before[index].values, after[index].values)).toEqual([]);
      expect(missing(before[index].types, after[index].types)).toEqual([]);
    });

    test("gives each exported type the release's keys and values", async () => {
      cpSync(released, join(folder, "released"), { recursive: true });
      const checks = files.flatMap((file, index) => {
        const path = file.replace(/\.ts$/, ".js");
        return before[index].types
          .filter((name) => !name.includes("."))
          .map((name) => {
            const [old, now] = ["released", "today"].map((side) => `import("./${side}/${path}").${name}`);
            return `expectTypeOf<${now}>().toEqualTypeOf<${old}>();`;
          });
      });
      writeFileSync(join(folder, "same.ts"), ['import { expectTypeOf } from "vitest";', ...checks].join("\n"));
      const compilerOptions = { paths: declarationPaths() };
      const config = { extends: join(checkout, "tsconfig.json"), compilerOptions, include: ["same.ts"] };
      writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
      expect(await tsc("typescript", "-p", folder)).toEqual(silence);
    });
  });

  return { released, today };
}
