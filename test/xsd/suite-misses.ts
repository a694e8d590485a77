// The cases of the W3C suite that come out otherwise than their labels say, by reason.

export const refusedSchemas = {
  "it names a file that does not exist, which XSD lets a processor pass over": [
    "ms/DataTypes_w3c/anyURI_a002_1337",
    "ms/Schema_w3c/schD7",
    "ms/Schema_w3c/schG8",
  ],
  "it refers to a component that does not exist, which XSD lets wait until a document needs it": [
    "saxon/Missing/missing001",
    "saxon/Missing/missing003",
    "saxon/Missing/missing006",
  ],
  "it is labelled 1.0, but has a wildcard of 1.1": [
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
  "it leans on an xsi:schemaLocation hint": [
    "sunData/SType/ST_targetNS/ST_targetNS00101m/ST_targetNS00101m2_p.xml",
    "msData/attributeGroup/attgD034.xml",
  ],
  "it has more attributes than limits.attributes allows by default": ["msData/attributeGroup/attgD003.xml"],
  "+INF and the year 0000 are values in XSD 1.1, whose datatypes these are": [
    "msData/datatypes/float018.xml",
    "msData/datatypes/dateTime011.xml",
  ],
  "not supported: an xsi:type that names a complex type, on an element of a simple type": [
    "msData/element/elemT058.xml",
    "msData/simpleType/test107331_9.xml",
  ],
  "not checked: that a wildcard lets in at most one ID attribute, a rule which 1.1 drops": [
    "msData/attribute/attZ014a.xml",
    "msData/attribute/attZ014b.xml",
  ],
  "not checked: that a nil element which is a constraint's field has a simple type": [
    "msData/identityConstraint/idF018.xml",
  ],
  "not checked: that an xs:ENTITY names an unparsed entity": [
    "saxonData/Id/id017.n01.xml",
    "saxonData/Id/id018.n01.xml",
    "saxonData/Id/id018.n02.xml",
    "saxonData/Id/id019.n01.xml",
    "saxonData/Id/id019.n02.xml",
    "saxonData/Id/id021.n01.xml",
    "saxonData/Id/id021.n02.xml",
  ],
  "the schema marks its assertion as one for 1.0 processors to leave out": ["saxonData/VC/vc001.n1.xml"],
  "not checked: that a wildcard's element has the type of its local namesake, as 1.1 asks": [
    "ibmData/valid/S3_8_6/s3_8_6v01.xml",
  ],
  "the schema is valid 1.0, and 1.1 has other rules for IDs, union members and wildcards": [
    "saxonData/Id/id001.v01.xml",
    "saxonData/Id/id004.v01.xml",
    "saxonData/Simple/simple016.n01.xml",
    "saxonData/Wild/wild061.n1.xml",
    "saxonData/Wild/wild062.n1.xml",
    "saxonData/Wild/wild062.n2.xml",
    "saxonData/Wild/wild062.n3.xml",
    "saxonData/Wild/wild063.n2.xml",
    "saxonData/Wild/wild064.n1.xml",
    "saxonData/Wild/wild067.n1.xml",
    "saxonData/Wild/wild068.n1.xml",
    "saxonData/Wild/wild075.n1.xml",
  ],
};

export const unequalRoundTrips = {
  "its assertion asks for a prefix, and values keep none": ["ibmData/mixed/assertions/namespace/ns4.xml"],
};
