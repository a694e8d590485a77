// The compiler follows only the path that it is given. Listing all the paths of a generated type would take it minutes.

/** A record of a document, and the objects that it lies in, outermost first. */
export interface XmlRecord<Value = unknown, Parents = Record<string, unknown>[]> {
  value: Value;
  parents: Parents;
}

/** What a field holds, within any arrays. */
type Inside<T> = T extends readonly (infer Item)[] ? Inside<Item> : NonNullable<T>;

type Last<T, Parents> = T extends readonly (infer Item)[] ? XmlRecord<Item, Parents> : never;

/** Each key is tried as the start of the path, since a key may have dots of its own. */
type ByKey<T, Key extends keyof T, Path, Parents extends unknown[]> = Key extends Path
  ? Last<T[Key], [...Parents, Partial<T>]>
  : Path extends `${Key & string}.${infer Rest}`
    ? Follow<Inside<T[Key]>, Rest, [...Parents, Partial<T>]>
    : never;

/** Only the branches of a choice that have the path are left. */
type Follow<T, Path, Parents extends unknown[]> = T extends object ? ByKey<T, keyof T, Path, Parents> : never;

/** The records at a path, or `never` if it leads to no array. Of a loaded schema or a computed path, nothing is known. */
export type RecordAt<T, Path extends string> = unknown extends T
  ? XmlRecord
  : string extends Path
    ? XmlRecord
    : Path extends ""
      ? Last<T, []>
      : Follow<Inside<T>, Path, []>;

/** The keys that hold arrays, and with a dot those that hold objects. */
type Ways<T> = T extends object
  ? {
      [Key in keyof T & string]-?: NonNullable<T[Key]> extends readonly unknown[]
        ? Key
        : NonNullable<T[Key]> extends object
          ? `${Key}.…`
          : never;
    }[keyof T & string]
  : never;

type At<T, Key> = T extends unknown ? (Key extends keyof T ? Inside<T[Key]> : never) : never;

/** How a wrong path could go on from the last key that is right: for the error, and for an editor to complete. */
type Hints<T, Path, Done extends string> = Path extends `${infer Key}.${infer Rest}`
  ? [At<T, Key>] extends [never]
    ? `${Done}${Ways<T>}`
    : Hints<At<T, Key>, Rest, `${Done}${Key}.`>
  : `${Done}${Ways<T>}`;

/** A path that is right, or else what it could have been. */
export type RecordPath<T, Path extends string> = [RecordAt<T, Path>] extends [never]
  ? NoInfer<Exclude<Hints<Inside<T>, Path, "">, Path>>
  : Path;
