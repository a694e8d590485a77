import { join } from "node:path";
import ts from "typescript5";
import { checkout } from "./support.js";

export interface ExportNames {
  values: string[];
  types: string[];
}

const configFile = join(checkout, "tsconfig.json");
const config = ts.parseJsonConfigFileContent(ts.readConfigFile(configFile, ts.sys.readFile).config, ts.sys, checkout);
// Names need no checking, so neither the standard library nor Node's types are loaded.
const options = { ...config.options, noLib: true, lib: undefined, types: [] };

/** The source file of an entry point such as "xmlzod/xsd". */
export function sourceOf(entry: string) {
  const file = ts.resolveModuleName(entry, configFile, options, ts.sys).resolvedModule?.resolvedFileName;
  if (file === undefined) throw new Error(`There is no entry point ${entry}`);
  return file;
}

/** What each file exports, as the compiler sees it. A member of a namespace is `namespace.member`. */
export function exportNames(files: string[]): ExportNames[] {
  const program = ts.createProgram(files, options);
  const checker = program.getTypeChecker();

  function gather(module: ts.Symbol, prefix: string, names: ExportNames) {
    for (const symbol of checker.getExportsOfModule(module)) {
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      if (target.flags & ts.SymbolFlags.Value) names.values.push(prefix + symbol.name);
      if (target.flags & ts.SymbolFlags.Type) names.types.push(prefix + symbol.name);
      if (target.flags & ts.SymbolFlags.Module) gather(target, `${prefix}${symbol.name}.`, names);
    }
    return names;
  }

  return files.map((file) => {
    const source = program.getSourceFile(file);
    const module = source && checker.getSymbolAtLocation(source);
    if (module === undefined) throw new Error(`${file} is not a module`);
    return gather(module, "", { values: [], types: [] });
  });
}

export const missing = (released: string[], today: string[]) => released.filter((name) => !today.includes(name));
