import type * as z from "zod";
import type { DraftedItem, HasMethods, IsTuple, Items, Matching, Property } from "./draft.js";

/** What the function of an edit is given: the schema's output, to whose arrays drafts may be added. */
export type Editable<S extends z.core.SomeType> = WithDrafts<Mutable<z.output<S>>, z.input<S>>;

/** A value with nothing in it that is `readonly`. Class instances stay as they are. */
type Mutable<T> = T extends readonly (infer Item)[]
  ? IsTuple<T> extends true
    ? { -readonly [K in keyof T]: Mutable<T[K]> }
    : Mutable<Item>[]
  : T extends ReadonlySet<infer Item>
    ? Set<Item>
    : T extends Record<string, unknown>
      ? { -readonly [K in keyof T]: Mutable<T[K]> }
      : T;

type Leaf = string | number | bigint | boolean | null | undefined | ((...args: never[]) => unknown);

/** An instance of a class is no mere copy of its keys, if it has methods or private fields. */
type IsInstance<T> =
  T extends Record<string, unknown> ? false : { [K in keyof T]: T[K] } extends T ? HasMethods<T> : true;

/** It only adds overloads, so that it and `Value` can be assigned to each other. */
type WithDrafts<Value, Input> = Value extends Leaf
  ? Value
  : Value extends unknown[]
    ? IsTuple<Value> extends true
      ? Edited<Value, Input>
      : EditedArray<Value, DraftedItem<Value[number], Input, false>, Items<Input>>
    : Value extends object
      ? IsInstance<Value> extends true
        ? Value
        : Edited<Value, Matching<Value, Input>>
      : Value;

type Edited<Value, Input> = { [K in keyof Value]: WithDrafts<Value[K], Property<Input, K>> };

/** An array whose items have nothing to leave out stays as it is. One that cannot be empty keeps its layout. */
type EditedArray<Value extends unknown[], ItemDraft, ItemInput> = [ItemDraft] extends [Value[number]]
  ? Value
  : (Value[number][] extends Value
      ? WithDrafts<Value[number], ItemInput>[]
      : { [K in keyof Value]: WithDrafts<Value[K], ItemInput> }) &
      TakingDrafts<ItemDraft, WithDrafts<Value[number], ItemInput>>;

/** When overloads are compared, their type parameters count as `any`, so every array has these. */
interface TakingDrafts<ItemDraft, Item> {
  push(): number;
  push<New = ItemDraft>(...items: Added<New, Item>[]): number;
  unshift(): number;
  unshift<New = ItemDraft>(...items: Added<New, Item>[]): number;
  splice(start: number): Item[];
  splice<New = ItemDraft>(start: number, deleteCount: number, ...items: Added<New, Item>[]): Item[];
}

/** Outside a call `New` is unknown, as for `push.apply` or where the `T` of a `T[]` is inferred. Items are whole there. */
type Added<New, Item> = NoInfer<unknown extends New ? Item : New>;
