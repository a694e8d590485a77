import { isPromise } from "../../text/realm.js";
import type { Port, Service } from "../../xsd/wsdl/service.js";

export function portOf(service: Service, name: string): Port {
  if (typeof service?.ports !== "object") {
    const hint = isPromise(service) ? ", found a promise: await it" : "";
    throw new TypeError(`Expected a service from loadWsdl or from a generated module${hint}`);
  }
  if (service.format !== 1) {
    throw new TypeError(`The service has the format ${service.format}, which needs a newer release of xmlzod`);
  }
  if (Object.hasOwn(service.ports, name)) return service.ports[name];
  throw new TypeError(`There is no SOAP port "${name}"; the ports are ${Object.keys(service.ports).join(", ")}`);
}

/** Refuses a value for a SOAP header that is not declared. `advice` follows the message. */
export function checkHeaderKeys(
  given: object | undefined,
  declared: readonly string[],
  owner: string,
  advice = "",
): void {
  const unknown = Object.keys(given ?? {}).find((key) => !declared.includes(key));
  if (unknown === undefined) return;
  const known = [...new Set(declared)].join(", ") || "none";
  throw new TypeError(`The ${owner} has no SOAP header "${unknown}"; it has ${known}${advice}`);
}
