/** A string literal. Characters that an editor would hide or reorder are escaped too. */
export function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(
    /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu,
    (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
}

export function literal(value: string | number | bigint | boolean): string {
  if (typeof value === "string") return stringLiteral(value);
  if (typeof value === "bigint") return `${value}n`;
  return Object.is(value, -0) ? "-0" : String(value);
}

/** Letters that were identifiers in every version of Unicode that a compiler may have, so none beyond the BMP. */
export function isIdentifier(text: string): boolean {
  return /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(text) && !/[\p{Cf}\u30FB\uFF65\u{10000}-\u{10FFFF}]/u.test(text);
}

export function propertyName(key: string): string {
  // Written any other way, this key would set the object's prototype.
  if (key === "__proto__") return '["__proto__"]';
  return isIdentifier(key) ? key : stringLiteral(key);
}
