import { readFileSync } from "node:fs";
import { createRequire, type LoadHook, type ResolveHook } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * A schema works only with the copy of xmlzod that made it, so a module gets the command's own copy, and its Zod.
 * TypeScript's imports name the compiled file, or have no extension.
 */
export const resolve: ResolveHook = async (specifier, context, next) => {
  if (/^(xmlzod|zod)(\/|$)/.test(specifier)) return next(specifier, { ...context, parentURL: import.meta.url });
  const isRelative = specifier.startsWith(".") && /\.m?ts$/.test(context.parentURL ?? "");
  const others = [specifier.replace(/\.(m?)js$/, ".$1ts"), `${specifier}.ts`, `${specifier}/index.ts`];
  let failure: unknown;
  for (const candidate of isRelative ? [specifier, ...others] : [specifier]) {
    try {
      return await next(candidate, context);
    } catch (error) {
      failure ??= error;
    }
  }
  throw failure;
};

/** Compiles TypeScript with what the user's project has. With nothing there, it is left to Node. */
export const load: LoadHook = async (url, context, next) => {
  const path = url.startsWith("file:") && /\.m?ts$/.test(url) ? fileURLToPath(url) : undefined;
  const source = path && (await compile(readFileSync(path, "utf8"), path));
  return source === undefined ? next(url, context) : { format: "module", source, shortCircuit: true };
};

interface Esbuild {
  transform(source: string, options: object): Promise<{ code: string }>;
}

interface TypeScript {
  transpileModule?(source: string, options: object): { outputText: string; diagnostics?: { messageText: unknown }[] };
}

function locate(name: string, from: readonly string[]): string[] {
  return from.flatMap((place) => {
    try {
      return [createRequire(place).resolve(name)];
    } catch {
      return [];
    }
  });
}

async function compile(source: string, path: string): Promise<string | undefined> {
  const require = createRequire(import.meta.url);
  const places = [path, join(process.cwd(), "index.js"), import.meta.url];
  // Some package managers keep tsx's own esbuild out of the project's sight.
  const [esbuild] = locate("esbuild", [...places, ...locate("tsx", places)]);
  if (esbuild !== undefined) {
    const options = { loader: "ts", format: "esm", target: `node${process.versions.node}`, sourcefile: path };
    return (await (require(esbuild) as Esbuild).transform(source, options)).code;
  }
  for (const found of locate("typescript", places)) {
    const compilerOptions = { module: "esnext", target: "es2022" };
    const options = { fileName: path, compilerOptions, reportDiagnostics: true };
    // TypeScript 7 has no such function.
    const output = (require(found) as TypeScript).transpileModule?.(source, options);
    const [problem] = output?.diagnostics ?? [];
    if (problem) throw new SyntaxError(`${path}: ${problem.messageText}`);
    if (output) return output.outputText;
  }
  return undefined;
}
