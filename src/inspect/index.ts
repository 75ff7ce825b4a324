export { InspectError } from "./error.ts";
