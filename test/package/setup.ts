import { cpSync, mkdtempSync, readdirSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkout, run } from "./commands.js";
import { makeConsumer, manifest, packDependencies } from "./consumer.js";

const NOT_SOURCE = ["node_modules", "dist", ".git", ".scratch", ".samples"];

/** To install from a git URL, npm installs every development dependency. The other hundreds of packages are for tests. */
const FOR_BUILDING = ["@types/node", "rolldown", "typescript", "zod"];

/** Commits a copy of the working tree, packs it, and installs the result. The checkout's `dist` is left alone. */
async function pack(folder) {
  const repository = join(folder, "repository");
  for (const name of readdirSync(checkout).filter((name) => !NOT_SOURCE.includes(name))) {
    cpSync(join(checkout, name), join(repository, name), { recursive: true });
  }
  const settings = ["user.name=Test", "user.email=test@example.com", "commit.gpgsign=false"].flatMap((it) => [
    "-c",
    it,
  ]);
  const devDependencies = Object.fromEntries(FOR_BUILDING.map((name) => [name, manifest.devDependencies[name]]));
  writeFileSync(join(repository, "package.json"), JSON.stringify({ ...manifest, devDependencies }));
  await run(repository, "git", "init");
  await run(repository, "git", "add", ".");
  await run(repository, "git", ...settings, "commit", "--no-verify", "--message", "The working tree");

  cpSync(join(checkout, "package.json"), join(repository, "package.json"));
  symlinkSync(join(checkout, "node_modules"), join(repository, "node_modules"), "junction");
  const [dependencies] = await Promise.all([
    packDependencies(folder),
    run(repository, "npm", "pack", "--pack-destination", folder),
  ]);
  const tarball = join(folder, `${manifest.name}-${manifest.version}.tgz`);
  const consumer = await makeConsumer(join(folder, "from-tarball"), [...dependencies, tarball]);
  return { folder, repository, dependencies, consumer };
}

export default async function setup(project) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "xmlzod-package-")));
  // Thrown from here, a failure would keep every other test from running.
  project.provide("package", await pack(folder).catch((error) => ({ failure: error.message })));
  return () => rmSync(folder, { recursive: true, force: true });
}
