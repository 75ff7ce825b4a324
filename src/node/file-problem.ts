const CAUSES: Record<string, string> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  ENAMETOOLONG: "no such file",
  EISDIR: "it is a directory",
  EACCES: "permission denied",
  EEXIST: "it exists already, and is left as it is",
};

/** Why a file cannot be used. It leaves out the system's own message, which quotes the path. */
export function fileProblem({ code = "it cannot be used" }: NodeJS.ErrnoException): string {
  return CAUSES[code] ?? code;
}
