import { loadProto } from "barewire/node";

const schema = await loadProto("test/grpc");
console.log(schema.list("services")); // [ 'test.v1.Echo', 'other.Idle' ]
