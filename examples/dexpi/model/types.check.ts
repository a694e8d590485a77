import { expectTypeOf } from "vitest";
import type { PlantModel } from "../proteus/document.js";
import { add } from "./add.js";
import { associate, connect } from "./connect.js";
import type { Equipment, Item } from "./item.js";
import { Plant } from "./plant.js";
import { convert, type Quantity } from "./quantity.js";

/** Whether anything in a type is `any` or `unknown`. The depth is bounded, since items nest without end. */
type Untyped<Value, Depth extends 0[] = []> = unknown extends Value
  ? "untyped"
  : Depth["length"] extends 14
    ? never
    : Value extends (infer Each)[]
      ? Untyped<Each, [0, ...Depth]>
      : Value extends Record<string, unknown>
        ? Untyped<Value[keyof Value], [0, ...Depth]>
        : never;
expectTypeOf<Untyped<PlantModel>>().toBeNever();

const plant = Plant.create();
const tank = add(plant, "Tank");
const nozzle = add(tank, "Nozzle");
const pump = add(plant, "CentrifugalPump");
expectTypeOf(tank).toExtend<Equipment>();
expectTypeOf(tank.nozzles).toEqualTypeOf<Item<"nozzle">[]>();
expectTypeOf(nozzle.class).toEqualTypeOf<"Nozzle" | undefined>();
expectTypeOf(pump.attributes.designShaftPower).toEqualTypeOf<Quantity<"power"> | undefined>();
expectTypeOf(pump.attributes.tagName).toEqualTypeOf<string | undefined>();
expectTypeOf(plant.equipment[0].attributes.designShaftPower).toEqualTypeOf<Quantity<"power"> | undefined>();

// @ts-expect-error A pump cannot be in a tank,
add(tank, "CentrifugalPump");
// @ts-expect-error nor pass for a nozzle.
tank.nozzles.push(add(plant, "CentrifugalPump"));
// @ts-expect-error A pipe ends at a nozzle.
connect(nozzle, tank);
// @ts-expect-error A tank operates no valve.
associate(tank, "refers to", nozzle);
// @ts-expect-error A tank has no shaft,
tank.set({ designShaftPower: { value: 1, unit: "Watt" } });
// @ts-expect-error even when it is new.
add(plant, "Tank", { attributes: { designShaftPower: { value: 1, unit: "Watt" } } });
// @ts-expect-error Power is not measured in bars,
pump.set({ designShaftPower: { value: 1, unit: "Bar" } });
// @ts-expect-error nor converted to them.
convert({ value: 1, unit: "Watt" }, "Bar");
