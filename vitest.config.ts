import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { plainExports } from "./test/support/plain-exports.js";

const src = fileURLToPath(new URL("./src", import.meta.url));

/** Files that are short and run long. By size they would start last, and the other cores would wait for them. */
const SLOW = /\/(differential|laws|real|suite|types|defaults|generate-large)\.test\.ts$/;

class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    // A worker is started anew for each change of project, so a project's files stay together.
    const rank = ({ project, moduleId }: TestSpecification) =>
      project.name === "package" ? 0 : SLOW.test(moduleId) ? 1 : 2;
    return (await super.sort(files)).sort((a, b) => rank(a) - rank(b));
  }
}

export default defineConfig({
  plugins: [plainExports(src)],
  resolve: {
    alias: [
      { find: /^xmlzod$/, replacement: `${src}/index.ts` },
      { find: /^xmlzod\/(xml|xs|json|dom)$/, replacement: `${src}/$1.ts` },
      { find: /^xmlzod\/(\w+)$/, replacement: `${src}/$1/index.ts` },
    ],
  },
  test: {
    testTimeout: 120_000,
    hookTimeout: 300_000,
    maxWorkers: "100%",
    isolate: false,
    sequence: { sequencer: SlowFirst },
    projects: [
      {
        extends: true,
        test: {
          name: "source",
          include: ["test/**/*.test.ts", "examples/**/*.test.ts"],
          exclude: ["test/package/**", "**/node_modules/**"],
          globalSetup: "test/support/run-folder.ts",
          setupFiles: "test/support/each-file.ts",
        },
      },
      // A project of its own, so that the package is built and packed once, and only when one of these tests runs.
      {
        extends: true,
        test: { name: "package", include: ["test/package/*.test.ts"], globalSetup: "test/package/setup.ts" },
      },
    ],
  },
});
