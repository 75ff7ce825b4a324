import { parseProto, SchemaError } from "barewire/schema";
import fc from "fast-check";
import { expect, test } from "vitest";
import { ACCEPTED, fileOf, others, REFUSED } from "./edge-files.ts";

const parse = (file) => parseProto(file, { readImport: (name) => others[name] });

test.each(REFUSED)("%s refuses %s", (version, body) => {
  const file = fileOf(version, body);
  expect(() => parse(file)).toThrow(expect.objectContaining({ constructor: SchemaError, file: "a.proto", line: 1 }));
});

test.each(ACCEPTED)("%s accepts %s", (version, body) => {
  const file = fileOf(version, body);
  expect(parse(file).list("files")).toContain("a.proto");
});

test("a file sees through any graph of public imports, and no further", () => {
  const graphs = fc.array(fc.array(fc.tuple(fc.nat(), fc.boolean()), { maxLength: 3 }), { minLength: 2, maxLength: 9 });
  const property = fc.property(graphs, fc.nat(), (graph, pick) => {
    // Each file imports only earlier ones, so there is no circle.
    const imports = graph.map((list, index) => [...new Map(index ? list.map(([to, open]) => [to % index, open]) : [])]);
    const exported = (index) => [index, ...imports[index].flatMap(([to, open]) => (open ? exported(to) : []))];
    const last = graph.length - 1;
    const target = pick % last;
    const files = Object.fromEntries(
      imports.map((list, index) => {
        const lines = list.map(([to, open]) => `import ${open ? "public " : ""}"f${to}";`);
        return [
          `f${index}`,
          `${lines.join("")} message M${index} { ${index === last ? `optional M${target} a = 1;` : ""} }`,
        ];
      }),
    );
    if (imports[last].some(([to]) => exported(to).includes(target))) parseProto(files);
    else expect(() => parseProto(files)).toThrow(`add import "f${target}"`);
  });
  fc.assert(property, { numRuns: 500 });
});
