/** As protoc makes a field's JSON name: each underscore goes, and a letter after one becomes a capital. */
export function camelCase(name: string): string {
  return name.replace(/_+(.?)/g, (_, letter: string) => letter.toUpperCase());
}
