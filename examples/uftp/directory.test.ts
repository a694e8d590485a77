import { expect, test } from "vitest";
import { dnsDirectory } from "./directory.js";

const grid = { role: "DSO", domain: "grid.example" } as const;

function directoryOf(txt: Record<string, string[][]>, cname: Record<string, string[]>) {
  const answer = <T>(records: Record<string, T>, name: string) =>
    records[name] ?? Promise.reject(new Error(`ENOTFOUND ${name}`));
  return dnsDirectory({
    resolveTxt: async (name) => answer(txt, name),
    resolveCname: async (name) => answer(cname, name),
  });
}

test("keys come from the role's TXT record, both of them while they rotate", async () => {
  const directory = directoryOf({ "_dso._usef.grid.example": [["something else"], ["cs1.old cs1.n", "ew"]] }, {});
  expect(await directory.publicKeys(grid)).toEqual(["cs1.old", "cs1.new"]);
  await expect(directory.publicKeys({ ...grid, role: "CRO" })).rejects.toThrow("ENOTFOUND _cro._usef.grid.example");
});

test("the endpoint is the version's path on the host that the CNAME names", async () => {
  const directory = directoryOf({}, { "_http._dso._usef.grid.example": ["uftp.grid.example."] });
  expect(await directory.endpoint(grid)).toBe("https://uftp.grid.example/shapeshifter/api/v3/message");
});

test("a CNAME that is no host name does not reach a URL", async () => {
  const directory = directoryOf({}, { "_http._dso._usef.grid.example": ["grid.example/other?"] });
  await expect(directory.endpoint(grid)).rejects.toThrow("Expected a host name");
});
