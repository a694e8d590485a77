import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const projectRoot = fileURLToPath(new URL("../..", import.meta.url));

export const pages = ["README.md", ...readdirSync(join(projectRoot, "docs")).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith(".md") && existsSync(join(projectRoot, page)),
);

/** The TypeScript blocks of a page. A `text` block right after one is what it prints. */
export function samplesOf(page) {
  const text = readFileSync(join(projectRoot, page), "utf8");
  return [...text.matchAll(/^```ts\n(.*?)^```\n(?:\n```text\n(.*?)^```\n)?/gms)].map((match) => {
    const line = text.slice(0, match.index).split("\n").length;
    return { line, name: `${page.replace(/\W/g, "-")}-${line}`, code: match[1], output: match[2] };
  });
}

/** Turns each `expression; // => value` into an assertion. */
export function withAssertions(code) {
  const checked = code.replace(/^(\s*)(\S.*); \/\/ => (.*)$/gm, "$1__same($2, $3);");
  return `import { deepStrictEqual as __same } from "node:assert";\n${checked}`;
}
