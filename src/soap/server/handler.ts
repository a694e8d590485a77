import { boundOf } from "../../http/deadline.js";
import { limitsOf } from "../../read/options.js";
import { isPromise, isUrl } from "../../text/realm.js";
import { type RuleOptions, refuseRules } from "../../validation/rules.js";
import type { Service } from "../../xsd/wsdl/service.js";
import { OTHERS, valueIn } from "../message/envelope.js";
import { isForReceiver } from "../message/header-block.js";
import { checkHeaderKeys, portOf } from "../message/port.js";
import { WSSE } from "../message/security.js";
import { versions } from "../message/versions.js";
import type { PortName } from "../types.js";
import { checkReplyAddresses, isAddressingHeader } from "./addressing.js";
import { logIn, Nonces } from "./authenticate.js";
import { checkUnderstood, Refusal } from "./refusal.js";
import { type Exchange, Replies } from "./replies.js";
import { receive } from "./request.js";
import { type Route, Router } from "./routes.js";
import type { Handler, HandlerOptions, Implementation, OperationContext, UntypedOperation } from "./types.js";
import { wsdlServer } from "./wsdl.js";

/**
 * Serves one port of a service from `loadWsdl` or `xmlzod generate`. The handler validates requests and results, and has
 * the signature of `fetch`: it is a route in a web framework, or the `fetch` option of a client under test.
 */
export function createHandler<S extends Service, Name extends PortName<S> = S["defaultPort"]>(
  service: S,
  implementation: NoInfer<Implementation<S, Name>>,
  options?: HandlerOptions<Name>,
): Handler;
export function createHandler(service: Service, implementation: object, options: HandlerOptions = {}): Handler {
  const port = portOf(service, options.port ?? service?.defaultPort);
  checkSettings(implementation, options);
  const { authenticate, understands = [], onError = (error) => console.error(error) } = options;
  const version = versions[port.soap];
  const serveWsdl = options.wsdl === undefined ? undefined : wsdlServer(options.wsdl, port.endpoint);
  const router = new Router(port, version, options);
  const replies = new Replies(version);
  const nonces = new Nonces();

  const isUnderstood = (name: string): boolean =>
    understands.includes(name) || isAddressingHeader(name) || (!!authenticate && name === `${WSSE}Security`);

  async function serve(request: Request, exchange: Exchange): Promise<Response> {
    const received = await receive(request, version, options);
    const blocks = received.blocks.filter((block) => isForReceiver(block, version));
    exchange.blocks = blocks;
    // SOAP wants this before all else (SOAP 1.2 Part 1 §2.6), but until the caller has logged in, the operation is not looked for.
    checkUnderstood(blocks, (name) => router.headers.has(name) || isUnderstood(name), version);
    const username = authenticate && (await logIn(blocks, authenticate, nonces));

    const call = router.callOf(received);
    const { name, operation, envelope } = call;
    const { [OTHERS]: otherHeaders = [], ...soapHeaders } = envelope.Header ?? {};
    checkUnderstood(otherHeaders, isUnderstood, version);
    if (operation.output) checkReplyAddresses(blocks);
    const method = methodOf(implementation, name);
    if (!method) throw new Refusal("Receiver", `The operation "${name}" is not implemented`);

    exchange.operation = operation;
    const { attachments } = received.source;
    const { fault, setHeaders } = controlsOf(call, exchange);
    const context = { soapHeaders, otherHeaders, attachments, username, request, fault, setHeaders };
    const value = await method.call(implementation, valueIn(operation.input, envelope), context);
    return replies.result(value, operation, exchange, options.mtom ?? port.mtom ?? received.isMtom);
  }

  async function report(error: unknown, request: Request): Promise<void> {
    try {
      await onError(error, request);
    } catch (failure) {
      console.error(new AggregateError([error, failure], "onError threw"));
    }
  }

  return async (input, init) => {
    const request = requestOf(input, init);
    if (request.method !== "POST") {
      const wsdl = /^(GET|HEAD)$/.test(request.method) ? serveWsdl?.(new URL(request.url)) : undefined;
      if (wsdl) return request.method === "HEAD" ? new Response(null, { headers: wsdl.headers }) : wsdl;
      return new Response("Expected a SOAP request, by POST", { status: 405, headers: { allow: "POST" } });
    }
    const exchange: Exchange = { blocks: [], soapHeaders: {} };
    try {
      return await serve(request, exchange).catch((error: unknown) => {
        if (error instanceof Refusal) return replies.fault(error, exchange);
        throw error;
      });
    } catch (error) {
      await report(error, request);
      return replies.failure(exchange);
    }
  };
}

/** A mistake in these would otherwise show only as a fault in answer to every request. */
function checkSettings(implementation: unknown, options: HandlerOptions): void {
  if (typeof implementation !== "object" || implementation === null || isPromise(implementation)) {
    throw new TypeError("Expected the implementation to be an object, with a method for each operation");
  }
  refuseRules(options as RuleOptions, "by a SOAP handler: check them in the operation");
  limitsOf(options);
  for (const name of ["maxBytes", "timeout"] as const) boundOf(name, options[name], Infinity);
}

/** A framework may pass anything after a `Request`, so that is an `init` only if it has nothing but a request's fields. */
function requestOf(input: string | URL | Request, init: unknown): Request {
  if (typeof input === "string" || isUrl(input)) return new Request(input, init as RequestInit);
  const keys = Object.keys(init ?? {});
  return keys.length > 0 && keys.every((key) => key in Request.prototype)
    ? new Request(input, init as RequestInit)
    : input;
}

/** A class's method counts, but not what every object has, since an operation may be called `toString` or `constructor`. */
function methodOf(implementation: object, name: string): UntypedOperation | undefined {
  const method = Reflect.get(implementation, name);
  const isInborn = name === "constructor" ? !Object.hasOwn(implementation, name) : method === Reflect.get({}, name);
  return typeof method === "function" && !isInborn ? method : undefined;
}

function controlsOf({ name, operation }: Route, exchange: Exchange): Pick<OperationContext, "fault" | "setHeaders"> {
  const { faults = {}, output } = operation;
  return {
    fault(kind, value, reason = kind) {
      if (Object.hasOwn(faults, kind)) return new Refusal("Receiver", reason, { detail: { kind, value } });
      const known = Object.keys(faults).join(", ") || "none";
      throw new TypeError(`The operation "${name}" has no fault "${kind}"; it has ${known}`);
    },
    setHeaders(soapHeaders) {
      checkHeaderKeys(soapHeaders, Object.keys(output?.headers ?? {}), `reply of "${name}"`);
      exchange.soapHeaders = { ...exchange.soapHeaders, ...soapHeaders };
    },
  };
}
