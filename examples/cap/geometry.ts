import { xs } from "xmlzod";
import * as z from "zod";

const NUMBER = String.raw`[-+]?(?:\d+(?:\.\d*)?|\.\d+)`;

// `String` would write a small number with an exponent.
const plain = new Intl.NumberFormat("en-US", { useGrouping: false, maximumSignificantDigits: 21 }).format;

const Coordinates = z.object({ latitude: z.number().min(-90).max(90), longitude: z.number().min(-180).max(180) });

/** WGS 84 degrees, as `latitude,longitude`. */
const Point = z.codec(
  z.string().regex(new RegExp(`^${NUMBER},${NUMBER}$`), {
    error: ({ input }) => `Expected latitude,longitude, found ${JSON.stringify(input)}`,
  }),
  Coordinates,
  {
    decode(text) {
      const [latitude, longitude] = text.split(",").map(Number);
      return { latitude, longitude };
    },
    encode: ({ latitude, longitude }) => `${plain(latitude)},${plain(longitude)}`,
  },
);

/** A ring of at least so many points. */
export function polygonOf(minLength: number) {
  return xs
    .list(Point, { minLength })
    .refine(
      (points) => points[0]?.latitude === points.at(-1)?.latitude && points[0]?.longitude === points.at(-1)?.longitude,
      "Expected a closed polygon, whose last point is its first",
    );
}

export const Polygon = polygonOf(4);

/** A centre and a radius in kilometres, as `latitude,longitude radius`. */
export const Circle = z.codec(
  xs.token().regex(new RegExp(`^\\S+ ${NUMBER}$`), {
    error: ({ input }) => `Expected a point, a space and a radius, found ${JSON.stringify(input)}`,
  }),
  z.object({ centre: Point, radius: z.number().nonnegative() }),
  {
    decode(text) {
      const [centre, radius] = text.split(" ");
      return { centre, radius: Number(radius) };
    },
    encode: ({ centre, radius }) => `${centre} ${plain(radius)}`,
  },
);
