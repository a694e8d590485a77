/** What the lines of a generated plant carry, each with its code and its nominal diameter. */
export const FLUIDS = {
  liquid: { code: "PL", name: "Process liquid", diameter: 80 },
  gas: { code: "PG", name: "Process gas", diameter: 150 },
  relief: { code: "FL", name: "Flare header", diameter: 100 },
  steam: { code: "LS", name: "LP steam", diameter: 100 },
  condensate: { code: "SC", name: "Condensate", diameter: 40 },
  coolingWater: { code: "CW", name: "Cooling water", diameter: 100 },
  warmWater: { code: "CR", name: "Water return", diameter: 100 },
};
export type Fluid = keyof typeof FLUIDS;
