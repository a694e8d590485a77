// Checked by the compiler, and never run.

import { expectTypeOf } from "vitest";
import { inUnits, type Message, type ValueOf } from "../ndm.js";

/** Whether `unknown` or `any` is anywhere within a type. */
type Loose<Type> = unknown extends Type
  ? true
  : Type extends readonly (infer Item)[]
    ? Loose<Item>
    : Type extends object
      ? string extends keyof Type
        ? true
        : { [Key in keyof Type]-?: Loose<Type[Key]> }[keyof Type]
      : never;

expectTypeOf<Loose<Message>>().toBeNever();
expectTypeOf<Loose<{ a?: { b: unknown }[] }>>().toEqualTypeOf<true>();

declare const cdm: ValueOf<"cdm">;
const relative = cdm.body.relativeMetadataData;
expectTypeOf(relative.MISS_DISTANCE).toEqualTypeOf<{ units?: "m" | undefined; value: number }>();
relative.MISS_DISTANCE = inUnits({ value: 0.7, units: "km" }, "m");
// @ts-expect-error: the standard has it in metres.
relative.MISS_DISTANCE = { value: 0.7, units: "km" };

declare const tdm: ValueOf<"tdm">;
if (tdm.version === "2.0") expectTypeOf(tdm.body.segment[0].metadata.TRACK_ID).toEqualTypeOf<string | undefined>();
else expectTypeOf(tdm.body.segment[0].metadata).not.toHaveProperty("TRACK_ID");

declare const rdm: ValueOf<"rdm">;
expectTypeOf(rdm.body.segment.data.groundImpactParameters?.IMPACT_2_STOP_LAT?.units).toEqualTypeOf<"deg" | undefined>();
expectTypeOf(rdm.body.segment.metadata.INTRACK_THRUST).toEqualTypeOf<"YES" | "NO" | "yes" | "no" | undefined>();
