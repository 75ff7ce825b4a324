// An entry point for api.integration.test.ts, in which only one export has a doc comment.

/** This one has. */
export const documented = 1;

export type Bare = string;

// A line comment is not shown to users.
export const remarked = 2;
