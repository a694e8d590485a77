import type * as z from "zod";
import type { AnyElement, DerivedElement } from "./any-element.js";

/** What the writers take: a schema's output, in which arrays and fields that have a default may be left out. */
export type Draft<S extends z.core.SomeType> = Drafted<z.output<S>, z.input<S>, false>;

/** What `xml.toStream` takes: a draft in which an async iterable may stand for an array. */
export type StreamDraft<S extends z.core.SomeType> = Drafted<z.output<S>, z.input<S>, true>;

/**
 * A writer's parameter: a draft `D`, or the schema's output. The output counts only where `Given`, the argument's type,
 * is one or is still generic. Otherwise an error would hold the argument against it, and ask for what may be left out.
 * The last member is always `never`, and is there for `Given` to be inferred from.
 */
export type Writable<S extends z.core.SomeType, Given, D = Draft<S>> =
  | NoInfer<D | { output: z.output<S> }[Given extends z.output<S> ? "output" : never]>
  | ([S] extends [never] ? Given : never);

/** In a schema's input type, an array that a draft must have. Any array is one. */
export type RequiredArray<T extends readonly unknown[]> = T & { readonly "~required"?: true };

export type IsRequired<Input> = string extends keyof Input ? false : "~required" extends keyof Input ? true : false;

interface AnyElementDraft extends Partial<Omit<AnyElement, "children">> {
  qname: string;
  children?: (AnyElementDraft | TypedChildDraft)[];
}

interface TypedChildDraft extends Partial<DerivedElement> {
  qname: string;
  value: unknown;
  tail?: string;
}

type Callable = (...args: never[]) => unknown;

/** Class instances stay as they are. They are told from plain objects by having methods. */
export type HasMethods<T> = [{ [K in keyof T]-?: T[K] extends Callable ? K : never }[keyof T]] extends [never]
  ? false
  : true;

/** The members of the input type that belong to one member of the output type. */
export type Matching<Output, Input> = SameBranch<
  Output,
  Output extends { kind: infer Kind; value: unknown }
    ? Tagged<Input, "kind", Kind>
    : Output extends { type: infer Type; value: unknown }
      ? Tagged<Input, "type", Type>
      : Extract<Input, object>
>;

/** A literal is looked up, since a search for each of a thousand kinds is more than the compiler will do. */
type Tagged<Input, Tag extends string, Value> = Extract<
  string extends Value
    ? Input
    : ByTag<Input, Tag> extends Record<Value & string, infer Member>
      ? [Value] extends [string]
        ? Member
        : Input
      : Input,
  Record<Tag, Value>
>;

type ByTag<Input, Tag extends string> = {
  [Member in Input as Member extends Record<Tag, infer Value extends string> ? Value : never]: Member;
};

/** The keys that one branch of an exact choice rules out. */
type Absent<T> = keyof {
  [K in keyof T as unknown extends T[K] ? never : [T[K]] extends [undefined | []] ? K : never]: 0;
};

type RulingOut<Input, Keys> = Input extends unknown
  ? [Absent<Input>, Keys] extends [Keys, Absent<Input>]
    ? Input
    : never
  : never;

type SameBranch<Output, Input> = [RulingOut<Input, Absent<Output>>] extends [never]
  ? Input
  : RulingOut<Input, Absent<Output>>;

/** Whether an array is what an exact choice's branch consists of, so that it cannot be empty. */
type IsFilled<Output, Input> = [Output | Input] extends [readonly [unknown, ...unknown[]]]
  ? [Output] extends [never]
    ? false
    : true
  : false;

export type Property<Input, K> = Input extends unknown ? (K extends keyof Input ? Input[K] : never) : never;

/** A key has a default if the input may lack it. */
type MayOmit<Output, Input, K extends keyof Output> = [Output[K]] extends [readonly unknown[]]
  ? true extends IsFilled<Output[K], Property<Input, K>> | IsRequired<Property<Input, K>>
    ? false
    : true
  : unknown extends Output[K]
    ? false
    : [Output[K]] extends [ReadonlySet<unknown>]
      ? true
      : undefined extends Output[K] | Property<Input, K>
        ? true
        : false;

/** The keys of a draft, each optional if it may be left out. */
type DraftKeys<Output, Input> = { [K in keyof Output as MayOmit<Output, Input, K> extends true ? never : K]: 0 } & {
  [K in keyof Output as MayOmit<Output, Input, K> extends true ? K : never]?: 0;
};

type DraftOf<Output, Input, Streams> = {
  [K in keyof DraftKeys<Output, Input>]:
    | Drafted<Output[K & keyof Output], Property<Input, K>, Streams>
    | AlsoDeclared<Output, K>;
};

/** Hovers and errors show an interface's draft by its name. Other objects have none, and are shown as they are written. */
type DraftedObject<Output, Input, Streams> =
  Output extends Record<string, unknown>
    ? z.core.util.Prettify<DraftOf<Output, Input, Streams>>
    : DraftOf<Output, Input, Streams>;

export type Items<T> = Extract<T, readonly unknown[]>[number];

export type DraftedItem<Item, Input, Streams> = Drafted<Item, Items<Input>, Streams>;

/** Whether the items of an array have types by position. One that is merely not empty, or always so, has none. */
export type IsTuple<T extends readonly unknown[]> = [T[number], ...T[number][]] extends T
  ? false
  : T extends readonly []
    ? false
    : true;

type DraftedTuple<Output, Input> = { readonly [K in keyof Output]: Drafted<Output[K], Property<Input, K>, false> };

/** The same in the layout of the input, whose last items may be left out for having defaults. */
type DraftedShorter<Output, Input> = { readonly [K in keyof Input]: Drafted<Property<Output, K>, Input[K], false> };

/** The inputs that are a tuple with no more items than the output has. */
type Shorter<Input, Output extends readonly unknown[]> = Input extends readonly unknown[]
  ? number extends Input["length"]
    ? never
    : Output["length"] extends Input["length"]
      ? Input
      : never
  : never;

/** The keys that an object with a catchall declares. */
type Declared<T> = { [K in keyof T as string extends K ? never : K]: T[K] };

type IsRecord<T> = string extends keyof T ? (keyof Declared<T> extends never ? true : false) : false;

/** TypeScript holds an object's declared keys to its catchall's type as well, so that has to allow their values. */
type AlsoDeclared<Output, K> = string extends K ? Roughly<Declared<Output>[keyof Declared<Output>]> | undefined : never;

type Roughly<T> = T extends object ? object : T;

type Drafted<Output, Input, Streams> = Output extends string | number | bigint | boolean | null | undefined | Uint8Array
  ? Output
  : Output extends readonly (infer Item)[]
    ? IsTuple<Output> extends true
      ? DraftedTuple<Output, Input> | DraftedShorter<Output, Shorter<Input, Output>>
      :
          | (IsFilled<Output, Extract<Input, readonly unknown[]>> extends true
              ? readonly [DraftedItem<Item, Input, Streams>, ...DraftedItem<Item, Input, Streams>[]]
              : readonly DraftedItem<Item, Input, Streams>[])
          | (Streams extends true ? AsyncIterable<DraftedItem<Item, Input, false>> : never)
    : Output extends AnyElement
      ? AnyElementDraft
      : Output extends object
        ? IsRecord<Output> extends true
          ? { [K in keyof Output]: Drafted<Output[K], Property<Input, K>, false> }
          : HasMethods<Output> extends true
            ? Output
            : DraftedObject<Output, Matching<Output, Input>, Streams>
        : Output;
