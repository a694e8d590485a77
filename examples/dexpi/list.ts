type Trimmed<Text> = Text extends `${" " | "\n"}${infer Rest}` ? Trimmed<Rest> : Text;
type Entry<Text, Found = never> = Text extends `${infer First},${infer Rest}`
  ? Entry<Rest, Found | Trimmed<First>>
  : Found | Trimmed<Text>;

/** The entries of a list with commas, typed as their literals. The standard's long lists would take a line each. */
export function list<Text extends string>(text: Text): Entry<Text>[] {
  return text.split(/,\s*/) as Entry<Text>[];
}

/** A table that has the same value for each entry of a list. */
export function each<Text extends string, const Value>(text: Text, value: Value): Record<Entry<Text> & string, Value> {
  return Object.fromEntries(list(text).map((key) => [key, value])) as Record<Entry<Text> & string, Value>;
}
