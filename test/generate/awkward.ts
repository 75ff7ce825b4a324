// Each construct that a bundler could take for a side effect, or that `isolatedDeclarations` could refuse.
// The modules of base.proto and extra.proto import each other.
export const AWKWARD = {
  "base.proto": String.raw`package app; import "google/protobuf/struct.proto"; import "google/protobuf/timestamp.proto";
    import "google/protobuf/wrappers.proto";
    // How urgent.
    enum Level {
      // Can wait.
      LOW = 0; BELOW = -1; __proto__ = 2; new = 3;
    }
    // What is sent.
    message Note {
      // When it was written.
      optional google.protobuf.Timestamp at = 1;
      optional Level level = 2;
    }
    enum Enumeration { ONE = 1; }
    message Defaults {
      optional bytes data = 1 [default = "\001\002"]; optional int64 big = 2 [default = -5];
      optional double low = 3 [default = -inf]; optional float none = 4 [default = nan]; optional double zero = 5 [default = -0];
      optional Enumeration one = 6 [default = ONE]; required string __proto__ = 7; repeated Defaults more = 8;
      map<string, google.protobuf.Value> values = 9; optional group Part = 10 {}
      oneof pick { google.protobuf.BytesValue wrapped = 11; Note note = 12; }
    }
    message Open { optional int32 id = 1; extensions 100 to 199; }
    message Bag { option message_set_wire_format = true; extensions 4 to max; }
    service Idle {}
    // Keeps notes.
    service Notes {
      // Adds one.
      rpc Add(Note) returns (google.protobuf.Timestamp);
      rpc __proto__(stream Note) returns (stream Defaults);
    }`,
  "extra.proto": `package app.extra; import "base.proto";
    message Tag { optional Level level = 1; }
    message Note { optional app.Note inner = 1; }
    extend Open { optional Tag tag = 100; }
    extend Bag { optional Note note = 100; }
    service Tags { rpc Get(Open) returns (stream Tag); }`,
};
