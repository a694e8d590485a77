// What we use of the `xpath` package. Its own typings bring in TypeScript's DOM library, whose globals would stand in
// for a forgotten import of `Node` or `Body`, so tsconfig.build.json puts this file in their place.
interface Options {
  node: unknown;
  namespaces(prefix: string): string;
  variables(name: string): unknown;
}

declare const xpath: {
  parse(expression: string): { evaluate(options: Options): { stringValue(): string } };
};
export default xpath;
