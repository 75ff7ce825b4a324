/** The messages of an input, and the layers that were taken off them, outermost first. */
export interface OpenedInput {
  messages: Uint8Array[];
  detected: string[];
  /** Set if lines were read as one message, though each may be a message. The format "lines" reads them so. */
  mayBeLines?: true;
  /** Set if blank lines between messages were skipped. The format "lines" reads each as an empty message. */
  hasBlankLines?: true;
  /** What stood round the bytes, such as a log's prefix or offsets. */
  leftOut?: string[];
  /** Set if the text has another reading, which it names. */
  warning?: string;
}

export type Remarks = Pick<OpenedInput, "leftOut" | "warning">;

/** Takes any wrappers off some bytes. */
export type Open = (bytes: Uint8Array) => Promise<OpenedInput>;

export function withLayer(layer: string, { messages, detected }: OpenedInput): OpenedInput {
  return { messages, detected: [layer, ...detected] };
}
