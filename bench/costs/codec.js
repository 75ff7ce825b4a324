import { field, fromHex, message, repeated, Writer } from "barewire";

const declare = (count, fieldAt) =>
  message("Wide", Object.fromEntries(Array.from({ length: count }, (_, index) => [`f${index}`, fieldAt(index + 1)])));

export const cases = {
  "empty messages of a type with 2,000 fields, to the maxFields error": {
    size: 1000,
    prepare(count) {
      const Wide = declare(2000, (number) => field(number, "int32"));
      const Many = message("Many", { items: repeated(1, Wide) });
      const bytes = fromHex("0a00".repeat(count));
      return () => {
        try {
          Many.decode(bytes);
        } catch (error) {
          if (error.limit?.option === "maxFields") return;
        }
        throw new Error("expected the maxFields error");
      };
    },
  },
  "bytes in a packed int32 run": {
    size: 3_500_000,
    prepare(count) {
      const Run = message("Run", { values: repeated(1, "int32") });
      const bytes = new Writer().bytes(1, new Uint8Array(count).fill(1)).finish();
      return () => Run.decode(bytes);
    },
  },
};
