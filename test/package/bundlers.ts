import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import { rolldown } from "rolldown";
import { consumer } from "./packed.js";

function entryOf(source) {
  const path = join(consumer, `entry-${randomUUID()}.js`);
  writeFileSync(path, source);
  return path;
}

/**
 * Each bundles a module of the user's project, and gives the `code` with the `modules` that have a part in it. Node's
 * own modules are an error in a browser bundle, even where they would be shaken out.
 */
export const bundlers = {
  async esbuild(source, platform = "browser") {
    const { outputFiles, metafile } = await build({
      entryPoints: [entryOf(source)],
      absWorkingDir: consumer,
      bundle: true,
      platform,
      format: "esm",
      write: false,
      metafile: true,
      logLevel: "silent",
    });
    const [{ inputs }] = Object.values(metafile.outputs);
    return { code: outputFiles[0].text, modules: Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0) };
  },

  async rolldown(source, platform = "browser") {
    const refuseNode = {
      name: "refuse-node",
      resolveId(id, importer) {
        if (platform === "browser" && isBuiltin(id)) throw new Error(`${importer} imports "${id}"`);
      },
    };
    const bundle = await rolldown({ input: entryOf(source), cwd: consumer, platform, plugins: [refuseNode] });
    try {
      const [{ code, modules }] = (await bundle.generate({ format: "esm" })).output;
      return { code, modules: Object.keys(modules).filter((path) => modules[path].renderedLength > 0) };
    } finally {
      await bundle.close();
    }
  },
};
