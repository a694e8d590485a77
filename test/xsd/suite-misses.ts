// The cases of the W3C suite that come out otherwise than their labels say, by reason.

/** Cases that get their verdicts only with an option, which the test then gives. */
export const needingOptions = [
  {
    why: "it names a file or a component that does not exist, which XSD lets a processor put off",
    load: { lax: true },
    cases: [
      "ms/DataTypes_w3c/anyURI_a002_1337",
      "ms/Schema_w3c/schD7",
      "ms/Schema_w3c/schG8",
      "saxon/Missing/missing001",
      "saxon/Missing/missing003",
      "saxon/Missing/missing006",
    ],
  },
  {
    why: "it has more attributes than the default limit",
    read: { limits: { attributes: 10_000 } },
    cases: ["ms/AttributeGroup_w3c/attgD003"],
  },
  {
    why: "a second schema is named only by xsi:schemaLocation, which is never followed",
    more: ["msData/attributeGroup/attgD034.inc"],
    cases: ["ms/AttributeGroup_w3c/attgD034"],
  },
];

export const refusedSchemas = {
  "mislabelled: it is said to be 1.0, but has a wildcard of 1.1": [
    "ibm/anyAttribute/s3_10_6ii04",
    "ibm/wildcard/s3_10_1ii08",
    "ibm/wildcard/s3_10_1ii09",
  ],
};

export const wrongVerdicts = {
  "mislabelled: libxml2 gives our verdict too": [
    "msData/attribute/attP031.xml",
    "wgData/sg/e1.xml",
    "nistData/atomic/gDay/Schema+Instance/NISTXML-SV-IV-atomic-gDay-maxInclusive-3-2.xml",
    "nistData/atomic/gDay/Schema+Instance/NISTXML-SV-IV-atomic-gDay-maxInclusive-3-3.xml",
    "nistData/atomic/gDay/Schema+Instance/NISTXML-SV-IV-atomic-gDay-maxInclusive-3-4.xml",
    "nistData/atomic/gDay/Schema+Instance/NISTXML-SV-IV-atomic-gDay-maxInclusive-3-5.xml",
    "nistData/atomic/gMonth/Schema+Instance/NISTXML-SV-II-atomic-gMonth-minExclusive-3-2.xml",
    "nistData/atomic/gMonth/Schema+Instance/NISTXML-SV-II-atomic-gMonth-minExclusive-3-3.xml",
    "nistData/atomic/gMonth/Schema+Instance/NISTXML-SV-II-atomic-gMonth-minExclusive-3-5.xml",
  ],
  "its root is declared in a schema that only xsi:schemaLocation names, and a document never causes a file to be read":
    ["sunData/SType/ST_targetNS/ST_targetNS00101m/ST_targetNS00101m2_p.xml"],
  "an xsi:type adds attributes to a simple element, whose released value is a bare string or number with no room for them":
    ["msData/element/elemT058.xml", "msData/simpleType/test107331_9.xml"],
  "it has an xs:ENTITY and no DOCTYPE, like every document that we write, and those must read back": [
    "saxonData/Id/id017.n01.xml",
  ],
};

export const unequalRoundTrips = {
  "its assertion asks for a prefix, and values keep none": ["ibmData/mixed/assertions/namespace/ns4.xml"],
};
