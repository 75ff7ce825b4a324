/** The browser is slow to lay out a text box that holds the text of more bytes than this. */
export const MAX_SHOWN_BYTES = 32_768;
