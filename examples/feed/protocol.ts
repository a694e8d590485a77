import { xml, xs } from "xmlzod";
import * as z from "zod";

const Ticker = xml.attribute(z.string().regex(/^[A-Z]{1,5}$/));
const Beat = z.object({ id: xml.attribute(z.int()) });

/** What a client may say. */
export const ClientMessage = xml.choice({
  login: z.object({ user: xml.attribute(z.string()), password: z.string() }),
  request: z.object({ symbol: Ticker }),
  pong: Beat,
});

/** One price of one symbol. */
export const Quote = z.object({ symbol: Ticker, price: xml.attribute(xs.decimal({ fractionDigits: 2 })) });

/** What a server may say. A request is answered by its quotes and then `done`, or by `refused`. */
export const ServerMessage = xml.choice({
  welcome: z.object({}),
  refused: z.string(),
  quote: Quote,
  done: z.object({}),
  ping: Beat,
});
