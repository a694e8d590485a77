import { cpSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { checkout, run } from "./commands.js";

export const manifest = JSON.parse(readFileSync(join(checkout, "package.json"), "utf8"));

/** What a user may import, such as `xmlzod/http`. */
export const entryPoints = Object.keys(manifest.exports)
  .filter((path) => path !== "./package.json")
  .map((path) => manifest.name + path.slice(1));

/** Packs the installed copies of what the package depends on, so that installing it needs no registry. */
export function packDependencies(folder) {
  const names = Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies });
  return Promise.all(
    names.map(async (name) => {
      const installed = realpathSync(join(checkout, "node_modules", name));
      const tarball = join(folder, `${basename(name)}.tgz`);
      await run(dirname(installed), "tar", "-czf", tarball, basename(installed));
      return tarball;
    }),
  );
}

/** Makes a user's project from the fixtures, and has npm install some packages in it. */
export async function makeConsumer(folder, packages) {
  cpSync(join(checkout, "test/package/fixtures"), folder, { recursive: true });
  cpSync(join(checkout, "test/support/shop.ts"), join(folder, "shop.js"));
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name: "consumer", private: true, type: "module" }));
  await run(folder, "npm", "install", ...packages);
  return folder;
}
