import { expectTypeOf } from "vitest";
import { editNet } from "./petriflow.js";

editNet("", (net) => {
  net.data[0].encryption = { algorithm: "AES", value: true };
  // @ts-expect-error Encryption is on or off.
  net.data[0].encryption = { value: "yes" };
  // @ts-expect-error That is an event of a task.
  net.data[0].event[0].type = "finish";
  expectTypeOf(net.transition[0].assignPolicy).toEqualTypeOf<"auto" | "manual" | undefined>();
  expectTypeOf(net.title.value.value).toEqualTypeOf<string>();
});
