/** What differs between the envelopes of SOAP 1.1 and 1.2. */
export interface Version {
  readonly name: "1.1" | "1.2";
  readonly namespace: string;
  /** The attribute that says whom a header block is for, and the values of it that mean the final receiver. */
  readonly role: "actor" | "role";
  readonly ownRoles: readonly string[];
  /** How a header block says that it must be understood. 1.1 has only "1". */
  readonly mandatory: string;
  /** The namespace of its encoding, which is also the value of `encodingStyle`. */
  readonly encoding: string;
  /** The HTTP headers of a message. Only a request has an action. */
  headers(charset: string, action: string | undefined): Record<string, string>;
}

/** A quoted string of HTTP. What a header cannot hold is percent-encoded, as when an IRI becomes a URI. */
export function quoted(action: string): string {
  return `"${action.replace(/[^ -~]+/g, encodeURIComponent).replace(/["\\]/g, "\\$&")}"`;
}

export const versions: Readonly<Record<Version["name"], Version>> = {
  "1.1": {
    name: "1.1",
    namespace: "http://schemas.xmlsoap.org/soap/envelope/",
    role: "actor",
    ownRoles: ["http://schemas.xmlsoap.org/soap/actor/next"],
    mandatory: "1",
    encoding: "http://schemas.xmlsoap.org/soap/encoding/",
    // Quoted, and sent even if it is empty: WS-I Basic Profile R2744 and R2745.
    headers: (charset, action) => ({
      "content-type": `text/xml; charset=${charset}`,
      ...(action !== undefined && { soapaction: quoted(action) }),
    }),
  },
  "1.2": {
    name: "1.2",
    namespace: "http://www.w3.org/2003/05/soap-envelope",
    role: "role",
    ownRoles: [
      "http://www.w3.org/2003/05/soap-envelope/role/next",
      "http://www.w3.org/2003/05/soap-envelope/role/ultimateReceiver",
    ],
    mandatory: "true",
    encoding: "http://www.w3.org/2003/05/soap-encoding",
    // The parameter may not be empty: RFC 3902.
    headers: (charset, action) => ({
      "content-type": `application/soap+xml; charset=${charset}${action ? `; action=${quoted(action)}` : ""}`,
    }),
  },
};
