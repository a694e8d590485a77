import { spawnSync } from "node:child_process";
import { describe } from "vitest";

/** A suite that needs some programs, and is skipped, saying so, without them. CI never skips it. */
export function describeWith(programs, name, body) {
  const absent = programs.find((program) => spawnSync(program, ["version"]).error);
  if (absent === undefined || process.env.XMLZOD_REQUIRE_PROGRAMS) describe(name, body);
  else describe(name, (test) => test.skip(`skipped: ${absent} is not on the PATH`, () => {}));
}
